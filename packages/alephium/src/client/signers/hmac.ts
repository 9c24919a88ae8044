import { sha256 } from '@noble/hashes/sha2.js'
import { concatBytes } from '@quoin/serialization'

const BLOCK_LENGTH = 64

/** HMAC-SHA-256 of RFC 2104. The library's streaming class for any hash would take a signing dApp past its budget. */
export function hmacSha256(key: Uint8Array, message: Uint8Array): ReturnType<typeof sha256> {
  const block = new Uint8Array(BLOCK_LENGTH)
  block.set(key.length > BLOCK_LENGTH ? sha256(key) : key)
  const keyed = (pad: number, data: Uint8Array) => sha256(concatBytes([block.map((byte) => byte ^ pad), data]))
  return keyed(0x5c, keyed(0x36, message))
}
