import { sha256 } from '@noble/hashes/sha2.js'
import { fromBase58, toBase58 } from '../base58.js'
import { concatBytes, equalBytes } from '../bytes.js'
import { QuoinError, quote } from '../errors.js'
import { utf8 } from './wire.js'

export const ADDRESS_LENGTH = 34
export const NULL_ADDRESS = 'NULL'

const USER = 1
const SYSTEM = 2

function invalid(problem: string): QuoinError {
  return new QuoinError('INVALID_ADDRESS', problem, {})
}

/** `P…` for a user, `S…` for a contract, `X…` for another chain's, or `NULL`. */
export function formatAddress(bytes: Uint8Array): string {
  if (bytes.length !== ADDRESS_LENGTH) throw invalid(`an address is ${ADDRESS_LENGTH} bytes, not ${bytes.length}`)
  if (bytes.every((byte, at) => at === 0 || byte === 0)) return NULL_ADDRESS
  const kind = bytes[0] ?? 0
  return (kind === USER ? 'P' : kind > SYSTEM ? 'X' : 'S') + toBase58(bytes)
}

/** An address has no checksum, so a mistyped one may still be valid. */
export function parseAddress(text: string): Uint8Array {
  if (text === NULL_ADDRESS) return new Uint8Array(ADDRESS_LENGTH)
  const bytes = /^[PSX][1-9A-HJ-NP-Za-km-z]{34,47}$/.test(text) ? fromBase58(text.slice(1)) : undefined
  if (bytes?.length === ADDRESS_LENGTH && formatAddress(bytes) === text) return bytes
  throw invalid(`${quote(text)} is not a Phantasma address`)
}

export function addressOfKey(publicKey: Uint8Array): string {
  return formatAddress(concatBytes([Uint8Array.of(USER, 0), publicKey]))
}

/** A contract's address follows from its name, and a token's from its symbol. */
export function contractAddress(name: string): string {
  return formatAddress(concatBytes([Uint8Array.of(SYSTEM, 0), sha256(utf8(name))]))
}

/** The private key in a WIF, or `undefined` for any other text. */
export function keyOfWif(text: string): Uint8Array | undefined {
  if (!/^[KL][1-9A-HJ-NP-Za-km-z]{51}$/.test(text)) return undefined
  const bytes = fromBase58(text)
  const checksum = sha256(sha256(bytes.subarray(0, -4))).subarray(0, 4)
  return equalBytes(checksum, bytes.subarray(-4)) ? bytes.slice(1, 33) : undefined
}
