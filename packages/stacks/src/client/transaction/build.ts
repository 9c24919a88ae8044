import { invalidTransaction } from './rules.js'
import { blankSpender } from './spender.js'
import type { Network, Payload, PostCondition, PostConditionMode, Spender, Transaction } from './types.js'

export interface TransactionFields {
  readonly network: Network
  /** From `singleSpender` or `multiSpender`. */
  readonly origin: Spender
  readonly nonce: bigint
  /** In micro-STX. A sponsored transaction needs none. */
  readonly fee?: bigint
  /** Leaves the fee to whoever later calls `withSponsor`. */
  readonly sponsored?: boolean
  /** `deny` unless given. */
  readonly postConditionMode?: PostConditionMode
  readonly postConditions?: readonly PostCondition[]
  readonly payload: Payload
}

/** A transaction that is ready for `signTransaction`. */
export function buildTransaction(fields: TransactionFields): Transaction {
  return {
    network: fields.network,
    origin: { ...fields.origin, nonce: fields.nonce, fee: fields.fee ?? 0n },
    ...(fields.sponsored && { sponsor: blankSpender() }),
    anchorMode: 'any',
    postConditionMode: fields.postConditionMode ?? 'deny',
    postConditions: fields.postConditions ?? [],
    payload: fields.payload,
  }
}

/** Names the sponsor of a transaction that its origin has signed. The sponsor signs next. */
export function withSponsor(
  transaction: Transaction,
  sponsor: Spender,
  terms: { readonly nonce: bigint; readonly fee: bigint },
): Transaction {
  if (!transaction.sponsor) throw invalidTransaction('the transaction was not built as sponsored')
  return { ...transaction, sponsor: { ...sponsor, nonce: terms.nonce, fee: terms.fee } }
}
