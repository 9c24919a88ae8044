import { sha256 } from '@noble/hashes/sha2.js'
// Signing uses the small library, which keeps a dApp's bundle well below what @noble/curves would.
import * as secp256k1 from '@noble/secp256k1'
import type { Signer } from '@quoin/core'
import { checkOptionNames } from '@quoin/core/adapter'
import { fromHex, QuoinError, toHex } from '@quoin/serialization'
import { invalidOption } from '../options.js'
import { hmacSha256 } from './hmac.js'
import { type SignerOptions, signerFor } from './signer.js'

/** In the order of their numbers in a wallet's derivation path. */
export const SIGNING_KEY_TYPES = ['default', 'bip340-schnorr', 'gl-secp256k1'] as const

export interface KeySignerOptions extends SignerOptions {
  /** By the node's names. `gl-secp256k1` is groupless, and so reaches the contracts of all four groups. */
  readonly keyType?: (typeof SIGNING_KEY_TYPES)[number]
}

export function checkKeyType(keyType: KeySignerOptions['keyType'] = 'default'): (typeof SIGNING_KEY_TYPES)[number] {
  if (SIGNING_KEY_TYPES.includes(keyType)) return keyType
  throw invalidOption('keyType', `expected ${SIGNING_KEY_TYPES.join(', ')}; for other keys, use walletSigner`)
}

function secretOf(privateKey: Uint8Array | string): Uint8Array {
  // The text is tested here because the errors of `fromHex` would quote it.
  const isHex = typeof privateKey === 'string' && /^(0x)?[\da-f]{64}$/i.test(privateKey)
  const secret = isHex
    ? fromHex(privateKey.slice(-64))
    : new Uint8Array(privateKey instanceof Uint8Array ? privateKey : [])
  if (secp256k1.utils.isValidSecretKey(secret)) return secret
  throw new QuoinError(
    'INVALID_KEY',
    'an Alephium private key is 32 bytes (64 hex digits) within the order of the curve',
    {},
  )
}

export function publicKeyOf(secret: Uint8Array, keyType: KeySignerOptions['keyType']): Uint8Array {
  // A Schnorr key is the x coordinate alone.
  return secp256k1.getPublicKey(secret, true).slice(keyType === 'bip340-schnorr' ? 1 : 0)
}

/**
 * A signer that holds a private key.
 *
 * @example
 * const signer = privateKeySigner({ provider, privateKey })
 */
export function privateKeySigner(
  options: KeySignerOptions & { readonly privateKey: Uint8Array | string },
): Signer<'alephium'> {
  checkOptionNames(options, ['provider', 'maxFee', 'keyType', 'privateKey'], 'privateKeySigner')
  const keyType = checkKeyType(options.keyType)
  const secret = secretOf(options.privateKey)
  secp256k1.hashes.sha256 ??= sha256
  secp256k1.hashes.hmacSha256 ??= hmacSha256
  return signerFor(options, {
    keyType,
    publicKey: publicKeyOf(secret, keyType),
    sign: ({ id }) =>
      toHex(
        keyType === 'bip340-schnorr'
          ? secp256k1.schnorr.sign(id, secret)
          : secp256k1.sign(id, secret, { prehash: false }),
      ),
  })
}
