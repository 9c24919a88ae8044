import { equalBytes } from '@quoin/serialization'
import { type KeyPair, keyPairOf, type PrivateKey, publicKeyAs } from './keys.js'
import { invalidTransaction } from './rules.js'
import { digestsFor, isOrdered, type Role } from './sighash.js'
import { signerHash } from './spender.js'
import type { MultiSpender, SingleSpender, Transaction } from './types.js'

/** The account of `required` of `publicKeys`, before any of them signs. Their order is part of the address. */
export function multiSpender(
  publicKeys: readonly Uint8Array[],
  required: number,
  hashMode: MultiSpender['hashMode'] = 'p2sh-unordered',
): MultiSpender {
  if (!Number.isInteger(required) || required < 1 || required > publicKeys.length) {
    throw invalidTransaction(`a multisig of ${publicKeys.length} keys cannot require ${required} signatures`)
  }
  const fields = publicKeys.map(
    (key) => ({ kind: 'key', compressed: key.length === 33, bytes: publicKeyAs(key, true) }) as const,
  )
  return { hashMode, signer: signerHash(hashMode, publicKeys, required), nonce: 0n, fee: 0n, fields, required }
}

function signSingle(spender: SingleSpender, keys: KeyPair, [digest]: Uint8Array[]): SingleSpender {
  if (!digest || !equalBytes(signerHash(spender.hashMode, [keys.publicKey]), spender.signer)) {
    throw invalidTransaction("the key is not the account's")
  }
  return { ...spender, signature: keys.sign(digest) }
}

function signMember(spender: MultiSpender, keys: KeyPair, digests: Uint8Array[]): MultiSpender {
  const own = publicKeyAs(keys.publicKey, true)
  const index = spender.fields.findIndex((field) => field.kind === 'key' && equalBytes(field.bytes, own))
  const [field, digest] = [spender.fields[index], digests[index]]
  if (!field || !digest) throw invalidTransaction('the key is not a member of the multisig, or has already signed')
  if (isOrdered(spender) && spender.fields.slice(index).some(({ kind }) => kind === 'signature')) {
    throw invalidTransaction(
      `members of a ${spender.hashMode} multisig sign in the order of their keys, and a later one has signed`,
    )
  }
  return { ...spender, fields: spender.fields.with(index, { ...field, kind: 'signature', bytes: keys.sign(digest) }) }
}

export function signWith(transaction: Transaction, keys: KeyPair, role: Role): Transaction {
  const spender = transaction[role]
  if (!spender) throw invalidTransaction('the transaction was not built as sponsored')
  const digests = digestsFor(transaction, role)
  return {
    ...transaction,
    [role]: 'fields' in spender ? signMember(spender, keys, digests) : signSingle(spender, keys, digests),
  }
}

/** Adds one signature: the origin's, or one of its members'; or, once the origin is complete, the sponsor's. */
export function signTransaction(transaction: Transaction, privateKey: PrivateKey, role: Role = 'origin'): Transaction {
  return signWith(transaction, keyPairOf(privateKey), role)
}
