import type { AbiType, BlockRef, Failure, RawEvent, RawReceipt } from '@quoin/core/adapter'
import type { Halt } from '@quoin/core/engine'
import { allowancesFor } from '../client/allow.js'
import type { ReceiptFields, StacksMovement } from '../client/chain-types.js'
import { clientMovement, describeClarity, fromClarity } from '../client/convert.js'
import type { Cost } from '../costs/index.js'
import { isMinable } from '../ledger/ledger.js'
import { printsOf, type Receipt } from '../ledger/receipt.js'
import { allowSource } from './allow-source.js'

export const haltFailure = ({ reason, message }: Pick<Halt, 'reason' | 'message'>): Failure => ({
  kind: 'halt',
  reason,
  message,
})

/** A ledger's receipt in client values, each converted when it is read. */
export class ClientReceipt implements RawReceipt, ReceiptFields {
  readonly address: string | undefined
  readonly failure: Failure | undefined
  readonly #receipt: Receipt
  readonly #output: AbiType | undefined
  readonly #height: number

  /** `output` is what the called function returns; `address` is the contract that a deploy makes. */
  constructor(receipt: Receipt, height: number, output: AbiType | undefined, address: string | undefined) {
    this.#receipt = receipt
    this.#output = output
    this.#height = height
    this.address = address
    this.failure = this.#failure()
  }

  get txId(): string {
    return this.#receipt.txId
  }

  /** A transaction that waits to be mined knows its height, and its block's id only once that is finished. */
  get block(): BlockRef | undefined {
    const receipt = this.#receipt
    if (!isMinable(receipt.execution)) return undefined
    return {
      height: this.#height,
      get id() {
        return receipt.block?.id ?? ''
      },
    }
  }

  get value(): unknown {
    const { execution, result } = this.#receipt
    if (execution.status === 'halt') return undefined
    return this.#output ? fromClarity(this.#output, result) : describeClarity(result)
  }

  get cost(): Cost {
    return this.#receipt.cost
  }

  get fee(): bigint {
    return isMinable(this.#receipt.execution) ? this.#receipt.fee : 0n
  }

  get events(): readonly RawEvent[] {
    return printsOf(this.#receipt)
  }

  get movements(): readonly StacksMovement[] {
    if (this.failure) return []
    return this.#receipt.execution.movements.map(clientMovement)
  }

  get locks(): ReceiptFields['locks'] {
    return this.#receipt.events.flatMap((event) =>
      event.kind === 'lock' ? { address: event.account, amount: event.amount } : [],
    )
  }

  get poxActions(): readonly string[] {
    return this.failure ? [] : [...this.#receipt.execution.poxActors]
  }

  #failure(): Failure | undefined {
    const { execution, violation } = this.#receipt
    if (execution.status === 'halt') return haltFailure(execution.halt)
    // An error also breaks the post-conditions that needed a movement, but the error is the cause.
    if (execution.status === 'revert') return { kind: 'revert', error: Object(this.value).error }
    if (violation === undefined) return undefined
    const locks = Array.from(execution.stacked, ([address, amount]) => ({ address, amount }))
    const allow = allowancesFor({ movements: execution.movements, locks, poxActions: [...execution.poxActors] })
    return { kind: 'guard', message: violation, allow, allowSource: allowSource(allow) }
  }
}
