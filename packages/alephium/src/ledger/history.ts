import { type Journal, Log, Table } from '@quoin/core/engine'
import { fromHex, toHex } from '@quoin/serialization'
import { GROUP_COUNT, hash } from '@quoin/serialization/ralph/internal'
import { scratchWriter } from '../client/transaction/codec.js'
import type { ChainIndex } from '../client/transaction/types.js'
import { CONTRACT_CREATED, type ContractEvent, DEBUG_MESSAGE } from '../vm/index.js'
import type { Entry } from './entry.js'
import { PagedLog } from './paged-log.js'
import { firstIndex } from './sorted-list.js'

export interface OpenBlock extends ChainIndex {
  /** In milliseconds. */
  readonly timestamp: number
  /** Tells apart the blocks of a reorganisation from those they replace. */
  readonly nonce: number
  /** Without the coinbase. */
  readonly entries: readonly Entry[]
}

export interface Block extends OpenBlock {
  readonly hash: string
  /** In its own chain. */
  readonly height: number
  /** Its place among the blocks of all chains. */
  readonly sequence: number
}

export interface LoggedEvent extends ContractEvent {
  readonly txId: string
  readonly block: Block
  /** Its place among the events of its transaction. */
  readonly position: number
  readonly page: number
}

/** All sixteen, in the node's order. */
export function allChains(): ChainIndex[] {
  return Array.from({ length: GROUP_COUNT ** 2 }, (_, index) => chainAt(index))
}

const chainAt = (index: number): ChainIndex => ({ from: Math.floor(index / GROUP_COUNT), to: index % GROUP_COUNT })
const indexOfChain = ({ from, to }: ChainIndex): number => from * GROUP_COUNT + to

/** A block's hash ends in the number of its chain. */
export const chainOfHash = (blockHash: string): ChainIndex => chainAt(Number.parseInt(blockHash.slice(-1), 16))

/** There is no proof of work: the hash covers the block and the one mined before it, and is then made to fit. */
function hashOf(block: OpenBlock, previous: Block | undefined): string {
  const writer = scratchWriter()
    .bytes(fromHex(previous?.hash ?? ''))
    .u64(BigInt(block.timestamp))
  writer.u32(block.nonce).u8(indexOfChain(block))
  for (const entry of block.entries) writer.bytes(fromHex(entry.id))
  const digest = hash(writer.finish())
  digest[31] = ((digest[31] ?? 0) & 0xf0) | indexOfChain(block)
  return toHex(digest)
}

/** The confirmed blocks, and what is looked up in them. */
export class History {
  /** By emitter. Debug messages are left out, though they count for pages. */
  readonly events: PagedLog<LoggedEvent>
  /** By parent. Map entries are sub-contracts too. */
  readonly subContracts: PagedLog<{ readonly id: string; readonly page: number }>
  readonly #parents: Table<string, string>
  readonly #blocks: Log<Block>
  readonly #chains: readonly Log<Block>[]
  readonly #byHash: Table<string, Block>
  readonly #byTransaction: Table<string, Block>

  constructor(journal: Journal) {
    this.events = new PagedLog(journal)
    this.subContracts = new PagedLog(journal)
    this.#parents = new Table(journal)
    this.#blocks = new Log(journal)
    this.#chains = allChains().map(() => new Log(journal))
    this.#byHash = new Table(journal)
    this.#byTransaction = new Table(journal)
  }

  /** A live view, in the order of mining. Timestamps never fall. */
  get blocks(): readonly Block[] {
    return this.#blocks.items
  }

  /** A live view, by height. */
  chain(chain: ChainIndex): readonly Block[] {
    return this.#chains[indexOfChain(chain)]?.items ?? []
  }

  /** The newest block of a chain, or of all. */
  tip(chain?: ChainIndex): Block {
    const block = (chain ? this.chain(chain) : this.blocks).at(-1)
    if (!block) throw new RangeError(`There is no chain from group ${chain?.from} to group ${chain?.to}`)
    return block
  }

  /** How many blocks a chain had before the given one was mined. */
  lengthBefore(chain: ChainIndex, block: Block): number {
    const blocks = this.chain(chain)
    return firstIndex(blocks.length, (index) => (blocks[index]?.sequence ?? 0) >= block.sequence)
  }

  block(blockHash: string): Block | undefined {
    return this.#byHash.get(blockHash)
  }

  /** The block that confirmed a transaction. */
  blockOf(txId: string): Block | undefined {
    return this.#byTransaction.get(txId)
  }

  parentOf(contractId: string): string | undefined {
    return this.#parents.get(contractId)
  }

  append(open: OpenBlock): Block {
    const { from, to, timestamp, nonce, entries } = open
    const blockHash = hashOf(open, this.blocks.at(-1))
    const height = this.chain(open).length
    const block = { from, to, timestamp, nonce, entries, hash: blockHash, height, sequence: this.blocks.length }
    this.#blocks.push(block)
    this.#chains[indexOfChain(block)]?.push(block)
    this.#byHash.set(block.hash, block)
    for (const entry of entries) {
      this.#byTransaction.set(entry.id, block)
      for (const [position, event] of entry.events.entries()) this.#index(event, entry.id, block, position)
    }
    return block
  }

  #index({ contractId, index, fields }: ContractEvent, txId: string, block: Block, position: number): void {
    const page = this.events.pageFor(contractId, block.hash)
    if (index === DEBUG_MESSAGE) return
    this.events.append(contractId, { contractId, index, fields, txId, block, position, page })
    if (index !== CONTRACT_CREATED) return
    const [id, parent] = fields.map((field) =>
      field.type === 'Address' && field.value.kind === 'p2c' ? toHex(field.value.contractId) : undefined,
    )
    if (id === undefined || parent === undefined) return
    this.#parents.set(id, parent)
    this.subContracts.append(parent, { id, page: this.subContracts.pageFor(parent, block.hash) })
  }
}
