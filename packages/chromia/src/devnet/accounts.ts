import { secp256k1 } from '@noble/curves/secp256k1.js'
import { sha256 } from '@noble/hashes/sha2.js'
import { toUtf8 } from '@quoin/serialization/gtv'
import { toId } from '../client/addresses.js'

/** Anyone can work out a named account's key. */
export const keyOfName = (name: string): Uint8Array => sha256(toUtf8(`quoin chromia account ${name}`))

const known = new Map<string, string>()

export function publicKeyOfName(name: string): string {
  const publicKey = known.get(name) ?? toId(secp256k1.getPublicKey(keyOfName(name)))
  known.set(name, publicKey)
  return publicKey
}
