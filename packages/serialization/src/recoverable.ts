import { secp256k1 } from '@noble/curves/secp256k1.js'
import { concatBytes } from './bytes.js'
import { QuoinError } from './errors.js'
import { fromHex } from './hex.js'

/** A secp256k1 key. The error holds no part of it. Stacks marks a key whose public key is compressed with a last 01. */
function readKey(key: Uint8Array | string): Uint8Array {
  const bytes = typeof key !== 'string' ? key : /^(0x)?([0-9a-f]{2})+$/i.test(key) ? fromHex(key) : undefined
  const secret = bytes?.length === 33 && bytes[32] === 1 ? bytes.subarray(0, 32) : bytes
  if (secret && secp256k1.utils.isValidSecretKey(secret)) return secret
  throw new QuoinError('INVALID_KEY', 'A private key is 32 bytes, or those in hex, within the order of secp256k1', {})
}

/** The deterministic signature of a digest, as r, s (low) and the recovery id plus `offset`. */
export function signDigest(digest: Uint8Array, key: Uint8Array | string, offset: number): Uint8Array {
  const signed = secp256k1.sign(digest, readKey(key), { prehash: false, format: 'recovered' })
  return concatBytes([signed.subarray(1), Uint8Array.of((signed[0] ?? 0) + offset)])
}

/** The public key behind a signature of r, s and a recovery id, which may have `offset` added. */
export function recoverKey(
  digest: Uint8Array,
  signature: Uint8Array | string,
  offset: number,
  compressed: boolean,
): Uint8Array {
  const bytes = typeof signature === 'string' ? fromHex(signature) : signature
  const last = bytes[64]
  if (bytes.length !== 65 || last === undefined) {
    throw new QuoinError('INVALID_SIGNATURE', `A signature is 65 bytes, not ${bytes.length}`, {})
  }
  try {
    const parsed = secp256k1.Signature.fromBytes(bytes.subarray(0, 64)).addRecoveryBit(
      last >= offset ? last - offset : last,
    )
    return parsed.recoverPublicKey(digest).toBytes(compressed)
  } catch (cause) {
    throw new QuoinError('INVALID_SIGNATURE', 'No public key has this signature', {}, { cause })
  }
}
