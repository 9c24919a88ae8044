import { QuoinError, quote } from './errors.js'

const DIGITS = '0123456789abcdef'
/** Bytes at a time: a call takes only so many arguments. */
const BATCH = 1024

/** Lower-case hex, without a prefix. */
export function toHex(bytes: Uint8Array): string {
  // Text that is added to pair by pair is a chain of pieces, which is slow to use as a key and large to keep.
  let text = ''
  for (let start = 0; start < bytes.length; start += BATCH) {
    const codes: number[] = []
    for (let index = start; index < Math.min(start + BATCH, bytes.length); index++) {
      const byte = bytes[index] ?? 0
      codes.push(DIGITS.charCodeAt(byte >> 4), DIGITS.charCodeAt(byte & 15))
    }
    text += String.fromCharCode(...codes)
  }
  return text
}

function digit(code: number): number {
  if (code >= 48 && code <= 57) return code - 48
  const lower = code | 32
  return lower >= 97 && lower <= 102 ? lower - 87 : -1
}

/** Reads hex of either case, with or without `0x`. Throws `INVALID_HEX` for anything else. */
export function fromHex(text: string): Uint8Array {
  const start = text.startsWith('0x') ? 2 : 0
  if (text.length % 2 !== 0) throw new QuoinError('INVALID_HEX', `${quote(text)} has an odd number of hex digits`, {})
  const bytes = new Uint8Array((text.length - start) / 2)
  for (let index = 0, at = start; index < bytes.length; index++, at += 2) {
    const high = digit(text.charCodeAt(at))
    const low = digit(text.charCodeAt(at + 1))
    if ((high | low) < 0) {
      const offset = high < 0 ? at : at + 1
      throw new QuoinError('INVALID_HEX', `${quote(text)} is not hex at character ${offset + 1}`, { offset })
    }
    bytes[index] = high * 16 + low
  }
  return bytes
}
