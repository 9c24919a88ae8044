import type { ByteReader, ByteWriter } from '../bytes.js'
import { fromHex } from '../hex.js'
import { fitsShort, LONG_FORM, longWidth, readLong, readShort, writeShort } from './compact.js'
import { invalidValue } from './framing.js'

// Compact integers of 256 bits. Addresses need none, so a page that only reads leaves this module out.

export const U256_MAX = 0xffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffn
export const I256_MAX = 0x7fffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffn
export const I256_MIN = -0x8000000000000000000000000000000000000000000000000000000000000000n

function writeBig(writer: ByteWriter, value: bigint, signed: boolean): void {
  if (fitsShort(value, signed)) {
    writeShort(writer, Number(value), signed)
    return
  }
  const width = longWidth(value, signed)
  const digits = BigInt.asUintN(width * 8, value).toString(16)
  writer.u8(LONG_FORM + width - 4).bytes(fromHex(digits.padStart(width * 2, '0')))
}

function readBig(reader: ByteReader, signed: boolean): bigint {
  const first = reader.u8()
  return first < LONG_FORM ? BigInt(readShort(reader, first, signed)) : readLong(reader, first, signed, 32)
}

export function writeU256(writer: ByteWriter, value: bigint): void {
  if (value < 0n || value > U256_MAX) throw invalidValue(`a U256 is 0 to 2^256 - 1, not ${value}`)
  writeBig(writer, value, false)
}

export function readU256(reader: ByteReader): bigint {
  return readBig(reader, false)
}

export function writeI256(writer: ByteWriter, value: bigint): void {
  if (value < I256_MIN || value > I256_MAX) throw invalidValue(`an I256 is -2^255 to 2^255 - 1, not ${value}`)
  writeBig(writer, value, true)
}

export function readI256(reader: ByteReader): bigint {
  return readBig(reader, true)
}
