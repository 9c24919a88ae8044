import { ByteReader, ByteWriter } from '../bytes.js'

/** Little-endian, as all of Phantasma's fixed-width numbers are. */
export function writeUint(writer: ByteWriter, value: number, size: number): void {
  for (let at = 0; at < size; at++) writer.u8(value >>> (8 * at))
}

export function readUint(reader: ByteReader, size: number): number {
  let value = 0
  for (let at = 0; at < size; at++) value += reader.u8() * 256 ** at
  return value
}

export function writeVarInt(writer: ByteWriter, value: number): void {
  if (value < 0xfd) writer.u8(value)
  else if (value <= 0xffff) writeUint(writer.u8(0xfd), value, 2)
  else writeUint(writer.u8(0xfe), value, 4)
}

/** The chain also takes a longer form than a number needs. */
export function readVarInt(reader: ByteReader): number {
  const first = reader.u8()
  const value = first < 0xfd ? first : readUint(reader, 2 << (first - 0xfd))
  if (value > 0xffffffff) throw reader.fail('a length or count is above 32 bits')
  return value
}

export function writeVarBytes(writer: ByteWriter, bytes: Uint8Array): void {
  writeVarInt(writer, bytes.length)
  writer.bytes(bytes)
}

export function readVarBytes(reader: ByteReader): Uint8Array {
  return reader.bytes(readVarInt(reader))
}

const encoder = /* @__PURE__ */ new TextEncoder()
const decoder = /* @__PURE__ */ new TextDecoder('utf-8', { ignoreBOM: true })

export const utf8 = (text: string): Uint8Array => encoder.encode(text)
/** As on the chain, bytes that are not UTF-8 become U+FFFD. */
export const textOf = (bytes: Uint8Array): string => decoder.decode(bytes)

export function writeVarString(writer: ByteWriter, text: string): void {
  writeVarBytes(writer, utf8(text))
}

export function readVarString(reader: ByteReader): string {
  return textOf(readVarBytes(reader))
}

export function encodeWith(write: (writer: ByteWriter) => void): Uint8Array {
  const writer = new ByteWriter()
  write(writer)
  return writer.finish()
}

/** Reads all of some bytes. */
export function decodeWith<T>(bytes: Uint8Array, read: (reader: ByteReader) => T): T {
  const reader = new ByteReader(bytes)
  const value = read(reader)
  reader.end()
  return value
}
