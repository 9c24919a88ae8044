import { type Report, reject } from '../report.js'
import type {
  ConstantSyntax,
  EnumMember,
  EventSyntax,
  FunctionSyntax,
  MapSyntax,
  Parameter,
  TestSyntax,
  UnitKind,
  UnitSyntax,
} from '../syntax/tree.js'
import type { Ancestry } from './ancestry.js'
import { assignIndexes, checkMethodIndexes, inheritedStdId, orderInterfaces } from './interfaces.js'
import { typesInNodeOrder } from './node-order.js'
import { spellSignature } from './spelling.js'

type Owned<T> = T & { readonly owner: string }

interface LinkedEnum {
  readonly name: string
  /** The first of its definitions. */
  readonly syntax: UnitSyntax['enums'][number]
  readonly members: readonly Owned<EnumMember>[]
}

export interface LinkedFunction {
  readonly syntax: FunctionSyntax
  readonly index: number
  /** Whether it is marked with, and called through an interface by, a hash of its signature. */
  readonly bySelector: boolean
  /** The interface's or abstract contract's declaration that it implements. */
  readonly declaration: FunctionSyntax | undefined
}

/** A contract, interface or script, with all that it inherits. */
export interface Unit {
  readonly kind: UnitKind
  readonly name: string
  readonly syntax: UnitSyntax
  readonly ancestors: readonly UnitSyntax[]
  readonly fields: readonly Parameter[]
  readonly maps: readonly MapSyntax[]
  readonly events: readonly EventSyntax[]
  readonly constants: readonly Owned<ConstantSyntax>[]
  readonly enums: readonly LinkedEnum[]
  /** In the order in which they are checked. Their methods stand in the order of `index`. */
  readonly functions: ReadonlyMap<string, LinkedFunction>
  readonly tests: readonly TestSyntax[]
  /** In hex. A contract that has one keeps it in a last, hidden field. */
  readonly stdId: string | undefined
}

const RULE = 'invalid-inheritance'

/** Declared functions keep the place of their declaration; the rest follow. */
function mergeFunctions(all: readonly FunctionSyntax[], report: Report) {
  const withBody = all.filter(({ body }) => body)
  const withoutBody = all.filter(({ body }) => !body)
  const bodies = report.unique(withBody, 'function')
  const declarations = report.unique(withoutBody, 'function')
  for (const [name, declaration] of declarations) {
    const implementation = bodies.get(name)
    const wanted = spellSignature(declaration)
    if (!implementation || spellSignature(implementation) === wanted) continue
    const message = `\`${name}\` differs from its declaration in \`${declaration.owner}\``
    report.error('signature-mismatch', message, implementation, `It is declared as \`${wanted}\``)
  }
  return { merged: [...new Map([...declarations, ...bodies]).values()], declarations }
}

/** Enums of one name, in a contract and its ancestors, are one enum. */
function mergeEnums(contracts: readonly UnitSyntax[], report: Report): LinkedEnum[] {
  const byName = new Map<string, LinkedEnum & { readonly members: Owned<EnumMember>[] }>()
  const shared = new Set<string>()
  for (const { enums, name: owner } of contracts) {
    for (const syntax of enums) {
      const name = syntax.name.text
      const merged = byName.get(name) ?? { name, syntax, members: [] }
      const [first] = merged.members
      if (first) shared.add(name)
      if (first && first.value.type !== syntax.members[0]?.value.type) {
        reject(
          'invalid-enum',
          `The parts of \`${name}\` have members of different types`,
          first,
          report.seeAlso(syntax),
        )
      }
      for (const member of syntax.members) merged.members.push({ owner: owner.text, ...member })
      byName.set(name, merged)
    }
  }
  for (const name of shared) report.unique(byName.get(name)?.members ?? [], 'member')
  const order = [...[...byName.keys()].filter((name) => !shared.has(name)), ...typesInNodeOrder([...shared])]
  return order.flatMap((name) => byName.get(name) ?? [])
}

