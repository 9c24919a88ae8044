import { Cell, type Journal, Log, type Version } from '@quoin/core/engine'
import { QuoinError } from '@quoin/serialization'
import type { Epoch } from '@quoin/serialization/clarity/internal'
import { Block, type Header } from './block.js'
import type { Receipt } from './receipt.js'

export const BURN_BLOCK_SECONDS = 600
const BLOCK_SECONDS = 10

/** How many blocks back the state can be read or a reorganisation reach. Where `at-block` exists, there is no limit. */
export const STATES_KEPT = 1024

export interface Opening {
  /** How many burn blocks have passed. One or more start a tenure, as every block does before epoch 3.0. */
  readonly burnBlocks?: number
  /** The least time since the block before. */
  readonly seconds?: number
  readonly fork?: number
}

/** The chain of blocks, whose newest may still be open. */
export class Blocks {
  readonly #journal: Journal
  readonly #finished: Log<Block>
  readonly #tip: Cell<Header>
  /** Every transaction on the chain, those of the open block last. */
  readonly #receipts: Log<Receipt>
  /** Ids are indexed on demand and outside the journal, so an entry may be of a block that is no longer on the chain. */
  readonly #indexed: Block[] = []
  readonly #byId = new Map<string, Block>()
  readonly #byTxId = new Map<string, readonly [Block, Receipt]>()

  constructor(journal: Journal, epoch: Epoch, burnTime: number) {
    const heights = { height: 0, tenureHeight: 0, burnHeight: 0, fork: 0, transactionsBefore: 0 }
    const header = { parent: undefined, ...heights, epoch, time: burnTime + BLOCK_SECONDS, burnTime, before: undefined }
    this.#journal = journal
    this.#finished = new Log(journal)
    this.#receipts = new Log(journal)
    this.#tip = new Cell<Header>(journal, header)
    this.seal()
  }

  /** The block that code runs in: the open one, or else the newest. */
  get tip(): Header {
    return this.#tip.get()
  }

  get isOpen(): boolean {
    return this.tip.height === this.#finished.items.length
  }

  /** The tip's last transaction. */
  get latest(): Receipt | undefined {
    const { items } = this.#receipts
    return items.length > this.tip.transactionsBefore ? items.at(-1) : undefined
  }

  /** The newest finished block. */
  get head(): Block {
    return this.at(this.#finished.items.length - 1)
  }

  at(height: number): Block {
    const block = this.#finished.items[height]
    if (!block) throw new QuoinError('UNKNOWN_BLOCK', `There is no block at height ${height}`, { height })
    return block
  }

  /** Finishes the open block, if there is one, and opens the next. */
  open(epoch: Epoch, { burnBlocks = 0, seconds = BLOCK_SECONDS, fork }: Opening = {}): void {
    if (this.isOpen) this.seal()
    const parent = this.head
    const last = parent.header
    const burned = epoch < 3 ? Math.max(1, burnBlocks) : burnBlocks
    const due = last.burnTime + burned * BURN_BLOCK_SECONDS
    const burnTime =
      burned === 0 ? last.burnTime : Math.max(due, last.time + Math.max(BLOCK_SECONDS, seconds - BLOCK_SECONDS))
    const header: Header = {
      parent,
      height: last.height + 1,
      tenureHeight: last.tenureHeight + Math.min(1, burned),
      burnHeight: last.burnHeight + burned,
      epoch,
      time: burned === 0 ? last.time + seconds : burnTime + BLOCK_SECONDS,
      burnTime,
      fork: fork ?? last.fork,
      transactionsBefore: this.#receipts.items.length,
      before: this.#journal.snapshot(),
    }
    this.#tip.set(header)
    const old = this.#finished.items[header.height - STATES_KEPT - 1]
    if (old && old.header.epoch >= 3.4) old.header.before = undefined
  }

  add(receipt: Receipt): void {
    this.#receipts.push(receipt)
  }

  seal(): Block {
    const { tip } = this
    const block = new Block(tip, this.#receipts.items.slice(tip.transactionsBefore))
    for (const receipt of block.receipts) receipt.block = block
    this.#finished.push(block)
    return block
  }

  /** The state at the end of a block below the tip. */
  stateAfter(height: number): Version {
    const { before } = height + 1 === this.tip.height ? this.tip : this.at(height + 1).header
    if (before) return before
    const message = `The state of block ${height} is gone: a devnet keeps that of its newest ${STATES_KEPT} blocks`
    throw new QuoinError('STATE_PRUNED', message, { height })
  }

  /** The height of a tenure's first block. */
  tenureStart(tenureHeight: number): number | undefined {
    if (tenureHeight > this.tip.tenureHeight) return undefined
    let low = 0
    let high = this.tip.height
    while (low < high) {
      const middle = (low + high) >>> 1
      if (this.at(middle).header.tenureHeight < tenureHeight) low = middle + 1
      else high = middle
    }
    return low
  }

  /** `id` is in lower case, with `0x`. */
  byId(id: string): Block | undefined {
    this.#index()
    const block = this.#byId.get(id)
    return block && this.#isCanonical(block) ? block : undefined
  }

  /** A confirmed transaction. `txId` is in lower case, with `0x`. */
  receipt(txId: string): Receipt | undefined {
    this.#index()
    const found = this.#byTxId.get(txId)
    return found && this.#isCanonical(found[0]) ? found[1] : undefined
  }

  #isCanonical(block: Block): boolean {
    return this.#finished.items[block.height] === block
  }

  #index(): void {
    let from = Math.min(this.#indexed.length, this.#finished.items.length)
    while (from > 0 && this.#indexed[from - 1] !== this.at(from - 1)) from--
    if (from === this.#finished.items.length) return
    for (const stale of this.#indexed.splice(from)) {
      this.#byId.delete(stale.id)
      for (const { txId } of stale.receipts) this.#byTxId.delete(txId)
    }
    for (const block of this.#finished.items.slice(from)) {
      this.#indexed.push(block)
      this.#byId.set(block.id, block)
      for (const receipt of block.receipts) this.#byTxId.set(receipt.txId, [block, receipt])
    }
  }
}
