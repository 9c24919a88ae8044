import { Cell, Journal, Table, type Version } from '@quoin/core/engine'
import { fromHex, QuoinError } from '@quoin/serialization'
import { groupOf } from '@quoin/serialization/ralph/internal'
import { outputKey } from '../client/transaction/codec.js'
import type { AssetOutput, ChainIndex, UnsignedTransaction } from '../client/transaction/types.js'
import type { BlockEnvironment, Inspector } from '../vm/index.js'
import { withMessage } from './assets.js'
import { Contracts } from './contracts.js'
import { createEntry, type DeferredSignatures, type Entry } from './entry.js'
import { GENESIS_TIME, genesisTransactions } from './genesis.js'
import { allChains, type Block, History, type OpenBlock } from './history.js'
import { MAX_GAS_PER_BLOCK, NETWORK_ID } from './limits.js'
import { UtxoSet } from './utxos.js'
import { type Validated, validate, validChain } from './validation.js'

/** Where a devnet's own clock starts: 1 August 2025, after the Danube upgrade. */
const START_TIME = 1_754_006_400_000
/** The network's target for each chain. */
const BLOCK_TIME = 8000
/** For how many blocks the state is kept, for reads at a block and for reorganisations. */
const KEPT_BLOCKS = 1024

const FIRST_CHAIN: ChainIndex = { from: 0, to: 0 }

export interface Submission {
  readonly transaction: UnsignedTransaction
  /** Signatures are verified in full. A function vouches for the sender instead, and is called only to show them. */
  readonly signatures: readonly Uint8Array[] | DeferredSignatures
  readonly inspector?: Inspector | undefined
}

export interface Accepted extends Validated {
  readonly entry: Entry
}

interface PendingBlock extends OpenBlock {
  readonly gas: number
}

/** The state that one call of `mine` left, and the last block that it confirmed. */
interface Round {
  readonly version: Version
  readonly last: Block
}

class Environment implements BlockEnvironment {
  readonly networkId = NETWORK_ID
  readonly group: number
  readonly timestamp: number
  readonly #parent: Block

  constructor(group: number, timestamp: number, parent: Block) {
    this.group = group
    this.timestamp = timestamp
    this.#parent = parent
  }

  get hash(): Uint8Array {
    return fromHex(this.#parent.hash)
  }
}

/**
 * Alephium's sixteen chains, with one miner and so no forks. A transaction takes effect when it is submitted, and
 * `mine` confirms it. All state is in the journal. Mining takes a snapshot, so no checkpoint outlives it.
 */
export class BlockFlow {
  readonly journal: Journal
  readonly utxos: UtxoSet
  readonly contracts: Contracts
  readonly history: History
  /** The time outside, in milliseconds. Without it, blocks are eight seconds apart and every run is the same. */
  clock: (() => number) | undefined
  readonly #pending: Cell<readonly PendingBlock[]>
  /** How far `advanceTime` has put the chain ahead of the clock. */
  readonly #lead: Cell<number>
  readonly #serial: Cell<number>
  readonly #orphans: Table<string, true>
  readonly #rounds = new WeakMap<Block, Round>()

  constructor(journal = new Journal()) {
    this.journal = journal
    this.utxos = new UtxoSet(journal)
    this.contracts = new Contracts(journal)
    this.history = new History(journal)
    this.#lead = new Cell(journal, 0)
    this.#serial = new Cell(journal, 0)
    this.#orphans = new Table(journal)
    const transactions = genesisTransactions()
    const genesis = allChains().map((chain): PendingBlock => {
      const transaction = chain.from === chain.to ? transactions[chain.from] : undefined
      if (transaction) this.#addOutputs(transaction, transaction.fixedOutputs, chain.from, GENESIS_TIME)
      return {
        ...chain,
        timestamp: GENESIS_TIME,
        nonce: 0,
        gas: 0,
        entries: transaction ? [createEntry(transaction, [])] : [],
      }
    })
    this.#pending = new Cell<readonly PendingBlock[]>(journal, genesis)
    this.mine()
  }

  /** The blocks that `mine` will confirm. */
  get pending(): readonly OpenBlock[] {
    return this.#pending.get()
  }

  /** The time of the block that is being built. */
  now(): number {
    const building = this.pending.at(-1)
    if (building) return building.timestamp
    const newest = Math.max(this.history.tip().timestamp, START_TIME)
    return this.clock ? Math.max(this.clock() + this.#lead.get(), newest + 1) : newest + BLOCK_TIME
  }

  /** Numbers the outputs that no transaction made. */
  nextSerial(): number {
    this.#serial.set(this.#serial.get() + 1)
    return this.#serial.get()
  }

  /** What a script sees of the block that is being built. Its hash is not known yet, so its parent's stands in. */
  environment(group: number, timestamp = this.now()): BlockEnvironment {
    return new Environment(group, timestamp, this.history.tip({ from: group, to: group }))
  }

  /** Validates a transaction and applies it, or throws `TRANSACTION_REJECTED` and changes nothing. */
  submit({ transaction, signatures, inspector }: Submission): Accepted {
    const chain = validChain(transaction)
    const { earlier, block } = this.#blockFor(chain, transaction.gasAmount)
    const { spent, outcome } = validate({
      transaction,
      chain,
      signatures: typeof signatures === 'function' ? undefined : signatures,
      utxos: this.utxos,
      world: this.contracts.world(chain.from),
      block: this.environment(chain.from, block.timestamp),
      inspector,
    })
    const entry = createEntry(transaction, signatures, outcome)
    const generated = (outcome?.generatedOutputs ?? []).map((output) => withMessage(output))
    for (const utxo of spent) this.utxos.spend(utxo)
    this.#addOutputs(transaction, [...transaction.fixedOutputs, ...generated], chain.from, block.timestamp)
    for (const [id, state] of outcome?.changes ?? []) this.contracts.set(id, state)
    this.#pending.set([
      ...earlier,
      { ...block, gas: block.gas + transaction.gasAmount, entries: block.entries.concat(entry) },
    ])
    return { entry, spent, outcome }
  }

