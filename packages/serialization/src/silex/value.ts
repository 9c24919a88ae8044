import { ByteReader, ByteWriter } from '../bytes.js'
import { unsupported } from '../errors.js'

/** The integer types, in the order of their tags. */
export const INT_KINDS = ['u8', 'u16', 'u32', 'u64', 'u128', 'u256'] as const
export type IntKind = (typeof INT_KINDS)[number]
export const INT_BITS: Readonly<Record<IntKind, number>> = { u8: 8, u16: 16, u32: 32, u64: 64, u128: 128, u256: 256 }

export interface SilexInt {
  readonly kind: IntKind
  readonly value: bigint
}

/** The chain's types that have a fixed size, with their tag and that size. Proofs have neither here. */
const OPAQUES = {
  Hash: [0, 32],
  Address: [1, 34],
  Signature: [2, 64],
  Ciphertext: [3, 64],
  RistrettoPoint: [10, 32],
  Scalar: [11, 32],
} as const
export type OpaqueName = keyof typeof OPAQUES

export function isOpaqueName(name: string): name is OpaqueName {
  return Object.hasOwn(OPAQUES, name)
}

export const opaqueSize = (name: OpaqueName): number => OPAQUES[name][1]

export type SilexPrimitive =
  | SilexInt
  | { readonly kind: 'null'; readonly value: null }
  | { readonly kind: 'bool'; readonly value: boolean }
  | { readonly kind: 'string'; readonly value: string }
  /** From the first bound up to, and without, the second. */
  | { readonly kind: 'range'; readonly value: readonly [SilexInt, SilexInt] }
  | { readonly kind: 'opaque'; readonly value: Uint8Array; readonly name: OpaqueName }

/** The chain's `ValueCell`. Arrays, tuples and structs are objects; an enum is one that starts with its variant. */
export type SilexValue =
  | SilexPrimitive
  | { readonly kind: 'bytes'; readonly value: Uint8Array }
  | { readonly kind: 'object'; readonly value: readonly SilexValue[] }
  | { readonly kind: 'map'; readonly value: readonly (readonly [SilexValue, SilexValue])[] }

/** The chain reads no value, and no parameter type, that nests deeper. */
export const MAX_DEPTH = 16

export function isInt<Value extends { readonly kind: string }>(value: Value): value is Value & SilexInt {
  return value.kind.charCodeAt(0) === 117
}

/** The length of a text in UTF-8. */
export function utf8Length(text: string): number {
  let length = text.length
  for (let index = 0; index < text.length; index++) {
    const unit = text.charCodeAt(index)
    if (unit >= 0x80) length += unit < 0x800 || (unit & 0xf800) === 0xd800 ? 1 : 2
  }
  return length
}

export function writeLength(writer: ByteWriter, length: number): ByteWriter {
  if (length <= 0xfc) return writer.u8(length)
  return length <= 0xffff ? writer.u8(0xfd).u16(length) : writer.u8(0xfe).u32(length)
}

/** A count of things that each take at least a byte. */
export function readLength(reader: ByteReader): number {
  const tag = reader.u8()
  if (tag === 0xff) throw reader.fail('0xff starts no length')
  const length = tag <= 0xfc ? tag : tag === 0xfd ? reader.u16() : reader.u32()
  if (length > reader.remaining) throw reader.fail(`a length of ${length} passes the end`)
  return length
}

export function readFlag(reader: ByteReader): boolean {
  const byte = reader.u8()
  if (byte > 1) throw reader.fail(`expected 0 or 1, found ${byte}`)
  return byte === 1
}

function writeInt(writer: ByteWriter, { kind, value }: SilexInt): void {
  const bits = INT_BITS[kind]
  writer.u8(INT_KINDS.indexOf(kind) + 1)
  if (bits < 64) writer[kind === 'u8' || kind === 'u16' ? kind : 'u32'](Number(value))
  else for (let shift = bits - 64; shift >= 0; shift -= 64) writer.u64(value >> BigInt(shift))
}

function readInt(reader: ByteReader, tag: number): SilexInt {
  const kind = INT_KINDS[tag - 1]
  if (!kind) throw reader.fail(`${tag} is not the tag of an integer`)
  let value = 0n
  for (const byte of reader.bytes(INT_BITS[kind] / 8)) value = (value << 8n) | BigInt(byte)
  return { kind, value }
}

