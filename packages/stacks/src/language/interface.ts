import { type ClarityType, formatEpoch, noType } from '@quoin/serialization/clarity/internal'
import type { FunctionDefinition, Program } from './program.js'

/** A type as a node's interface JSON spells it. */
type InterfaceType =
  | 'none'
  | 'int128'
  | 'uint128'
  | 'bool'
  | 'principal'
  | 'trait_reference'
  | { readonly buffer: { readonly length: number } }
  | { readonly 'string-ascii': { readonly length: number } }
  | { readonly 'string-utf8': { readonly length: number } }
  | { readonly optional: InterfaceType }
  | { readonly response: { readonly ok: InterfaceType; readonly error: InterfaceType } }
  | { readonly list: { readonly type: InterfaceType; readonly length: number } }
  | { readonly tuple: readonly InterfaceField[] }

type InterfaceField = { readonly name: string; readonly type: InterfaceType }

type InterfaceFunction = {
  readonly name: string
  readonly access: 'private' | 'public' | 'read_only'
  readonly args: readonly InterfaceField[]
  readonly outputs: { readonly type: InterfaceType }
}

/** What a node answers at `/v2/contracts/interface/…`. */
export type ContractInterface = {
  readonly functions: readonly InterfaceFunction[]
  readonly variables: readonly (InterfaceField & { readonly access: 'constant' | 'variable' })[]
  readonly maps: readonly { readonly name: string; readonly key: InterfaceType; readonly value: InterfaceType }[]
  readonly fungible_tokens: readonly { readonly name: string }[]
  readonly non_fungible_tokens: readonly InterfaceField[]
  /** `Epoch2_05`, `Epoch34` */
  readonly epoch: string
  /** `Clarity3` */
  readonly clarity_version: string
}

function interfaceType(type: ClarityType): InterfaceType {
  switch (type.kind) {
    case 'noType':
      return 'none'
    case 'int':
      return 'int128'
    case 'uint':
      return 'uint128'
    case 'bool':
      return 'bool'
    case 'principal':
    case 'contract':
    case 'union':
      return 'principal'
    case 'trait':
      return 'trait_reference'
    case 'buffer':
      return { buffer: { length: type.length } }
    case 'ascii':
      return { 'string-ascii': { length: type.length } }
    case 'utf8':
      return { 'string-utf8': { length: type.length } }
    case 'optional':
      return { optional: interfaceType(type.item) }
    case 'response':
      return { response: { ok: interfaceType(type.ok), error: interfaceType(type.err) } }
    case 'list':
      return { list: { type: interfaceType(type.item), length: type.length } }
    case 'tuple':
      return { tuple: type.names.map((name, index) => field({ name, type: type.fields[index] ?? noType })) }
  }
}

function field({ name, type }: { readonly name: string; readonly type: ClarityType }): InterfaceField {
  return { name, type: interfaceType(type) }
}

function sorted<Definition>(table: ReadonlyMap<string, Definition>): Definition[] {
  return [...table].sort(([a], [b]) => (a < b ? -1 : 1)).map(([, definition]) => definition)
}

function interfaceFunction({ name, access, parameters, returns }: FunctionDefinition): InterfaceFunction {
  const spelled = access === 'read-only' ? 'read_only' : access
  return { name, access: spelled, args: parameters.map(field), outputs: { type: interfaceType(returns) } }
}

/** A node's name for an epoch. */
export function epochName(epoch: Program['epoch']): string {
  return epoch === 2.05 ? 'Epoch2_05' : `Epoch${formatEpoch(epoch).replace('.', '')}`
}

/** The interface that a node derives from the contract, with its members in the node's order. */
export function contractInterface(program: Program): ContractInterface {
  const functions = sorted(program.functions)
  return {
    functions: ['private', 'public', 'read-only'].flatMap((group) =>
      functions.filter(({ access }) => access === group).map(interfaceFunction),
    ),
    variables: [...sorted(program.constants), ...sorted(program.variables)].map((definition) => ({
      ...field(definition),
      access: definition.kind,
    })),
    maps: sorted(program.maps).map(({ name, key, value }) => ({
      name,
      key: interfaceType(key),
      value: interfaceType(value),
    })),
    fungible_tokens: sorted(program.fungibleTokens).map(({ name }) => ({ name })),
    non_fungible_tokens: sorted(program.nonFungibleTokens).map(field),
    epoch: epochName(program.epoch),
    clarity_version: `Clarity${program.version}`,
  }
}
