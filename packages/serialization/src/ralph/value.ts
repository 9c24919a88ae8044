import { type ByteReader, type ByteWriter, equalBytes } from '../bytes.js'
import { readByteVec, readList, writeByteVec, writeList } from './compact.js'
import { type DecodeOptions, decodeWith, encodeWith, readBool, writeByte } from './framing.js'
import { equalLockupScripts, type LockupScript, readLockupScript, writeLockupScript } from './lockup-script.js'
import { readI256, readU256, writeI256, writeU256 } from './wide.js'

/** A value of the VM. Arrays, structs and tuples are flattened into these; a contract is the ByteVec of its id. */
export type Value =
  | { readonly type: 'Bool'; readonly value: boolean }
  | { readonly type: 'I256'; readonly value: bigint }
  | { readonly type: 'U256'; readonly value: bigint }
  | { readonly type: 'ByteVec'; readonly value: Uint8Array }
  | { readonly type: 'Address'; readonly value: LockupScript }

export type ValueType = Value['type']

const TYPES = ['Bool', 'I256', 'U256', 'ByteVec', 'Address'] as const

export function writeValue(writer: ByteWriter, { type, value }: Value): void {
  writeByte(writer, TYPES.indexOf(type), 'a type of value')
  if (type === 'Bool') writer.u8(value ? 1 : 0)
  else if (type === 'I256') writeI256(writer, value)
  else if (type === 'U256') writeU256(writer, value)
  else if (type === 'ByteVec') writeByteVec(writer, value)
  else writeLockupScript(writer, value)
}

export function readValue(reader: ByteReader): Value {
  const tag = reader.u8()
  const type = TYPES[tag]
  if (type === 'Bool') return { type, value: readBool(reader) }
  if (type === 'I256') return { type, value: readI256(reader) }
  if (type === 'U256') return { type, value: readU256(reader) }
  if (type === 'ByteVec') return { type, value: readByteVec(reader) }
  if (type === 'Address') return { type, value: readLockupScript(reader) }
  throw reader.fail(`unknown type of value ${tag}`)
}

export function encodeValue(value: Value): Uint8Array {
  return encodeWith(writeValue, value)
}

export function decodeValue(bytes: Uint8Array, options?: DecodeOptions): Value {
  return decodeWith(readValue, bytes, options)
}

/** A count, then the values: a contract's immutable or mutable fields, and what `encodeToByteVec!` gives. */
export function encodeFields(fields: readonly Value[]): Uint8Array {
  return encodeWith((writer) => writeList(writer, fields, writeValue), undefined)
}

export function decodeFields(bytes: Uint8Array, options?: DecodeOptions): Value[] {
  return decodeWith((reader) => readList(reader, readValue), bytes, options)
}

export function equalValues(left: Value, right: Value): boolean {
  if (left.type === 'ByteVec' && right.type === 'ByteVec') return equalBytes(left.value, right.value)
  if (left.type === 'Address' && right.type === 'Address') return equalLockupScripts(left.value, right.value)
  return left.type === right.type && left.value === right.value
}
