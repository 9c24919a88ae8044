import { fromHex, quote, toHex } from '@quoin/serialization'
import { base64 } from '@scure/base'
import { fail } from '../values.js'
import { checkRange, checkRepeat } from './bounds.js'
import type { Library } from './entry.js'

const parseHex = (text: string): Uint8Array =>
  text.startsWith('0x') ? fail(`Invalid hex: ${quote(text)}`) : fromHex(text)

/** The JVM takes base64 without its padding too, and ignores spare bits. */
function parseBase64(text: string): Uint8Array {
  if (!/^[A-Za-z0-9+/]*={0,2}$/.test(text) || (text.endsWith('=') ? text.length % 4 !== 0 : text.length % 4 === 1)) {
    fail(`Invalid base64: ${quote(text)}`)
  }
  return Uint8Array.from(atob(text), (character) => character.charCodeAt(0))
}

function repeat(bytes: Uint8Array, count: bigint): Uint8Array {
  const result = new Uint8Array(bytes.length * checkRepeat(bytes, count))
  for (let at = 0; at < result.length; at += bytes.length) result.set(bytes, at)
  return result
}

export const bytesLibrary: Library = {
  'byte_array(hex: text): byte_array': parseHex,
  'byte_array.from_hex(value: text): byte_array': parseHex,
  'byte_array.from_base64(value: text): byte_array': parseBase64,
  'byte_array.from_list(list: list<integer>): byte_array': (list: bigint[]) =>
    Uint8Array.from(list, (byte) =>
      byte >= 0n && byte < 256n ? Number(byte) : fail(`Byte value out of range: ${byte}`),
    ),
  'byte_array#to_hex(): text': toHex,
  'byte_array#to_base64(): text': (bytes: Uint8Array) => base64.encode(bytes),
  'byte_array#to_list(): list<integer>': (bytes: Uint8Array) => Array.from(bytes, (byte) => BigInt(byte)),
  'byte_array#empty(): boolean': (bytes: Uint8Array) => bytes.length === 0,
  'byte_array#size(): integer': (bytes: Uint8Array) => BigInt(bytes.length),
  'byte_array#reversed(): byte_array': (bytes: Uint8Array) => bytes.toReversed(),
  'byte_array#repeat(n: integer): byte_array': repeat,
  'byte_array#sub(start: integer, end?: integer): byte_array': (bytes: Uint8Array, start: bigint, end?: bigint) =>
    bytes.slice(...checkRange(bytes, start, end)),
}
