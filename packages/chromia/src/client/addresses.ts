import type { AddressInput } from '@quoin/core'
import { fromHex, QuoinError, quote, toHex } from '@quoin/serialization'

/** Chromia writes hex in upper case. */
export const toId = (bytes: Uint8Array): string => toHex(bytes).toUpperCase()

export const isRid = (text: string): boolean => /^(0x)?[0-9a-fA-F]{64}$/.test(text)
const isPublicKey = (text: string): boolean => /^(0x)?0[23][0-9a-fA-F]{64}$/.test(text)

/** A contract's address is its blockchain's RID, and an account's is its compressed public key. */
export function parseAddress(text: string, contract: boolean): string {
  if (isRid(text) || (!contract && isPublicKey(text))) return toId(fromHex(text))
  const expected = `a blockchain RID (32 bytes in hex)${contract ? '' : ' or a compressed public key (33)'}`
  throw new QuoinError('INVALID_ADDRESS', `${quote(text)} is not ${expected}`, {})
}

/** An account as the bytes that a `pubkey` parameter takes. */
export function publicKeyOf(account: AddressInput<'chromia'>): Uint8Array {
  const address = typeof account === 'string' ? account : account.address
  if (isPublicKey(address)) return fromHex(address)
  throw new QuoinError('INVALID_ADDRESS', `${quote(String(address))} is not a compressed public key`, {})
}