  /** Confirms what was submitted. With nothing to confirm, mines one empty block on the given chain. */
  mine(chain = FIRST_CHAIN): readonly Block[] {
    const last = this.pending.at(-1)
    if (!last) this.#openEmpty(chain)
    // As on the official devnet, a block of the sender's own chain follows a payment to another group and settles it.
    else if (last.from !== last.to) this.#openEmpty({ from: last.from, to: last.from })
    return this.#confirm()
  }

  /** Confirms what was submitted, then mines a block that is at least this much later than the newest one. */
  advanceTime(milliseconds: number): void {
    if (this.pending.length > 0) this.mine()
    const earliest = Math.max(this.history.tip().timestamp, START_TIME) + milliseconds
    if (this.clock) this.#lead.set(this.#lead.get() + milliseconds)
    this.#openEmpty(FIRST_CHAIN, 0, Math.max(earliest, this.now()))
    this.#confirm()
  }

  /**
   * Replaces the newest `depth` blocks by empty ones on the same chains, and adds one more. Blocks that were confirmed
   * together are replaced together. Their transactions are dropped, and so is whatever is pending.
   */
  reorg(depth: number): void {
    const { blocks } = this.history
    let kept = blocks.at(-1 - depth)
    while (kept && this.#rounds.get(kept)?.last !== kept) kept = blocks[kept.sequence - 1]
    const round = kept && this.#rounds.get(kept)
    if (!round) {
      const message = `A reorganisation of ${depth} blocks passes the genesis, or the ${KEPT_BLOCKS} blocks that are kept`
      throw new QuoinError('INVALID_OPTION', message, { depth })
    }
    const replaced = blocks.slice(round.last.sequence + 1)
    const nonce = Number.parseInt(this.history.tip().hash.slice(0, 8), 16)
    this.journal.restore(round.version)
    for (const block of replaced) this.#orphans.set(block.hash, true)
    for (const chain of [...replaced, replaced.at(-1) ?? FIRST_CHAIN]) {
      this.#openEmpty(chain, nonce)
      this.#confirm()
    }
  }

  /** Whether a reorganisation replaced a block. */
  isOrphan(blockHash: string): boolean {
    return this.#orphans.has(blockHash)
  }

  /** Runs `read` on the state of a block's group as the block left it. */
  at<T>(block: Block, read: () => T): T {
    const isCurrent = block.from === block.to && block === this.history.tip(block) && this.pending.length === 0
    if (isCurrent) return read()
    const round = this.#rounds.get(block)
    if (round) return this.journal.visit(round.version, read)
    const message = `The state at block ${block.hash} is gone: it is kept for the newest ${KEPT_BLOCKS} blocks`
    throw new QuoinError('UNSUPPORTED', message, { feature: 'state at an old block' })
  }

  #emptyBlock({ from, to }: ChainIndex, nonce = 0, timestamp = this.now()): PendingBlock {
    // Timestamps must rise along a chain.
    return { from, to, timestamp: timestamp + Math.sign(this.pending.length), nonce, gas: 0, entries: [] }
  }

  #openEmpty(chain: ChainIndex, nonce?: number, timestamp?: number): void {
    this.#pending.set([...this.#pending.get(), this.#emptyBlock(chain, nonce, timestamp)])
  }

  #blockFor(chain: ChainIndex, gas: number): { earlier: readonly PendingBlock[]; block: PendingBlock } {
    const pending = this.#pending.get()
    const last = pending.at(-1)
    const fits = last?.from === chain.from && last.to === chain.to && last.gas + gas <= MAX_GAS_PER_BLOCK
    return fits ? { earlier: pending.slice(0, -1), block: last } : { earlier: pending, block: this.#emptyBlock(chain) }
  }

  #addOutputs(transaction: UnsignedTransaction, outputs: readonly AssetOutput[], from: number, time: number): void {
    for (const [index, { amount, tokens, lockupScript, lockTime, message }] of outputs.entries()) {
      if (lockupScript.kind === 'p2c') continue
      const group = groupOf(lockupScript)
      this.utxos.add({
        amount,
        tokens,
        lockupScript,
        // The chain raises a lock time to its block's time, which relative locks count from.
        lockTime: lockTime < time ? BigInt(time) : lockTime,
        message,
        key: outputKey(transaction.id, index),
        arrivedAt: group === from ? undefined : this.history.tip({ from: group, to: group }).height,
      })
    }
  }

  #confirm(): readonly Block[] {
    const { history } = this
    const blocks = this.pending.map((block) => history.append(block))
    this.#pending.set([])
    const round = { version: this.journal.snapshot(), last: history.tip() }
    for (const block of blocks) {
      if (block === history.tip(block)) this.#rounds.set(block, round)
      const forgotten = history.blocks[block.sequence - KEPT_BLOCKS]
      if (forgotten) this.#rounds.delete(forgotten)
    }
    return blocks
  }
}
