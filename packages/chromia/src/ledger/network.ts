import { sha256 } from '@noble/hashes/sha2.js'
import type { RawEvent } from '@quoin/core/adapter'
import { Cell, EventLog, Journal, Log, Table, Tracer } from '@quoin/core/engine'
import { fromHex, QuoinError } from '@quoin/serialization'
import { toUtf8 } from '@quoin/serialization/gtv'
import { toId } from '../client/addresses.js'
import type { Transaction } from '../client/transaction.js'
import { signedWith } from '../vm/blocks.js'
import type { Execution } from '../vm/machine.js'
import { checkTransaction } from './admission.js'
import { Blockchain } from './blockchain.js'
import { type Deployment, ridOf } from './deployment.js'

const GENESIS_TIME = 1_735_689_600_000
const BLOCK_INTERVAL = 1000

/** An open block has no `id` or `time` yet. */
export interface Block {
  readonly height: number
  readonly id: string
  readonly time: number
}

/** A transaction in a block. */
export interface Included {
  readonly rid: string
  readonly blockchain: string
  readonly hash: Uint8Array
  readonly bytes: Uint8Array
  readonly block: Block
  readonly steps: number
  readonly events: readonly RawEvent[]
}

/** A devnet's blockchains. They grow in step: each has every block, with its own transactions in it. */
export class Network {
  readonly journal = new Journal()
  readonly tracer = new Tracer()
  readonly events = new EventLog<RawEvent>(this.journal)
  readonly #stepLimit: number | undefined
  readonly #blocks = new Log<Block>(this.journal)
  readonly #blockchains = new Log<Blockchain>(this.journal)
  readonly #included = new Table<string, Included>(this.journal)
  readonly #pending = new Cell<readonly Included[]>(this.journal, [])
  readonly #head = new Cell<Block>(this.journal, { height: 0, id: toId(sha256(new Uint8Array())), time: GENESIS_TIME })
  /** Receipts hold this object, and so learn their block's id. */
  readonly #open = new Cell<Block | undefined>(this.journal, undefined)

  constructor(stepLimit?: number) {
    this.#stepLimit = stepLimit
    this.#blocks.push(this.head)
  }

  get head(): Block {
    return this.#head.get()
  }

  /** By height. */
  get blocks(): readonly Block[] {
    return this.#blocks.items
  }

  /** In the order in which they were started, which gives each its number. */
  get blockchains(): readonly Blockchain[] {
    return this.#blockchains.items
  }

  /** How many transactions are in blocks, the open one too. */
  get transactionCount(): number {
    return this.#included.size
  }

  find(rid: string): Blockchain | undefined {
    return this.blockchains.find((blockchain) => blockchain.rid === rid)
  }

  /** A deployment counts as a transaction with the RID of its blockchain. */
  included(rid: string): Included | undefined {
    return this.#included.get(rid)
  }

  #include(entry: Omit<Included, 'block' | 'events'>, payloads: readonly unknown[]): Included {
    const block = this.#open.get() ?? { height: this.head.height + 1, id: '', time: 0 }
    const events = payloads.map((payload, index) => ({
      address: entry.blockchain,
      payload,
      txId: entry.rid,
      block,
      index,
    }))
    const included = { ...entry, block, events }
    this.#open.set(block)
    this.#included.set(entry.rid, included)
    this.#pending.set([...this.#pending.get(), included])
    return included
  }

  /** Starts a blockchain, with an empty block for each that the others already have. */
  start(deployment: Deployment): Execution<Included> {
    const rid = ridOf(deployment)
    if (this.find(rid))
      throw new QuoinError('CONTRACT_EXISTS', `The blockchain ${rid} is already running`, { address: rid })
    const blockchain = new Blockchain(rid, deployment, this.journal, this.#stepLimit)
    const execution = blockchain.traced(this.tracer.listener, '(deploy)', (tracing) =>
      blockchain.machine.initialize(tracing),
    )
    if (execution.status === 'halt') return execution
    for (const block of this.blocks) record(blockchain, block)
    this.#blockchains.push(blockchain)
    const entry = { rid, blockchain: rid, hash: fromHex(rid), bytes: new Uint8Array(), steps: execution.cost.steps }
    return { ...execution, value: this.#include(entry, []) }
  }

  /** Runs a transaction whose signatures the caller vouches for. One that fails enters no block. */
  transact(blockchain: Blockchain, transaction: Transaction): Execution<Included> & { readonly rid: string } {
    const signed = signedWith(transaction, blockchain.settings.merkleVersion, () => transaction.signatures)
    checkTransaction(blockchain, transaction, signed.bytes)
    const rid = toId(signed.rid)
    const block = { height: BigInt(this.head.height + 1), lastBlockTime: BigInt(this.head.time) }
    const several = transaction.operations.filter(({ name }) => blockchain.app.operations.has(name)).length > 1
    const execution = blockchain.traced(this.tracer.listener, several ? '(transaction)' : undefined, (tracing) =>
      blockchain.machine.runTransaction(signed, block, tracing),
    )
    if (execution.status === 'halt') return { ...execution, rid }
    const entry = {
      hash: signed.hash,
      bytes: signed.bytes,
      rid,
      blockchain: blockchain.rid,
      steps: execution.cost.steps,
    }
    return { ...execution, rid, value: this.#include(entry, execution.value) }
  }

  /** Seals the open block, `delay` milliseconds after the last. */
  mine(delay = BLOCK_INTERVAL): void {
    const { head } = this
    const pending = this.#pending.get()
    const time = head.time + Math.max(1, delay)
    const id = toId(sha256(toUtf8([head.id, time, ...pending.map(({ rid }) => rid)].join())))
    const block = { height: head.height + 1, id, time }
    // A simulation seals the open block too, so only receipts keep that object. The state gets one that never changes.
    Object.assign(this.#open.get() ?? {}, block)
    for (const blockchain of this.blockchains) record(blockchain, block)
    for (const included of pending) {
      const events = included.events.map((event) => ({ ...event, block }))
      this.#included.set(included.rid, { ...included, block, events })
      for (const event of events) this.events.append(event.address, event)
    }
    this.#blocks.push(block)
    this.#head.set(block)
    this.#open.set(undefined)
    this.#pending.set([])
  }
}

function record({ machine }: Blockchain, { height, id, time }: Block): void {
  machine.sealBlock({ height: BigInt(height), rid: fromHex(id), timestamp: BigInt(time) })
}
