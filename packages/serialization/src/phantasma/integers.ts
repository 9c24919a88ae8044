import { concatBytes } from '../bytes.js'
import { fromHex, toHex } from '../hex.js'

/** Two's complement, little-endian, in as few bytes as can be: the form that LOAD takes. */
export function toMinimalBytes(value: bigint): Uint8Array {
  const magnitude = value < 0n ? ~value : value
  const size = magnitude === 0n ? 1 : (magnitude.toString(2).length >> 3) + 1
  return fromHex(
    BigInt.asUintN(size * 8, value)
      .toString(16)
      .padStart(size * 2, '0'),
  ).reverse()
}

/** The form that is stored and serialized, in which most numbers have a further byte of sign: 1 is 0100, -1 is ffffff. */
export function toPaddedBytes(value: bigint): Uint8Array {
  const bytes = toMinimalBytes(value)
  const last = bytes.at(-1)
  if (value >= 0n) return last === 0 ? bytes : concatBytes([bytes, Uint8Array.of(0)])
  if (bytes.length === 1) return concatBytes([bytes, Uint8Array.of(0xff, 0xff)])
  return last === 0xff ? concatBytes([bytes, Uint8Array.of(0xff)]) : bytes
}

/** Reads either form. No bytes are zero. */
export function fromSignedBytes(bytes: Uint8Array): bigint {
  return BigInt.asIntN(bytes.length * 8, BigInt(`0x0${toHex(bytes.toReversed())}`))
}
