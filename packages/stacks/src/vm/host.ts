import type { ClarityValue, Epoch } from '@quoin/serialization/clarity/internal'
import type { Run } from './run.js'

/** What the `get-…-info?` built-ins tell of a finished block and of its tenure. */
export interface BlockInfo {
  readonly headerHash: Uint8Array
  /** The index block hash, which `at-block` takes. */
  readonly id: Uint8Array
  /** The block's own timestamp; before epoch 3.0, its burn block's. */
  readonly time: bigint
  readonly burnHeaderHash: Uint8Array
  readonly burnTime: bigint
  readonly vrfSeed: Uint8Array
  readonly miner: string
  readonly minerSpendWinner: bigint
  readonly minerSpendTotal: bigint
  /** Absent until the reward has matured. */
  readonly reward: bigint | undefined
}

/** What `get-burn-block-info?` tells. */
export interface BurnBlockInfo {
  readonly headerHash: Uint8Array
  readonly poxAddresses: readonly { readonly version: number; readonly hashbytes: Uint8Array }[]
  readonly poxPayout: bigint
}

/** An STX account, with any lock that has expired already released. */
export interface StxAccount {
  readonly unlocked: bigint
  readonly locked: bigint
  readonly unlockHeight: bigint
}

/** The chain as one block sees it. */
export interface ChainView {
  /** The Stacks height of that block. */
  readonly height: number
  /** Before epoch 3.0, the same as `height`. */
  readonly tenureHeight: number
  readonly burnHeight: number
  /** `stacks-block-time`, which a block from before epoch 3.3 does not have. */
  readonly time: bigint | undefined
  readonly liquidSupply: bigint
  account(principal: string): StxAccount
  /** Asked only for heights below `height`. */
  block(height: number): BlockInfo
  /** The Stacks height of a tenure's first block. */
  tenureStart(tenureHeight: number): number | undefined
  burnBlock(burnHeight: number): BurnBlockInfo | undefined
}

/** A call from a transaction or from `contract-call?` that has returned. */
export interface FinishedCall {
  readonly contract: string
  readonly function: string
  readonly args: readonly ClarityValue[]
  readonly result: ClarityValue
}

/** What the VM asks of the ledger around it. The ledger keeps its state in the VM's journal. */
export interface Host {
  readonly mainnet: boolean
  readonly chainId: number
  readonly epoch: Epoch
  /** The block being built, with the changes made so far. */
  readonly view: ChainView
  /** Runs `action` with the journal and `view` as at the end of an earlier block; `undefined` if there is none. */
  atBlock(blockId: Uint8Array, action: () => ClarityValue): ClarityValue | undefined
  /** Asked about a contract that the VM does not know, so that a boot contract can be deployed on first use. */
  provide?(contract: string): void
  /** Moves unlocked STX, or burns it where there is no recipient. The VM has checked the balance. */
  moveStx(from: string, to: string | undefined, amount: bigint): void
  /** The native side of the PoX contracts. It runs after every call, and may throw a `Halt`. */
  afterCall(call: FinishedCall, run: Run): void
}
