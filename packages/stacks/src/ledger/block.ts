import { sha512_256 } from '@noble/hashes/sha2.js'
import type { BlockRef } from '@quoin/core/adapter'
import type { Version } from '@quoin/core/engine'
import { ByteWriter, fromHex, toHex } from '@quoin/serialization'
import { type Epoch, writeValue } from '@quoin/serialization/clarity/internal'
import type { Receipt } from './receipt.js'

/** What is known of a block from the moment it is opened. Times are in seconds since 1970. */
export interface Header {
  readonly parent: Block | undefined
  readonly height: number
  readonly tenureHeight: number
  readonly burnHeight: number
  readonly epoch: Epoch
  readonly time: number
  readonly burnTime: number
  /** Tells a block from the one that it replaced in a reorganisation, if both are empty. */
  readonly fork: number
  /** How many transactions the earlier blocks hold. */
  readonly transactionsBefore: number
  /** The state at the end of the parent, for as long as the ledger keeps it. */
  before: Version | undefined
}

/** A finished block. Its id is hashed when first read. */
export class Block implements BlockRef {
  readonly header: Header
  readonly receipts: readonly Receipt[]
  #hashes: { readonly header: Uint8Array; readonly index: Uint8Array } | undefined

  constructor(header: Header, receipts: readonly Receipt[]) {
    this.header = header
    this.receipts = receipts
  }

  get height(): number {
    return this.header.height
  }

  get headerHash(): Uint8Array {
    return this.#hashed().header
  }

  /** The index block hash, which `at-block` and a node's `tip` take. */
  get indexHash(): Uint8Array {
    return this.#hashed().index
  }

  get id(): string {
    return `0x${toHex(this.indexHash)}`
  }

  #hashed() {
    // Oldest first, in a loop: the chain may be a million blocks deep.
    const unhashed: Block[] = []
    for (let block = this.header.parent; block && !block.#hashes; block = block.header.parent) unhashed.push(block)
    for (const block of unhashed.reverse()) block.#hashes = block.#hash()
    this.#hashes ??= this.#hash()
    return this.#hashes
  }

  #hash() {
    const { parent, height, time, fork, burnHeight } = this.header
    const content = new ByteWriter().u32(height).u64(BigInt(time)).u32(fork)
    if (parent) content.bytes(parent.indexHash)
    for (const { txId, events } of this.receipts) {
      content.bytes(fromHex(txId))
      // In place of a state root. After `setState`, the same transaction may print otherwise, and subscribers must see it.
      for (const event of events) if (event.kind === 'print') writeValue(content, event.value)
    }
    const header = sha512_256(content.finish())
    return { header, index: sha512_256(new ByteWriter().bytes(header).bytes(consensusHash(burnHeight)).finish()) }
  }
}

/** No Bitcoin chain stands behind a devnet. Its burn blocks get the hashes that they have on Clarinet's simnet. */
function burnBytes(burnHeight: number, tag: number): Uint8Array {
  return sha512_256(new ByteWriter().u32(burnHeight).finish()).fill(tag, 0, 1)
}

export const burnHeaderHash = (burnHeight: number): Uint8Array => burnBytes(burnHeight, 2)
export const consensusHash = (burnHeight: number): Uint8Array => burnBytes(burnHeight, 3).slice(0, 20)
export const vrfSeed = (burnHeight: number): Uint8Array => burnBytes(burnHeight, 4)
