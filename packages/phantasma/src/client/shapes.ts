import { keysOf, toRecord } from '@quoin/core/adapter'
import { QuoinError } from '@quoin/serialization'
import {
  asAddress,
  asBool,
  asBytes,
  asNumber,
  asString,
  decodeObject,
  isObject,
  itemsOf,
  keyOf,
  type VMObject,
  type VMType,
  vmAddress,
  vmArray,
  vmBool,
  vmBytes,
  vmNumber,
  vmString,
  vmStruct,
} from '@quoin/serialization/phantasma/internal'

/** How a client value is held in the VM, which its ABI type does not tell. It is in each member's `native`. */
export type Shape =
  | Exclude<VMType, 'Struct'>
  | 'Hash'
  /** A `VMObject`, as it is. */
  | 'Any'
  | { readonly item: Shape }
  | { readonly fields: readonly { readonly name: string; readonly shape: Shape }[] }

export type FunctionNative = { readonly inputs: readonly Shape[]; readonly output: Shape; readonly multiple?: true }
export type EventNative = { readonly kind: number; readonly data: Shape }
export type StateNative = {
  readonly read: 'Data.Get' | 'Map.Get' | 'List.Get'
  readonly key?: Shape
  readonly value: Shape
}

/** The `native` of an ABI's member, which this package wrote. */
export const nativeOf = <Native>({ native }: { readonly native?: unknown }): Native => native as Native

function checkedObject(value: unknown): VMObject {
  if (isObject(value)) return value
  const message = 'Expected a VMObject, as vmStruct or vmArray makes: a .abi file does not say what a struct holds'
  throw new QuoinError('INVALID_ARGUMENT', message, { path: '' })
}

/** A checked client value as the VM holds it. */
export function toObject(shape: Shape, value: unknown): VMObject {
  if (typeof shape !== 'string') {
    const parts = Object(value)
    if ('item' in shape) return vmArray(parts.map((item: unknown) => toObject(shape.item, item)))
    const keys = keysOf(shape.fields)
    return vmStruct(shape.fields.map((field, index) => [field.name, toObject(field.shape, parts[keys[index] ?? ''])]))
  }
  if (shape === 'Any' || shape === 'None') return checkedObject(value)
  if (value instanceof Uint8Array) return shape === 'Hash' ? { type: 'Object', kind: 'hash', value } : vmBytes(value)
  if (shape === 'Timestamp' || shape === 'Enum') return { type: shape, value: Number(value) }
  if (typeof value === 'bigint') return vmNumber(value)
  return shape === 'Bool' ? vmBool(value === true) : (shape === 'Object' ? vmAddress : vmString)(String(value))
}

/** Throws `INVALID_CAST` if the object is of another shape. */
export function fromObject(shape: Shape, object: VMObject): unknown {
  if (typeof shape !== 'string') {
    const struct = object.type === 'Bytes' ? decodeObject(object.value) : object.type === 'None' ? vmArray([]) : object
    const items = struct.type === 'Struct' && 'item' in shape ? itemsOf(struct) : undefined
    if ('item' in shape && items) return items.map((item) => fromObject(shape.item, item))
    if (struct.type !== 'Struct' || 'item' in shape) {
      throw new QuoinError(
        'INVALID_CAST',
        `expected ${'item' in shape ? 'an array without gaps' : 'a struct'}, got ${struct.type}`,
        {},
      )
    }
    const field = (name: string): VMObject => struct.value.get(keyOf(vmString(name)))?.[1] ?? { type: 'None' }
    return toRecord(
      shape.fields,
      shape.fields.map((each) => fromObject(each.shape, field(each.name))),
    )
  }
  switch (shape) {
    case 'None':
      return undefined
    case 'Any':
      return object
    case 'Number':
      return asNumber(object)
    case 'Timestamp':
    case 'Enum':
      return Number(asNumber(object))
    case 'String':
      return asString(object)
    case 'Bool':
      return asBool(object)
    case 'Object':
      return asAddress(object)
    default:
      // A hash that was serialized has a byte of length before it.
      return asBytes(object).slice(shape === 'Hash' ? -32 : 0)
  }
}

/** A function's result from what it left on the stack, the first that it pushed first. */
export function resultOf({ output, multiple }: FunctionNative, stack: readonly VMObject[]): unknown {
  return multiple ? stack.map((item) => fromObject(output, item)) : fromObject(output, stack.at(-1) ?? { type: 'None' })
}

/** The best client value of an object whose shape is not known. */
export function describeObject(object: VMObject): unknown {
  if (object.type !== 'Struct') return object.type === 'None' ? null : object.value
  const entries = [...object.value.values()]
  return (
    itemsOf(object)?.map(describeObject) ??
    Object.fromEntries(entries.map(([key, value]) => [asString(key), describeObject(value)]))
  )
}
