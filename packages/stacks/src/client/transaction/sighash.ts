import { sha512_256 } from '@noble/hashes/sha2.js'
import { ByteWriter } from '@quoin/serialization'
import { encodeTransaction } from './encode.js'
import { blankSpender } from './spender.js'
import {
  type AuthField,
  SIGNATURE_LENGTH,
  SPONSORED_AUTH,
  type Spender,
  STANDARD_AUTH,
  type Transaction,
} from './types.js'

export type Role = 'origin' | 'sponsor'

/** A spender's members, where an account of one key is one signature. */
export function fieldsOf(spender: Spender): readonly AuthField[] {
  return 'fields' in spender
    ? spender.fields
    : [{ kind: 'signature', compressed: spender.compressed, bytes: spender.signature }]
}

export const isOrdered = (spender: Spender): boolean => !spender.hashMode.endsWith('unordered')

function firstHash(transaction: Transaction): Uint8Array {
  const { origin, sponsor } = transaction
  const unsigned =
    'fields' in origin ? { ...origin, fields: [] } : { ...origin, signature: new Uint8Array(SIGNATURE_LENGTH) }
  const cleared = { ...transaction, origin: { ...unsigned, nonce: 0n, fee: 0n }, sponsor: sponsor && blankSpender() }
  return sha512_256(encodeTransaction(cleared))
}

/**
 * Signatures form a chain: each covers the transaction, its signer's fee and nonce, and the signatures before it.
 * Members of an unordered multisig all sign the same link, and add none.
 */
function follow(start: Uint8Array, spender: Spender, flag: number): { digests: Uint8Array[]; end: Uint8Array } {
  const digestAfter = (link: Uint8Array) =>
    sha512_256(new ByteWriter().bytes(link).u8(flag).u64(spender.fee).u64(spender.nonce).finish())
  let end = start
  const digests = fieldsOf(spender).map((field) => {
    const digest = digestAfter(end)
    if (field.kind === 'signature' && isOrdered(spender))
      end = sha512_256(Uint8Array.of(...digest, field.compressed ? 0 : 1, ...field.bytes))
    return digest
  })
  return { digests, end }
}

/** What each member of the origin or of the sponsor signs, given the signatures that are there. */
export function digestsFor(transaction: Transaction, role: Role): Uint8Array[] {
  const origin = follow(firstHash(transaction), transaction.origin, STANDARD_AUTH)
  return role === 'sponsor' && transaction.sponsor
    ? follow(origin.end, transaction.sponsor, SPONSORED_AUTH).digests
    : origin.digests
}
