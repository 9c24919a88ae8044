import { ByteReader, ByteWriter } from '../bytes.js'
import { QuoinError } from '../errors.js'

export interface DecodeOptions {
  /** Accept what only the node lets pass, such as integers in more bytes than they need. It encodes back to other bytes. */
  readonly lenient?: boolean
}

/** A reader that decodes leniently. */
export class LenientReader extends ByteReader {}

/** Runs a `write…` function and gives its bytes. */
export function encodeWith<T>(write: (writer: ByteWriter, value: T) => void, value: T): Uint8Array {
  const writer = new ByteWriter()
  write(writer, value)
  return writer.finish()
}

/** Runs a `read…` function, which must use up all the bytes. */
export function decodeWith<T>(read: (reader: ByteReader) => T, bytes: Uint8Array, options?: DecodeOptions): T {
  const reader = options?.lenient ? new LenientReader(bytes) : new ByteReader(bytes)
  const value = read(reader)
  reader.end()
  return value
}

/** The error for a value that has no encoding. */
export function invalidValue(problem: string): QuoinError<'INVALID_VALUE'> {
  return new QuoinError('INVALID_VALUE', problem, {})
}

export function writeByte(writer: ByteWriter, value: number, what: string): void {
  if (value !== (value & 0xff)) throw invalidValue(`${what} must be 0 to 255, not ${value}`)
  writer.u8(value)
}

export function writeFixed(writer: ByteWriter, bytes: Uint8Array, length: number, what: string): void {
  if (bytes.length !== length) throw invalidValue(`${what} must be ${length} bytes, not ${bytes.length}`)
  writer.bytes(bytes)
}

export function readBool(reader: ByteReader): boolean {
  const byte = reader.u8()
  if (byte > 1) throw reader.fail(`a Bool is 0 or 1, not ${byte}`)
  return byte === 1
}
