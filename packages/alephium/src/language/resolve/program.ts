import { concatBytes, fromHex } from '@quoin/serialization'
import { djbHash } from '@quoin/serialization/ralph/internal'
import type { Report } from '../report.js'
import type { Definition, FunctionSyntax, TypeSyntax, UnitSyntax } from '../syntax/tree.js'
import { Ancestry } from './ancestry.js'
import type { ConstantLookup } from './constants.js'
import { Globals } from './globals.js'
import { link, type Unit } from './link.js'
import { erasedName, leavesOf, type Type, VOID } from './types.js'

/** All definitions, with inheritance worked out. Ralph has one namespace across files. */
export interface Program {
  readonly globals: Globals
  readonly units: ReadonlyMap<string, Unit>
}

export interface Signature {
  readonly inputs: readonly Type[]
  readonly result: Type
}

const isUnit = (definition: Definition): definition is UnitSyntax => 'functions' in definition

export function resolve(definitions: readonly Definition[], report: Report): Program {
  const globals = new Globals(definitions, report)
  const written = definitions.filter(isUnit)
  // Beside an asset script, the node lets a name stand twice.
  if (written[0]?.kind !== 'asset-script')
    report.unique([...written, ...globals.structDefinitions, ...globals.enums.values()], 'name')
  const byName = new Map(written.toReversed().map((one) => [one.name.text, one]))
  const ancestry = new Ancestry(byName, report)
  for (const one of written) report.guard(() => ancestry.of(one))

  const units = new Map<string, Unit>()
  for (const one of written) report.guard(() => units.set(one.name.text, link(one, ancestry, report)))
  // Every contract can be created from any other, so its fields may depend only on globals.
  for (const { fields } of written) for (const { type } of fields) report.guard(() => leavesOf(globals.type(type)))
  return { globals, units }
}

export function signatureOf(
  globals: Globals,
  { parameters, result }: FunctionSyntax,
  lookup?: ConstantLookup,
): Signature {
  return {
    inputs: parameters.map(({ type }) => globals.type(type, lookup)),
    result: result ? globals.type(result, lookup) : VOID,
  }
}

/** The hash by which a function is found when it is called through an interface. */
export function selectorOf(globals: Globals, { name, parameters, result }: FunctionSyntax): number {
  const flat = (types: readonly TypeSyntax[]): string =>
    types.flatMap((type) => leavesOf(globals.typeForSelector(type)).map((leaf) => erasedName(leaf.type))).join(',')
  const inputs = flat(parameters.map(({ type }) => type))
  return djbHash(
    new TextEncoder().encode(`${name.text.replace('!', '')}(${inputs})->(${flat(result ? [result] : [])})`),
  )
}

/** The value of the hidden field that marks a contract as following a standard. */
export function stdIdField(stdId: string): Uint8Array {
  return concatBytes([new TextEncoder().encode('ALPH'), fromHex(stdId)])
}
