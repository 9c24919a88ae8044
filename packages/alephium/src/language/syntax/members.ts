import { toHex } from '@quoin/serialization'
import { encodeValue, U256_MAX, type Value } from '@quoin/serialization/ralph/internal'
import { MAX_EVENT_FIELDS } from '../limits.js'
import { reject } from '../report.js'
import { allowOnly, annotations, find, usageOf } from './annotations.js'
import { expression, functionName } from './expressions.js'
import { literal } from './literals.js'
import { isUpper, type Scanner } from './scanner.js'
import { binding, block } from './statements.js'
import type {
  ConstantSyntax,
  EnumMember,
  EnumSyntax,
  EventSyntax,
  FunctionSyntax,
  MapSyntax,
  Parameter,
  StructSyntax,
  TypeSyntax,
} from './tree.js'

const MAP_KEY_TYPES = ['Bool', 'I256', 'U256', 'ByteVec', 'Address']

function type(scanner: Scanner): TypeSyntax {
  const { at } = scanner
  if (scanner.take('[')) {
    const item = scanner.nested(type)
    scanner.expect(';')
    const size = expression(scanner)
    scanner.expect(']')
    return { kind: 'array', at, end: scanner.end, item, size }
  }
  if (scanner.take('(')) {
    const items = scanner.nested(() => scanner.separated(type))
    scanner.expect(')')
    return (items.length === 1 && items[0]) || { kind: 'tuple', at, end: scanner.end, items }
  }
  return { kind: 'named', ...(scanner.takeName(isUpper) ?? scanner.fail('a type')) }
}

function field(scanner: Scanner, modifiers: 'none' | 'mut' | 'all'): Parameter {
  const { at } = scanner
  const unused = modifiers === 'all' && scanner.takeKeyword('@unused')
  const { mutable, name } = modifiers === 'none' ? { mutable: false, name: scanner.name() } : binding(scanner)
  scanner.expect(':')
  return { at, name, mutable, unused, type: type(scanner), end: scanner.end }
}

export function parameters(scanner: Scanner): Parameter[] {
  scanner.expect('(')
  return scanner.list(')', () => field(scanner, 'all'))
}

const noResult = (scanner: Scanner): true | undefined => (scanner.take('(') && scanner.take(')')) || undefined

export function seesFunction(scanner: Scanner): boolean {
  const word = scanner.word()
  return word === 'fn' || word === 'pub' || scanner.sees('@')
}

export function functionSyntax(scanner: Scanner, owner: string, inInterface = false): FunctionSyntax {
  const { at, report } = scanner
  const given = annotations(scanner)
  const modifiers = scanner.at
  const isPublic = scanner.takeKeyword('pub')
  if (scanner.takeKeyword('pub')) reject('syntax', '`pub` is given twice', { at: modifiers, end: scanner.end })
  if (!scanner.takeKeyword('fn')) scanner.fail('`fn`')
  const name = functionName(scanner) ?? scanner.name()
  const inputs = parameters(scanner)
  if (!scanner.take('->')) scanner.fail('`->` and a result type, which is `()` for none')
  const result = scanner.attempt(noResult) ? undefined : type(scanner)
  const body = scanner.sees('{') ? block(scanner, true) : undefined
  const range = { at, end: scanner.end }

  allowOnly(report, given, ['using', 'inline'], 'a function')
  const usage = usageOf(report, given, false)
  if (usage.payToContractOnly && usage.assetsInContract) {
    const message = 'A function has either `assetsInContract` or `payToContractOnly`, not both'
    report.error('invalid-annotation', message, given[0]?.settings[0] ?? range)
  }
  const inline = find(report, given, 'inline', []) !== undefined
  if (inInterface && body) report.error('interface-body', "An interface's function has no body", range)
  if (!inInterface && usage.methodIndex !== undefined) {
    report.error('invalid-annotation', "Only an interface's function takes `methodIndex`", name)
  }
  return { at, end: range.end, name, owner, isPublic, inline, usage, parameters: inputs, result, body }
}

// Each of the rest is called once its keyword, which began at `at`, has been taken.

export function event(scanner: Scanner, at: number): EventSyntax {
  const name = scanner.capitalName()
  scanner.expect('(')
  const found = { at, name, fields: scanner.list(')', () => field(scanner, 'none')), end: scanner.end }
  if (found.fields.length > MAX_EVENT_FIELDS) {
    scanner.report.error('invalid-event', `An event has at most ${MAX_EVENT_FIELDS} fields`, found)
  }
  if (name.text === 'Debug') scanner.report.error('invalid-event', 'The event `Debug` is built in', name)
  return found
}

export function mapping(scanner: Scanner, at: number): MapSyntax {
  scanner.expect('[')
  const key = type(scanner)
  if (key.kind !== 'named' || !MAP_KEY_TYPES.includes(key.text)) {
    scanner.report.error('invalid-map', `A map's key is one of ${MAP_KEY_TYPES.join(', ')}`, key)
  }
  scanner.expect(',')
  const value = type(scanner)
  scanner.expect(']')
  return { at, key, value, name: scanner.name(), end: scanner.end }
}

export function struct(scanner: Scanner, at: number): StructSyntax {
  const name = scanner.capitalName()
  scanner.expect('{')
  const fields = scanner.list('}', () => field(scanner, 'mut'))
  const found = { kind: 'struct', at, end: scanner.end, name, fields } as const
  if (fields.length === 0) scanner.report.error('empty-definition', `\`${name.text}\` has no fields`, found)
  scanner.report.unique(fields, 'field')
  return found
}

export function constant(scanner: Scanner, at: number): ConstantSyntax {
  const name = scanner.capitalName()
  scanner.expect('=')
  return { kind: 'constant', at, name, value: expression(scanner), end: scanner.end }
}

function enumMember(scanner: Scanner, previous: Value | undefined): EnumMember {
  const name = scanner.capitalName()
  const { at } = name
  if (scanner.take('=')) {
    const { value, end } = literal(scanner) ?? scanner.fail('a literal')
    if (previous && previous.type !== value.type) {
      reject('invalid-enum', `The members before this one are ${previous.type}, but it is ${value.type}`, name)
    }
    return { at, end, name, value }
  }
  if (previous?.type !== 'U256') {
    reject('invalid-enum', `\`${name.text}\` needs a value`, name, 'Only a member after a U256 counts on by itself')
  }
  if (previous.value === U256_MAX) reject('invalid-enum', `\`${name.text}\` would not fit into U256`, name)
  return { at, end: name.end, name, value: { type: 'U256', value: previous.value + 1n } }
}

export function enumeration(scanner: Scanner, at: number): EnumSyntax {
  const { report } = scanner
  const name = scanner.capitalName()
  scanner.expect('{')
  const members: EnumMember[] = []
  while (!scanner.take('}')) {
    scanner.note('`}`')
    members.push(enumMember(scanner, members.at(-1)?.value))
  }
  if (members.length === 0) report.error('empty-definition', `\`${name.text}\` has no members`, { at, end: name.end })
  report.unique(members, 'member')
  const byValue = new Map<string, EnumMember>()
  for (const member of members) {
    const key = toHex(encodeValue(member.value))
    const twin = byValue.get(key)
    if (twin)
      report.error('invalid-enum', `\`${twin.name.text}\` and \`${member.name.text}\` have the same value`, name)
    byValue.set(key, member)
  }
  return { kind: 'enum', at, end: scanner.end, name, members }
}
