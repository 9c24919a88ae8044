import type { BlockRef, Cost, Movement, RawEvent, RawReceipt } from '@quoin/core/adapter'
import { toHex } from '@quoin/serialization'
import { contractAddressOf } from '../client/addresses.js'
import type { ReceiptFields } from '../client/chain-types.js'
import { announced, CONTRACT_CREATED, CONTRACT_DESTROYED, debugMessagesOf, declaredEvents } from '../client/events.js'
import type { UnsignedTransaction } from '../client/transaction/types.js'
import type { Block } from '../ledger/index.js'
import { type ContractEvent, type Transfer, toMovement } from '../vm/index.js'

const GENESIS_BLOCKS = 16

/** In the process, heights count the blocks of all sixteen chains, so that one number orders them. */
export function blockRefOf({ hash, sequence }: Block): BlockRef {
  return { id: hash, height: Math.max(0, sequence - GENESIS_BLOCKS + 1) }
}

/** What an execution did. It holds nothing that later changes of the state could alter. */
export interface Effects {
  readonly value?: unknown
  readonly gas: number
  readonly events: readonly ContractEvent[]
  readonly transfers: readonly Transfer[]
  /** By contract id. */
  readonly codeIds: ReadonlyMap<string, string>
  /** Absent for a unit test. */
  readonly transaction?: UnsignedTransaction
  readonly sign?: ((txId: Uint8Array) => Uint8Array) | undefined
  readonly address?: string | undefined
}

/** Formats and signs only what is read. */
export class DevnetReceipt implements RawReceipt, ReceiptFields {
  readonly value: unknown
  readonly address: string | undefined
  readonly debug: readonly string[]
  /** Set when it is mined. */
  block: BlockRef | undefined
  readonly #effects: Effects

  constructor(effects: Effects) {
    this.#effects = effects
    this.value = effects.value
    this.address = effects.address
    this.debug = debugMessagesOf(effects.events)
  }

  get txId(): string {
    const { transaction } = this.#effects
    return transaction ? toHex(transaction.id) : ''
  }

  get unsignedTx(): string {
    const { transaction } = this.#effects
    return transaction ? toHex(transaction.bytes) : ''
  }

  get signature(): string | undefined {
    const { transaction, sign } = this.#effects
    return transaction && sign && toHex(sign(transaction.id))
  }

  get cost(): Cost {
    return { gas: this.#effects.gas }
  }

  get gasAmount(): number {
    return this.#effects.gas
  }

  get gasPrice(): bigint {
    return this.#effects.transaction?.gasPrice ?? 0n
  }

  get fee(): bigint {
    return this.gasPrice * BigInt(this.gasAmount)
  }

  get events(): RawEvent[] {
    const { events, codeIds } = this.#effects
    const place = { txId: this.txId, block: this.block ?? { id: '', height: 0 } }
    return declaredEvents(events, place, ({ contractId }) => ({
      address: contractAddressOf(contractId),
      codeId: codeIds.get(contractId),
    }))
  }

  get movements(): Movement[] {
    return this.#effects.transfers.map(toMovement)
  }

  get created(): string[] {
    return announced(this.#effects.events, CONTRACT_CREATED)
  }

  get destroyed(): string[] {
    return announced(this.#effects.events, CONTRACT_DESTROYED)
  }
}
