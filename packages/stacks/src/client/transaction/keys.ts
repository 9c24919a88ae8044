import { hmac } from '@noble/hashes/hmac.js'
import { sha256 } from '@noble/hashes/sha2.js'
// Signing uses the small library, which keeps a dApp's bundle a fifth smaller than @noble/curves would.
import * as secp256k1 from '@noble/secp256k1'
import { fromHex, QuoinError } from '@quoin/serialization'

/** 32 bytes, or 33 where a final `01` says that the address comes from the compressed public key. Bytes or hex. */
export type PrivateKey = Uint8Array | string

/** A private key's public half, and a way to sign that does not show the secret. */
export interface KeyPair {
  /** 33 bytes, or 65 for a key without the final `01`. */
  readonly publicKey: Uint8Array
  /** The recovery id, r and s: deterministic, with a low s. */
  sign(digest: Uint8Array): Uint8Array
}

function publicHalf(secret: Uint8Array, compressed: boolean): Uint8Array {
  try {
    return secp256k1.getPublicKey(secret, compressed)
  } catch {
    // The library's error is no cause to pass on: it could show the secret.
    throw new QuoinError(
      'INVALID_KEY',
      'a Stacks private key is 32 bytes (64 hex digits) within the order of the curve, with or without a final 01',
      {},
    )
  }
}

export function keyPairOf(privateKey: PrivateKey): KeyPair {
  // The text is tested here because the errors of `fromHex` would quote it.
  const isHex = typeof privateKey === 'string' && /^(?:0x)?[\da-fA-F]{64}(?:01)?$/.test(privateKey)
  const bytes = isHex
    ? fromHex(privateKey)
    : privateKey instanceof Uint8Array
      ? new Uint8Array(privateKey)
      : new Uint8Array()
  const compressed = bytes.length === 33 && bytes[32] === 1
  const secret = compressed ? bytes.slice(0, 32) : bytes
  secp256k1.hashes.hmacSha256 ??= (key, message) => hmac(sha256, key, message)
  return {
    publicKey: publicHalf(secret, compressed),
    sign: (digest) => secp256k1.sign(digest, secret, { prehash: false, format: 'recovered' }),
  }
}

/** A public key in its short or its long form. Throws for bytes that are not a point of the curve. */
export function publicKeyAs(publicKey: Uint8Array, compressed: boolean): Uint8Array {
  try {
    return secp256k1.Point.fromBytes(publicKey).toBytes(compressed)
  } catch (cause) {
    throw new QuoinError('INVALID_KEY', 'the public key is not a point of secp256k1', {}, { cause })
  }
}

/** The public key of a private key, in the form that its address is made from. */
export const publicKeyOf = (privateKey: PrivateKey): Uint8Array => keyPairOf(privateKey).publicKey
