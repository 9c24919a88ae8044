import type { ByteReader, ByteWriter } from '../bytes.js'
import { toHex } from '../hex.js'
import { invalidValue, LenientReader } from './framing.js'

// The top two bits of a compact integer give its width: 1, 2 or 4 bytes, or a header byte that counts the rest.
export const LONG_FORM = 0xc0

/** The bits that a number needs, with its sign if it has one. */
function bitsOf(value: number, signed: boolean): number {
  return 32 - Math.clz32(value < 0 ? ~value : value) + (signed ? 1 : 0)
}

function shortWidth(bits: number): number {
  return bits <= 6 ? 1 : bits <= 14 ? 2 : 4
}

export function writeShort(writer: ByteWriter, value: number, signed: boolean): void {
  const width = shortWidth(bitsOf(value, signed))
  if (width === 1) writer.u8(value & 0x3f)
  else if (width === 2) writer.u16((value & 0x3fff) | 0x4000)
  else writer.u32((value & 0x3fffffff) | 0x80000000)
}

export function fitsShort(value: bigint, signed: boolean): boolean {
  return signed ? value >= -0x20000000n && value < 0x20000000n : value < 0x40000000n
}

export function longWidth(value: bigint, signed: boolean): number {
  const magnitude = value < 0n ? ~value : value
  return Math.ceil((signed ? magnitude << 1n : magnitude).toString(16).length / 2)
}

function refusePadding(reader: ByteReader, value: number | bigint): void {
  if (!(reader instanceof LenientReader)) throw reader.fail(`${value} is written in more bytes than it needs`)
}

export function readShort(reader: ByteReader, first: number, signed: boolean): number {
  const width = 1 << (first >> 6)
  let value = signed ? (first << 26) >> 26 : first & 0x3f
  for (let index = 1; index < width; index++) value = (value << 8) | reader.u8()
  if (shortWidth(bitsOf(value, signed)) !== width) refusePadding(reader, value)
  return value
}

export function readLong(reader: ByteReader, first: number, signed: boolean, limit: number): bigint {
  const width = first - LONG_FORM + 4
  const raw = BigInt(`0x${toHex(reader.bytes(width))}`)
  // The node limits a signed integer's width, but only an unsigned one's value.
  if (signed ? width > limit : raw >> 256n > 0n)
    throw reader.fail(`this integer has at most ${limit} bytes, not ${width}`)
  const value = signed ? BigInt.asIntN(width * 8, raw) : raw
  if (fitsShort(value, signed) || longWidth(value, signed) !== width) refusePadding(reader, value)
  return value
}

/** Writes a signed 32-bit compact integer: the form of every length, index and gas amount. */
export function writeInt(writer: ByteWriter, value: number): void {
  if (value !== (value | 0)) throw invalidValue(`${value} is not a 32-bit integer`)
  if (bitsOf(value, true) <= 30) writeShort(writer, value, true)
  else writer.u8(LONG_FORM).u32(value)
}

export function readInt(reader: ByteReader): number {
  const first = reader.u8()
  return first < LONG_FORM ? readShort(reader, first, true) : Number(readLong(reader, first, true, 4))
}

/** Every item takes a byte or more, so a count past the end is refused before anything is allocated. */
function readCount(reader: ByteReader): number {
  const count = readInt(reader)
  if (count < 0) throw reader.fail(`a length cannot be ${count}`)
  if (count > reader.remaining) throw reader.fail(`a length of ${count} passes the ${reader.remaining} bytes left`)
  return count
}

/** Writes a length, then the bytes. */
export function writeByteVec(writer: ByteWriter, bytes: Uint8Array): void {
  writeInt(writer, bytes.length)
  writer.bytes(bytes)
}

export function readByteVec(reader: ByteReader): Uint8Array {
  return reader.bytes(readCount(reader))
}

/** Writes a count, then each item. */
export function writeList<T>(
  writer: ByteWriter,
  items: readonly T[],
  write: (writer: ByteWriter, item: T) => void,
): void {
  writeInt(writer, items.length)
  for (const item of items) write(writer, item)
}

export function readList<T>(reader: ByteReader, read: (reader: ByteReader) => T): T[] {
  const items: T[] = []
  for (let left = readCount(reader); left > 0; left--) items.push(read(reader))
  return items
}
