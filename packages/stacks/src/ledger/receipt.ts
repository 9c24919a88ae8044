import type { RawEvent } from '@quoin/core/adapter'
import { type ClarityValue, errValue, NONE, okValue, TRUE } from '@quoin/serialization/clarity/internal'
import { transactionId } from '../client/transaction/encode.js'
import type { Transaction } from '../client/transaction/types.js'
import type { Cost } from '../costs/index.js'
import { nameIn } from '../project/ids.js'
import type { Execution } from '../vm/index.js'
import type { ChainEvent, Print } from '../vm/records.js'
import type { Block } from './block.js'

/** A transaction with the accounts that act in it. One made in the process has blank signatures. */
export interface Submission {
  readonly transaction: Transaction
  readonly sender: string
  readonly sponsor: string | undefined
}

export const feeOf = ({ sponsor, origin }: Transaction): bigint => (sponsor ?? origin).fee

/** What a transaction did. Its id is hashed when first read. */
export class Receipt implements Submission {
  readonly transaction: Transaction
  readonly sender: string
  readonly sponsor: string | undefined
  /** What ran, whether or not post-conditions then undid it. */
  readonly execution: Execution
  /** Why its post-conditions aborted it. */
  readonly violation: string | undefined
  /** Absent until its block is finished, and for good where no block may hold it. */
  block: Block | undefined = undefined
  #txId: string | undefined = undefined

  constructor({ transaction, sender, sponsor }: Submission, execution: Execution, violation: string | undefined) {
    this.transaction = transaction
    this.sender = sender
    this.sponsor = sponsor
    this.execution = execution
    this.violation = violation
  }

  get txId(): string {
    this.#txId ??= transactionId(this.transaction)
    return this.#txId
  }

  /** As an indexer reports it. */
  get status(): 'success' | 'abort_by_response' | 'abort_by_post_condition' {
    if (this.violation !== undefined) return 'abort_by_post_condition'
    return this.execution.status === 'success' ? 'success' : 'abort_by_response'
  }

  /** As a node reports it: `(err none)` for a halt, `(ok true)` for a deploy. */
  get result(): ClarityValue {
    if (this.execution.status === 'halt') return errValue(NONE)
    return this.transaction.payload.kind === 'deploy' ? okValue(TRUE) : this.execution.value
  }

  /** None unless it succeeded. */
  get events(): readonly ChainEvent[] {
    return this.status === 'success' ? this.execution.events : []
  }

  get cost(): Cost {
    return this.execution.cost
  }

  get fee(): bigint {
    return feeOf(this.transaction)
  }
}

/** A `print`, as clients get it. */
export class PrintEvent implements RawEvent {
  readonly receipt: Receipt
  readonly index: number
  readonly #print: Print

  constructor(receipt: Receipt, print: Print, index: number) {
    this.receipt = receipt
    this.#print = print
    this.index = index
  }

  get address(): string {
    return this.#print.contract
  }

  get payload(): ClarityValue {
    return this.#print.value
  }

  get origin(): string | undefined {
    return this.#print.origin
  }

  get codeId(): string {
    return nameIn(this.address)
  }

  get txId(): string {
    return this.receipt.txId
  }

  /** A simulated transaction is in no block. */
  get block(): RawEvent['block'] {
    return this.receipt.block ?? { id: '', height: 0 }
  }
}

export function printsOf(receipt: Receipt): PrintEvent[] {
  const prints: PrintEvent[] = []
  receipt.events.forEach((event, index) => {
    if (event.kind === 'print') prints.push(new PrintEvent(receipt, event, index))
  })
  return prints
}
