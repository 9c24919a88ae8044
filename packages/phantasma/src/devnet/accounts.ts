import { ed25519 } from '@noble/curves/ed25519.js'
import { sha256 } from '@noble/hashes/sha2.js'
import { addressOfKey, utf8 } from '@quoin/serialization/phantasma/internal'

/** 100,000 SOUL and 100,000 KCAL. */
export const INITIAL_BALANCES = { SOUL: 10n ** 13n, KCAL: 10n ** 15n }

/** The key is no secret: it follows from the name. */
export const namedKey = (name: string): Uint8Array => sha256(utf8(`quoin phantasma account ${name}`))

const addresses = new Map<string, string>()

export function namedAddress(name: string): string {
  const address = addresses.get(name) ?? addressOfKey(ed25519.getPublicKey(namedKey(name)))
  addresses.set(name, address)
  return address
}
