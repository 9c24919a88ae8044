import { ed25519 } from '@noble/curves/ed25519.js'
import { p256 } from '@noble/curves/nist.js'
import { schnorr, secp256k1 } from '@noble/curves/secp256k1.js'

/** The signature schemes of the chain. WebAuthn wraps `secp256r1`. */
export type Scheme = 'secp256k1' | 'secp256r1' | 'ed25519' | 'schnorr'

type Verifier = (signature: Uint8Array, data: Uint8Array, key: Uint8Array) => boolean

// ECDSA signs the data as it stands, and only the lower of its two valid `s` values counts.
const ECDSA = { prehash: false, lowS: true }

const VERIFIERS: Record<Scheme, Verifier> = {
  secp256k1: (signature, data, key) => secp256k1.verify(signature, data, key, ECDSA),
  secp256r1: (signature, data, key) => p256.verify(signature, data, key, ECDSA),
  ed25519: (signature, data, key) => ed25519.verify(signature, data, key, { zip215: false }),
  schnorr: (signature, data, key) => schnorr.verify(signature, data, key),
}

/** Checks a 64-byte signature. A malformed key or signature is not valid, and never throws. */
export function verifySignature(scheme: Scheme, key: Uint8Array, data: Uint8Array, signature: Uint8Array): boolean {
  try {
    return VERIFIERS[scheme](signature, data, key)
  } catch {
    return false
  }
}
