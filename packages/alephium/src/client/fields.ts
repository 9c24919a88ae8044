import type { Abi, AbiState, StateQuery } from '@quoin/core/adapter'
import { concatBytes, fromHex } from '@quoin/serialization'
import { encodeValue, subContractId, type Value } from '@quoin/serialization/ralph/internal'
import type { AbiNative, StateNative } from '../project/abi-native.js'
import { contractAddressOf, contractIdBytes, groupOfAddress } from './addresses.js'
import type { Holder } from './chain-types.js'
import { flatten, unflatten } from './convert.js'

/** A contract's or a map entry's fields, as the chain keeps them. */
export interface Fields {
  readonly immutableFields: readonly Value[]
  readonly mutableFields: readonly Value[]
}

// A Ralph ABI's `native` parts are those of abi-native.ts.
const layoutOf = (state: AbiState): StateNative => state.native as StateNative
const stdIdOf = (abi: Abi): string | undefined => (abi.native as AbiNative | undefined)?.stdId

/** `ALPH`, with which the last immutable field of a standard contract begins. */
export const STANDARD_PREFIX = '414c5048'

/** For each flat value of a field or a map entry: its list, and its index there. */
function placesOf(state: AbiState): (readonly [keyof Fields, number])[] {
  const layout = layoutOf(state)
  let { immutableAt, mutableAt } = 'map' in layout ? { immutableAt: 0, mutableAt: 0 } : layout
  return layout.mutability.map((mutable) =>
    mutable ? ['mutableFields', mutableAt++] : ['immutableFields', immutableAt++],
  )
}

/** The client value of a field, or of a map's entry given that entry's fields. */
export function readField({ abi, state }: Pick<StateQuery, 'abi' | 'state'>, fields: Fields): unknown {
  const values = placesOf(state).map(([list, index]) => fields[list].at(index))
  return unflatten(state.type, values, `${abi.name}.${state.name}`)
}

function store(fields: Record<keyof Fields, Value[]>, state: AbiState, value: unknown, group: number): void {
  const places = placesOf(state)
  for (const [at, flat] of flatten([state], [value], group).entries()) {
    const [list, index] = places[at] ?? []
    if (list && index !== undefined) fields[list][index] = flat
  }
}

export function withField(
  fields: Fields,
  { address, state }: Pick<StateQuery, 'address' | 'state'>,
  value: unknown,
): Fields {
  const copy = { immutableFields: [...fields.immutableFields], mutableFields: [...fields.mutableFields] }
  store(copy, state, value, groupOfAddress(address))
  return copy
}

/** The fields that a contract is created with, from client values in the order of `abi.fields`. */
export function initialFields(abi: Abi, values: readonly unknown[], group: number): Fields {
  const fields: Record<keyof Fields, Value[]> = { immutableFields: [], mutableFields: [] }
  for (const [index, state] of abi.state.entries()) if (!state.key) store(fields, state, values[index], group)
  const stdId = stdIdOf(abi)
  if (stdId) fields.immutableFields.push({ type: 'ByteVec', value: fromHex(STANDARD_PREFIX + stdId) })
  return fields
}

/** The address of a contract's sub-contract at a path. */
export function subContractAddress(parent: Holder, path: Uint8Array): string {
  const parentId = contractIdBytes(parent)
  return contractAddressOf(subContractId(parentId, path, parentId[31] ?? 0))
}

/** The address of the contract that holds what is asked for: a map's entry is a contract of its own. */
export function holderOf({ address, state, key }: Omit<StateQuery, 'abi'>): string {
  const layout = layoutOf(state)
  if (!state.key || !('map' in layout)) return address
  // A key is its `toByteVec!`: its encoding without the type, and for bytes without the length.
  const keyBytes = flatten([{ type: state.key }], [key], groupOfAddress(address)).map((flat) =>
    flat.type === 'ByteVec' ? flat.value : encodeValue(flat).subarray(1),
  )
  return subContractAddress(address, concatBytes([new TextEncoder().encode(`__map__${layout.map}__`), ...keyBytes]))
}
