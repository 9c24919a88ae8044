import { QuoinError } from '../errors.js'
import { toHex } from '../hex.js'

/** The VM's types, by their number. */
export const VM_TYPES = ['None', 'Struct', 'Bytes', 'Number', 'String', 'Timestamp', 'Bool', 'Enum', 'Object'] as const
export type VMType = (typeof VM_TYPES)[number]

/** Structs nest at most this deep. */
export const MAX_DEPTH = 64

/** Also an array, whose keys are the numbers from 0. */
export interface Struct {
  readonly type: 'Struct'
  /** In the order of insertion, by `keyOf` each key. */
  readonly value: ReadonlyMap<string, readonly [key: VMObject, value: VMObject]>
}

export type VMObject =
  | { readonly type: 'None' }
  | Struct
  | { readonly type: 'Bytes'; readonly value: Uint8Array }
  | { readonly type: 'Number'; readonly value: bigint }
  | { readonly type: 'String'; readonly value: string }
  | { readonly type: 'Timestamp' | 'Enum'; readonly value: number }
  | { readonly type: 'Bool'; readonly value: boolean }
  | { readonly type: 'Object'; readonly kind: 'address' | 'context'; readonly value: string }
  | { readonly type: 'Object'; readonly kind: 'hash'; readonly value: Uint8Array }

export const NONE: VMObject = { type: 'None' }
export const vmNumber = (value: bigint | number): VMObject => ({ type: 'Number', value: BigInt(value) })
export const vmString = (value: string): VMObject => ({ type: 'String', value })
export const vmBytes = (value: Uint8Array): VMObject => ({ type: 'Bytes', value })
export const vmBool = (value: boolean): VMObject => ({ type: 'Bool', value })
export const vmAddress = (value: string): VMObject => ({ type: 'Object', kind: 'address', value })

export function invalidCast(problem: string): QuoinError {
  return new QuoinError('INVALID_CAST', problem, {})
}

/** What tells the keys of a struct apart. */
export function keyOf(key: VMObject): string {
  if (key.type === 'None' || key.type === 'Struct' || key.type === 'Object')
    throw invalidCast(`a ${key.type} cannot be a key`)
  return `${key.type} ${key.type === 'Bytes' ? toHex(key.value) : key.value}`
}

export function vmStruct(entries: readonly (readonly [key: VMObject | string, value: VMObject])[]): Struct {
  const keyed = entries.map(([name, value]) => {
    const key = typeof name === 'string' ? vmString(name) : name
    return [keyOf(key), [key, value]] as const
  })
  return { type: 'Struct', value: new Map(keyed) }
}

export function vmArray(items: readonly VMObject[]): Struct {
  return vmStruct(items.map((item, index) => [vmNumber(index), item]))
}

/** A struct's items, if its keys are the numbers from 0. */
export function itemsOf({ value }: Struct): VMObject[] | undefined {
  const items = Array.from({ length: value.size }, (_, index) => value.get(`Number ${index}`)?.[1])
  return items.every((item) => item !== undefined) ? items : undefined
}