export function writeValue(writer: ByteWriter, cell: SilexValue): void {
  if (isInt(cell)) {
    writeInt(writer.u8(0), cell)
  } else if (cell.kind === 'bytes') {
    writeLength(writer.u8(1), cell.value.length).bytes(cell.value)
  } else if (cell.kind === 'object' || cell.kind === 'map') {
    writeLength(writer.u8(cell.kind === 'map' ? 3 : 2), cell.value.length)
    for (const part of cell.value.flat()) writeValue(writer, part)
  } else if (cell.kind === 'string') {
    writeLength(writer.u16(8), utf8Length(cell.value)).bytes(new TextEncoder().encode(cell.value))
  } else if (cell.kind === 'range') {
    writer.u16(9)
    for (const bound of cell.value) writeInt(writer, bound)
  } else if (cell.kind === 'opaque') {
    writer.u16(10).u8(OPAQUES[cell.name][0]).bytes(cell.value)
  } else if (cell.kind === 'bool') {
    writer.u16(7).u8(Number(cell.value))
  } else {
    writer.u16(0)
  }
}

function readString(reader: ByteReader): string {
  const bytes = reader.bytes(readLength(reader))
  try {
    return new TextDecoder('utf-8', { fatal: true, ignoreBOM: true }).decode(bytes)
  } catch {
    throw reader.fail('a string is not UTF-8')
  }
}

function readOpaque(reader: ByteReader): SilexPrimitive {
  const tag = reader.u8()
  const name = Object.keys(OPAQUES)
    .filter(isOpaqueName)
    .find((each) => OPAQUES[each][0] === tag)
  if (!name && tag <= 9) throw unsupported('Decoding a zero-knowledge proof')
  if (!name) throw reader.fail(`${tag} is not the tag of an opaque type`)
  const value = reader.bytes(opaqueSize(name))
  if (name === 'Address' && value[33] === 1) throw unsupported('Decoding an integrated address')
  if (name === 'Address' && (value[33] !== 0 || (value[0] ?? 0) > 1)) throw reader.fail('an address is malformed')
  return { kind: 'opaque', value, name }
}

function readPrimitive(reader: ByteReader): SilexPrimitive {
  const tag = reader.u8()
  if (tag === 0) return { kind: 'null', value: null }
  if (tag === 7) return { kind: 'bool', value: readFlag(reader) }
  if (tag === 8) return { kind: 'string', value: readString(reader) }
  if (tag === 10) return readOpaque(reader)
  if (tag !== 9) return readInt(reader, tag)
  const [start, end] = [readInt(reader, reader.u8()), readInt(reader, reader.u8())]
  if (start.kind !== end.kind) throw reader.fail(`a range runs from a ${start.kind} to a ${end.kind}`)
  return { kind: 'range', value: [start, end] }
}

export function readValue(reader: ByteReader, depth = 0): SilexValue {
  const tag = reader.u8()
  if (tag === 0) return readPrimitive(reader)
  if (tag > 3) throw reader.fail(`${tag} is not the tag of a value`)
  const length = readLength(reader)
  if (tag === 1) return { kind: 'bytes', value: reader.bytes(length) }
  if (length > 0 && depth >= MAX_DEPTH) throw reader.fail(`a value nests deeper than ${MAX_DEPTH} levels`)
  const part = (): SilexValue => readValue(reader, depth + 1)
  if (tag === 2) return { kind: 'object', value: Array.from({ length }, part) }
  return { kind: 'map', value: Array.from({ length }, () => [part(), part()] as const) }
}

/** A value as the chain stores and sends it. */
export function encodeValue(value: SilexValue): Uint8Array {
  const writer = new ByteWriter()
  writeValue(writer, value)
  return writer.finish()
}

/** Throws `INVALID_BYTES`, or `UNSUPPORTED` for a proof or an integrated address. */
export function decodeValue(bytes: Uint8Array): SilexValue {
  const reader = new ByteReader(bytes)
  const value = readValue(reader)
  reader.end()
  return value
}

const lengthSize = (length: number): number => (length <= 0xfc ? 1 : length <= 0xffff ? 3 : 5)

/** The length of `encodeValue(cell)`, which fees are charged on. */
export function sizeOf(cell: SilexValue): number {
  switch (cell.kind) {
    case 'null':
      return 2
    case 'bool':
      return 3
    case 'string': {
      const length = utf8Length(cell.value)
      return 2 + lengthSize(length) + length
    }
    case 'range':
      return 2 * sizeOf(cell.value[0])
    case 'opaque':
      return 3 + cell.value.length
    case 'bytes':
      return 1 + lengthSize(cell.value.length) + cell.value.length
    case 'object':
    case 'map':
      return cell.value.flat().reduce((total, part) => total + sizeOf(part), 1 + lengthSize(cell.value.length))
    default:
      return 2 + INT_BITS[cell.kind] / 8
  }
}
