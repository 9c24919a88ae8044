import { Table } from '@quoin/core/engine'
import { QuoinError } from '@quoin/serialization'
import { encodeTransaction, transactionId } from '../client/transaction/encode.js'
import { addressOf } from '../client/transaction/spender.js'
import type { Transaction } from '../client/transaction/types.js'
import { verifyTransaction } from '../client/transaction/verify.js'
import { admit, checkGuardEpoch, invalid, NONCES_AHEAD } from './admission.js'
import { isMinable, type StacksLedger } from './ledger.js'
import { feeOf, type Submission } from './receipt.js'
import { Rejection } from './rejection.js'

/** A signed transaction that no block holds. The statuses are an indexer's. */
export interface Unconfirmed extends Submission {
  readonly txId: string
  readonly size: number
  readonly status:
    | 'pending'
    | 'dropped_replace_by_fee'
    | 'dropped_too_expensive'
    | 'dropped_problematic'
    | 'dropped_stale_garbage_collect'
  readonly replacedBy?: string
}

/** Each nonce that a transaction takes, as an account and a number. */
function noncesOf({ transaction, sender, sponsor }: Submission): (readonly [string, bigint])[] {
  const paying = sponsor !== undefined && transaction.sponsor ? [[sponsor, transaction.sponsor.nonce] as const] : []
  return [[sender, transaction.origin.nonce], ...paying]
}

/** Where signed transactions arrive. Each is mined in a block of its own, as soon as its nonces are next. */
export class Mempool {
  readonly #ledger: StacksLedger
  readonly #pending: Table<string, Unconfirmed>
  readonly #dropped: Table<string, Unconfirmed>

  constructor(ledger: StacksLedger) {
    this.#ledger = ledger
    this.#pending = new Table(ledger.chain.journal)
    this.#dropped = new Table(ledger.chain.journal)
  }

  /** A pending or dropped transaction. Confirmed ones are the blocks'. */
  get(txId: string): Unconfirmed | undefined {
    return this.#pending.get(txId) ?? this.#dropped.get(txId)
  }

  /** In the order of their ids. */
  get pending(): Unconfirmed[] {
    return Array.from(this.#pending.entries(), ([, entry]) => entry).sort((a, b) => (a.txId < b.txId ? -1 : 1))
  }

  /** The nonces that an account has in pending transactions, as origin or sponsor, lowest first. */
  pendingNonces(principal: string): bigint[] {
    const nonces = this.pending.flatMap(noncesOf).flatMap(([account, nonce]) => (account === principal ? [nonce] : []))
    return [...new Set(nonces)].sort((a, b) => Number(a - b))
  }

  /** Verifies a transaction in full, takes it and mines what is ready. Returns its id, or throws a `Rejection`. */
  submit(transaction: Transaction): string {
    const { chain } = this.#ledger
    const txId = transactionId(transaction)
    if (this.#pending.has(txId)) return txId
    this.#verify(transaction)
    const entry: Unconfirmed = {
      txId,
      transaction,
      sender: addressOf(transaction.origin, chain.network),
      sponsor: transaction.sponsor && addressOf(transaction.sponsor, chain.network),
      size: encodeTransaction(transaction).length,
      status: 'pending',
    }
    admit(chain, entry, { size: entry.size, ahead: NONCES_AHEAD })
    this.#replaceRivals(entry)
    this.#dropped.delete(txId)
    this.#pending.set(txId, entry)
    this.mineReady()
    return txId
  }

  /** Mines each pending transaction whose nonces are next, and drops those that have been overtaken. */
  mineReady(): void {
    const { accounts } = this.#ledger.chain
    const isDue = (entry: Unconfirmed) =>
      noncesOf(entry).every(([account, nonce]) => nonce <= accounts.get(account).nonce)
    for (let entry = this.pending.find(isDue); entry; entry = this.pending.find(isDue)) {
      this.#pending.delete(entry.txId)
      const status = this.#mine(entry)
      if (status) this.#dropped.set(entry.txId, { ...entry, status })
    }
  }

  #verify(transaction: Transaction): void {
    const { chain } = this.#ledger
    const { mainnet, chainId } = transaction.network
    if (mainnet !== chain.mainnet) {
      throw new Rejection('BadTransactionVersion', `it is ${mainnet ? '' : 'not '}a mainnet transaction`)
    }
    try {
      // A mempool refuses a high s in every epoch, but an unordered multisig only before 3.0.
      verifyTransaction(transaction, chain.epoch < 3 ? chain.epoch : 4)
    } catch (error) {
      throw error instanceof QuoinError ? invalid(error.message) : error
    }
    if (chainId !== chain.chainId) throw invalid(`its chain id is ${chainId}, not ${chain.chainId}`)
    checkGuardEpoch(chain, transaction)
  }

  #replaceRivals(entry: Unconfirmed): void {
    const taken = noncesOf(entry).map(String)
    const rivals = this.pending.filter((other) => noncesOf(other).some((nonce) => taken.includes(String(nonce))))
    const dearer = rivals.find(({ transaction }) => feeOf(transaction) >= feeOf(entry.transaction))
    if (dearer) {
      throw new Rejection('ConflictingNonceInMempool', `${dearer.txId} has the same nonce, and a fee that is no lower`)
    }
    for (const rival of rivals) {
      this.#pending.delete(rival.txId)
      this.#dropped.set(rival.txId, { ...rival, status: 'dropped_replace_by_fee', replacedBy: entry.txId })
    }
  }

  /** Says why, if it cannot be mined. */
  #mine(entry: Unconfirmed): Unconfirmed['status'] | undefined {
    const { payload, postConditions } = entry.transaction
    // A mempool takes a transfer with post-conditions, which no block may then hold.
    if (payload.kind === 'transfer' && postConditions.length > 0) return 'dropped_problematic'
    try {
      admit(this.#ledger.chain, entry, { size: entry.size, ahead: 0n })
    } catch (error) {
      if (error instanceof Rejection) return 'dropped_stale_garbage_collect'
      throw error
    }
    this.#ledger.mine(0)
    const { execution } = this.#ledger.execute(entry)
    this.#ledger.mine(0)
    if (execution.status !== 'halt' || isMinable(execution)) return undefined
    return execution.halt.reason === 'CostBalanceExceeded' ? 'dropped_too_expensive' : 'dropped_problematic'
  }
}