function isStdIdKept(contracts: readonly UnitSyntax[], unit: UnitSyntax): boolean {
  const choices = new Set(contracts.flatMap(({ stdEnabled }) => stdEnabled ?? []))
  if (choices.size > 1) reject(RULE, `\`${unit.name.text}\` and its ancestors disagree on \`@std(enabled)\``, unit.name)
  return !choices.has(false)
}

function checkInterfaceParents(unit: UnitSyntax, ancestors: readonly UnitSyntax[]): void {
  const contract = ancestors.find(({ kind }) => kind !== 'interface')
  if (contract) reject(RULE, `The interface \`${unit.name.text}\` cannot extend a contract`, contract.name)
  const selected = unit.methodSelector ? undefined : ancestors.find(({ methodSelector }) => methodSelector)
  if (selected) reject(RULE, `\`${selected.name.text}\` uses method selectors, so its heirs must too`, unit.name)
}

/** Puts a contract's functions where its interfaces' `methodIndex` annotations want them. */
function arrange(unit: UnitSyntax, functions: readonly FunctionSyntax[], declarations: Map<string, FunctionSyntax>) {
  const missing = functions.filter(({ body }) => !body).map(({ name }) => `\`${name.text}\``)
  if (missing.length > 0) {
    const hint = 'Give each a body, or make the contract `Abstract`'
    reject('unimplemented', `\`${unit.name.text}\` does not implement ${missing.join(', ')}`, unit, hint)
  }
  const indexes = [...assignIndexes(functions, ({ name }) => declarations.get(name.text)?.usage.methodIndex)]
  for (const [{ name }, index] of indexes) {
    if (index < functions.length) continue
    reject(RULE, `\`${name.text}\` must be method ${index}, but there are only ${functions.length} functions`, name)
  }
  return indexes.sort((left, right) => left[1] - right[1]).map(([one]) => one)
}

export function link(syntax: UnitSyntax, ancestry: Ancestry, report: Report): Unit {
  const { kind } = syntax
  const ancestors = ancestry.of(syntax)
  if (kind === 'interface') checkInterfaceParents(syntax, ancestors)
  const family = [...ancestors, syntax]
  const contracts = family.filter((one) => one.kind !== 'interface')
  const unordered = family.filter((one) => one.kind === 'interface')
  const interfaces = orderInterfaces(unordered, ancestry)
  const stdId = inheritedStdId(interfaces)
  const keepsStdId = isStdIdKept(contracts, syntax)

  const contributors = [...interfaces, ...contracts]
  const written = contributors.flatMap((one) => one.functions)
  // In a script, a function without a body is one with an empty body.
  const { merged, declarations } =
    kind === 'script' || kind === 'asset-script'
      ? { merged: [...report.unique(written, 'function').values()], declarations: new Map<string, FunctionSyntax>() }
      : mergeFunctions(written, report)
  const enums = mergeEnums(contracts, report)
  checkMethodIndexes(interfaces)
  const functions = kind === 'contract' ? arrange(syntax, merged, declarations) : merged
  const methods = [...functions.filter(({ inline }) => !inline), ...functions.filter(({ inline }) => inline)]
  const indexes = assignIndexes(methods, ({ usage }) => (kind === 'interface' ? usage.methodIndex : undefined))
  const byIndex = new Set(interfaces.flatMap((one) => (one.methodSelector ? [] : one.name.text)))
  const linked = (one: FunctionSyntax): LinkedFunction => {
    const declaration = declarations.get(one.name.text)
    return {
      syntax: one,
      index: indexes.get(one) ?? 0,
      bySelector: !byIndex.has(declaration?.owner ?? ''),
      declaration,
    }
  }

  const events = contributors.flatMap((one) => one.events)
  report.unique(events, 'event')
  return {
    kind,
    name: syntax.name.text,
    syntax,
    ancestors,
    fields: syntax.fields,
    maps: contracts.flatMap((one) => one.maps),
    events,
    constants: contracts.flatMap(({ constants, name }) => constants.map((one) => ({ ...one, owner: name.text }))),
    enums,
    functions: new Map(functions.map((one) => [one.name.text, linked(one)])),
    tests: contracts.flatMap((one) => one.tests),
    stdId: keepsStdId ? stdId : undefined,
  }
}
