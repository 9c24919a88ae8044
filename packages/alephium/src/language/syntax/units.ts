import { reject } from '../report.js'
import { type Annotation, allowOnly, find, flag, stdIdOf, usageOf } from './annotations.js'
import { constant, enumeration, event, functionSyntax, mapping, parameters, seesFunction } from './members.js'
import type { Scanner } from './scanner.js'
import { statements } from './statements.js'
import { test } from './test-blocks.js'
import type { EventSyntax, FunctionSyntax, Parameter, Parent, UnitSyntax } from './tree.js'

/** What precedes a unit's name. */
export interface Opening {
  readonly head: number
  readonly at: number
  readonly annotations: readonly Annotation[]
}

const NO_MEMBERS = { fields: [], parents: [], maps: [], events: [], constants: [], enums: [], tests: [] } as const
const MEMBER_ORDER = ['mapping', 'event', 'const', 'enum']

function parentWithoutFields(scanner: Scanner): Parent {
  const name = scanner.capitalName()
  return { at: name.at, end: name.end, name }
}

function parentWithFields(scanner: Scanner): Parent {
  const name = scanner.capitalName()
  scanner.expect('(')
  return { at: name.at, name, fields: scanner.list(')', () => scanner.name()), end: scanner.end }
}

type Members = Pick<UnitSyntax, 'maps' | 'events' | 'constants' | 'enums' | 'functions' | 'tests'>

function members(scanner: Scanner, owner: string): Members {
  const found: { [Key in keyof Members]: Members[Key][number][] } = {
    maps: [],
    events: [],
    constants: [],
    enums: [],
    functions: [],
    tests: [],
  }
  let reached = 0
  scanner.expect('{')
  while (!scanner.take('}')) {
    const { at } = scanner
    const word = scanner.word()
    if (scanner.takeKeyword('mapping')) found.maps.push(mapping(scanner, at))
    else if (scanner.takeKeyword('event')) found.events.push(event(scanner, at))
    else if (scanner.takeKeyword('const')) found.constants.push(constant(scanner, at))
    else if (scanner.takeKeyword('enum')) found.enums.push(enumeration(scanner, at))
    else if (scanner.take('test')) found.tests.push(test(scanner, at, owner))
    else if (seesFunction(scanner)) found.functions.push(functionSyntax(scanner, owner))
    else scanner.fail('a function, another member or `}`')
    const rank = MEMBER_ORDER.includes(word) ? MEMBER_ORDER.indexOf(word) : MEMBER_ORDER.length
    if (rank < reached) {
      const hint = 'The order is maps, events, constants, enums, then functions and tests'
      scanner.report.error('member-order', `This \`${word}\` stands too late`, { at, end: scanner.end }, hint)
    }
    reached = Math.max(reached, rank)
  }
  return found
}

export function contract(scanner: Scanner, { head, at, annotations }: Opening, isAbstract: boolean): UnitSyntax {
  const { report } = scanner
  const name = scanner.capitalName()
  const fields = parameters(scanner)
  const extending = scanner.takeKeyword('extends') || scanner.takeKeyword('embeds')
  const parents = [
    ...(extending ? scanner.separated(parentWithFields) : []),
    ...(scanner.takeKeyword('implements') ? scanner.separated(parentWithoutFields) : []),
  ]
  const body = members(scanner, name.text)
  allowOnly(report, annotations, ['std'], 'a contract')
  const stdEnabled = flag(report, find(report, annotations, 'std', ['enabled']), 'enabled')
  const kind = isAbstract ? 'abstract' : 'contract'
  return { kind, head, at, end: scanner.end, name, fields, parents, stdEnabled, ...body }
}

function functionsToClose(scanner: Scanner, owner: string, inInterface = false): FunctionSyntax[] {
  const functions: FunctionSyntax[] = []
  while (seesFunction(scanner)) functions.push(functionSyntax(scanner, owner, inInterface))
  scanner.note('a function')
  scanner.expect('}')
  return functions
}

export function contractInterface(scanner: Scanner, { head, at, annotations }: Opening): UnitSyntax {
  const { report } = scanner
  const name = scanner.capitalName()
  const parents = scanner.takeKeyword('extends') ? scanner.separated(parentWithoutFields) : []
  scanner.expect('{')
  const events: EventSyntax[] = []
  for (let start = scanner.at; scanner.takeKeyword('event'); start = scanner.at) events.push(event(scanner, start))
  const functions = functionsToClose(scanner, name.text, true)
  if (functions.length === 0) report.error('empty-definition', `\`${name.text}\` has no functions`, name)
  allowOnly(report, annotations, ['std', 'using'], 'an interface')
  const stdId = stdIdOf(report, annotations)
  const methodSelector = flag(report, find(report, annotations, 'using', ['methodSelector']), 'methodSelector') ?? true
  const { end } = scanner
  return { ...NO_MEMBERS, kind: 'interface', head, at, end, name, parents, events, functions, stdId, methodSelector }
}

function templateVariables(scanner: Scanner): Parameter[] {
  const found = scanner.sees('(') ? parameters(scanner) : []
  for (const variable of found) {
    if (variable.mutable) scanner.report.error('immutable', "A script's parameter cannot be `mut`", variable)
  }
  return found
}

export function txScript(scanner: Scanner, { head, at, annotations }: Opening): UnitSyntax {
  const name = scanner.capitalName()
  const owner = name.text
  const fields = templateVariables(scanner)
  scanner.expect('{')
  const inside = { at: scanner.end, end: scanner.end }
  const body = statements(scanner)
  const written = functionsToClose(scanner, owner)
  const { end } = scanner
  const explicit = written.find((one) => one.name.text === 'main')
  if (!explicit && body.length === 0)
    reject('empty-definition', `\`${owner}\` has no statements and no \`main\``, inside)
  if (explicit && body.length > 0) {
    reject('duplicate-name', `The statements of \`${owner}\` are its \`main\` already`, explicit.name)
  }
  const { preapprovedAssets, assetsInContract, updateFields } = usageOf(scanner.report, annotations, true)
  if (explicit && explicit.parameters.length > 0) {
    reject('script-entry', '`main` takes no parameters', explicit.name, `Declare them after \`${owner}\``)
  }
  const main: FunctionSyntax = explicit ?? {
    at: name.at,
    end: name.end,
    name: { ...name, text: 'main' },
    owner,
    isPublic: true,
    inline: false,
    usage: { preapprovedAssets, assetsInContract, updateFields, payToContractOnly: false },
    parameters: [],
    result: undefined,
    body,
  }
  const functions = [main, ...written.filter((one) => one.name.text !== 'main')]
  return { ...NO_MEMBERS, kind: 'script', head, at, end, name, fields, functions }
}

export function assetScript(scanner: Scanner, { head, at }: Opening): UnitSyntax {
  const name = scanner.capitalName()
  const fields = templateVariables(scanner)
  scanner.expect('{')
  if (!seesFunction(scanner)) scanner.fail('a function')
  const functions = functionsToClose(scanner, name.text)
  return { ...NO_MEMBERS, kind: 'asset-script', head, at, end: scanner.end, name, fields, functions }
}
