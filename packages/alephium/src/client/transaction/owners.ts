import { ByteWriter, QuoinError, toHex } from '@quoin/serialization'
import {
  defaultGroup,
  groupOf,
  hash,
  type PublicKey,
  writeInt,
  writeList,
  writePublicKey,
} from '@quoin/serialization/ralph/internal'
import { UNLOCK_KINDS } from './codec.js'
import { clientScript } from './scripts.js'
import type { Owner, TxScript } from './types.js'

/** The kinds of key, by the node's names for them. Those with a `groupless` type have an address in every group. */
export const KEY_TYPES = {
  default: { name: 'SecP256K1', length: 33, groupless: undefined },
  'bip340-schnorr': { name: 'BIP340Schnorr', length: 32, groupless: undefined },
  'gl-secp256k1': { name: 'SecP256K1', length: 33, groupless: 'secp256k1' },
  'gl-secp256r1': { name: 'SecP256R1', length: 33, groupless: 'secp256r1' },
  'gl-ed25519': { name: 'ED25519', length: 32, groupless: 'ed25519' },
  'gl-webauthn': { name: 'WebAuthn', length: 33, groupless: 'webauthn' },
} as const

export type KeyType = keyof typeof KEY_TYPES

/** A Schnorr address is that of an asset script which checks one signature of the transaction's id. */
function schnorrScript(publicKey: Uint8Array): TxScript {
  return clientScript(
    [
      { op: 'TxId' },
      { op: 'BytesConst', value: publicKey },
      { op: 'GetSegregatedSignature' },
      { op: 'VerifyBIP340Schnorr' },
    ],
    false,
  )
}

function schnorrOwner(publicKey: Uint8Array): Owner {
  const { methods, bytecode } = schnorrScript(publicKey)
  return {
    lockupScript: { kind: 'p2sh', hash: hash(bytecode) },
    unlockScript: { kind: 'p2sh', script: { methods }, args: [] },
  }
}

/** The bytes of the unlock script of `ownerOfKey`, which a signer needs no codec of all scripts for. */
export function unlockBytesOfKey(publicKey: Uint8Array, keyType: KeyType): Uint8Array {
  if (KEY_TYPES[keyType].groupless) return Uint8Array.of(UNLOCK_KINDS.indexOf('p2pk'))
  if (keyType === 'default') return Uint8Array.of(UNLOCK_KINDS.indexOf('p2pkh'), ...publicKey)
  // The script takes no arguments.
  return Uint8Array.of(UNLOCK_KINDS.indexOf('p2sh'), ...schnorrScript(publicKey).bytecode, 0)
}

/** The address of a key. `group` picks a groupless key's group, and must match any other's. Throws `INVALID_KEY`. */
export function ownerOfKey(publicKey: Uint8Array, keyType: KeyType = 'default', group?: number): Owner {
  const { name, length, groupless } = KEY_TYPES[keyType]
  const invalid = (problem: string) =>
    new QuoinError('INVALID_KEY', `${problem} ${name} public key: ${toHex(publicKey)}`, {})
  if (publicKey.length !== length) throw invalid('Invalid')
  if (groupless) {
    const key = { type: groupless, bytes: publicKey }
    return {
      lockupScript: { kind: 'p2pk', publicKey: key, group: group ?? defaultGroup(publicKey) },
      unlockScript: { kind: 'p2pk' },
    }
  }
  const owner: Owner =
    keyType === 'default'
      ? { lockupScript: { kind: 'p2pkh', hash: hash(publicKey) }, unlockScript: { kind: 'p2pkh', publicKey } }
      : schnorrOwner(publicKey)
  if (group !== undefined && group !== groupOf(owner.lockupScript)) {
    throw invalid(`Mismatch between group in request (${group}) and`)
  }
  return owner
}

/** The hash in a groupless multisig address. */
export function grouplessMultisigHash(keys: readonly PublicKey[], threshold: number): Uint8Array {
  const writer = new ByteWriter().u8(5)
  writeList(writer, keys, writePublicKey)
  writeInt(writer, threshold)
  return hash(writer.finish())
}
