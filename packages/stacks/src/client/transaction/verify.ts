import { secp256k1 } from '@noble/curves/secp256k1.js'
import { equalBytes, QuoinError } from '@quoin/serialization'
import { type Epoch, LATEST_EPOCH } from '@quoin/serialization/clarity/internal'
import { publicKeyAs } from './keys.js'
import { digestsFor, fieldsOf, isOrdered, type Role } from './sighash.js'
import { addressOf, signerHash } from './spender.js'
import type { AuthField, Spender, Transaction } from './types.js'

function memberKey(field: AuthField, digest: Uint8Array, epoch: Epoch): Uint8Array {
  if (field.kind === 'key') return publicKeyAs(field.bytes, field.compressed)
  const signature = secp256k1.Signature.fromBytes(field.bytes, 'recovered')
  if (epoch >= 4 && signature.hasHighS()) throw new Error('the signature has a high s, which epoch 4.0 refuses')
  return signature.recoverPublicKey(digest).toBytes(field.compressed)
}

function checkSpender(spender: Spender, digests: readonly Uint8Array[], epoch: Epoch): void {
  const fields = fieldsOf(spender)
  const required = 'required' in spender ? spender.required : 1
  const signed = fields.filter((field) => field.kind === 'signature').length
  if (signed < required || (signed > required && isOrdered(spender)))
    throw new Error(`it has ${signed} signatures and needs ${required}`)
  if (epoch < 3 && !isOrdered(spender)) throw new Error('an unordered multisig needs epoch 3.0')
  const keys = fields.map((field, index) => memberKey(field, digests[index] ?? new Uint8Array(), epoch))
  if (!equalBytes(signerHash(spender.hashMode, keys, required), spender.signer))
    throw new Error('its keys did not sign this transaction')
}

function checkRole(transaction: Transaction, role: Role, epoch: Epoch): void {
  const spender = transaction[role]
  if (!spender) return
  const digests = digestsFor(transaction, role)
  try {
    checkSpender(spender, digests, epoch)
  } catch (cause) {
    const address = addressOf(spender, transaction.network)
    const why = cause instanceof Error ? cause.message : String(cause)
    throw new QuoinError(
      'INVALID_SIGNATURE',
      `the ${role} ${address} has not authorised the transaction: ${why}`,
      { role, address },
      { cause },
    )
  }
}

/** Checks every signature as a node of that epoch does, and throws `INVALID_SIGNATURE` where one fails. */
export function verifyTransaction(transaction: Transaction, epoch: Epoch = LATEST_EPOCH): void {
  checkRole(transaction, 'origin', epoch)
  checkRole(transaction, 'sponsor', epoch)
}
