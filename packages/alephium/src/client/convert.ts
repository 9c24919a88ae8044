import { type AbiField, type AbiFunction, type AbiType, keysOf, toRecord } from '@quoin/core/adapter'
import { QuoinError, unsupported } from '@quoin/serialization'
import { formatAddress, type Value } from '@quoin/serialization/ralph/internal'
import type { FunctionNative } from '../project/abi-native.js'
import { contractAddressOf, contractIdBytes, lockupIn } from './addresses.js'

// Client values have been checked against their types, and a Ralph ABI's `native` parts are those of abi-native.ts.
// That is what each cast below relies on.

export const nativeOf = (fn: AbiFunction): FunctionNative => fn.native as FunctionNative

export function noSuchFunction({ name }: AbiFunction): QuoinError {
  return new QuoinError('ABI_MISMATCH', `The contract's code has no function ${name}`, {})
}

function append(values: Value[], type: AbiType, value: unknown, group: number): void {
  if (type.kind === 'bool') values.push({ type: 'Bool', value: value as boolean })
  else if (type.kind === 'int') values.push({ type: type.signed ? 'I256' : 'U256', value: value as bigint })
  else if (type.kind === 'bytes') values.push({ type: 'ByteVec', value: value as Uint8Array })
  else if (type.kind === 'address') {
    const text = value as string
    values.push(
      type.contract === undefined
        ? { type: 'Address', value: lockupIn(text, group) }
        : { type: 'ByteVec', value: contractIdBytes(text) },
    )
  } else {
    const keys = type.kind === 'struct' ? keysOf(type.fields) : undefined
    for (const [index, part] of partsOf(type).entries())
      append(values, part, Object(value)[keys?.[index] ?? index], group)
  }
}

function partsOf(type: AbiType): readonly AbiType[] {
  if (type.kind === 'struct') return type.fields.map((field) => field.type)
  if (type.kind === 'tuple') return type.items
  if (type.kind === 'list' && type.length !== undefined) return Array<AbiType>(type.length).fill(type.item)
  if (type.kind === 'unit') return []
  throw unsupported(`The type ${type.kind} in Ralph`)
}

/** Client values as the VM takes them in a group: arrays, structs and tuples are laid out flat. */
export function flatten(fields: readonly Pick<AbiField, 'type'>[], values: readonly unknown[], group: number): Value[] {
  const flat: Value[] = []
  for (const [index, { type }] of fields.entries()) append(flat, type, values[index], group)
  return flat
}

/** How many values a type is laid out in. */
export function widthOf(type: AbiType): number {
  return vmTypeOf(type) ? 1 : partsOf(type).reduce((width, part) => width + widthOf(part), 0)
}

function vmTypeOf(type: AbiType): Value['type'] | undefined {
  if (type.kind === 'int') return type.signed ? 'I256' : 'U256'
  if (type.kind === 'address') return type.contract === undefined ? 'Address' : 'ByteVec'
  return type.kind === 'bool' ? 'Bool' : type.kind === 'bytes' ? 'ByteVec' : undefined
}

/** The client value of one of the VM's. Bytes are copied, since the VM's may be a contract's own. */
export function plainValue({ type, value }: Value): unknown {
  return type === 'Address' ? formatAddress(value) : type === 'ByteVec' ? value.slice() : value
}

/** The client value of flat values. Throws `ABI_MISMATCH` if they are not of that type. */
export function unflatten(type: AbiType, values: readonly (Value | undefined)[], place: string): unknown {
  const mismatch = (problem: string): QuoinError =>
    new QuoinError('ABI_MISMATCH', `${place} does not match its ABI: ${problem}`, {})
  let next = 0
  const read = (part: AbiType): unknown => {
    const expected = vmTypeOf(part)
    if (!expected) {
      const items = partsOf(part).map(read)
      return part.kind === 'struct' ? toRecord(part.fields, items) : part.kind === 'unit' ? undefined : items
    }
    const found = values[next++]
    if (found?.type !== expected) throw mismatch(`expected ${expected}, got ${found?.type ?? 'nothing'}`)
    if (part.kind !== 'address' || found.type !== 'ByteVec') return plainValue(found)
    if (found.value.length !== 32) throw mismatch(`expected a contract's id, got ${found.value.length} bytes`)
    return contractAddressOf(found.value)
  }
  const value = read(type)
  if (next < values.length) throw mismatch(`expected ${next} values, got ${values.length}`)
  return value
}
