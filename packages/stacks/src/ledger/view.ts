import { type Epoch, encodeAddress } from '@quoin/serialization/clarity/internal'
import type { BlockInfo, BurnBlockInfo, ChainView } from '../vm/host.js'
import type { Account, Accounts } from './accounts.js'
import { burnHeaderHash, type Header, vrfSeed } from './block.js'
import type { Blocks } from './blocks.js'

const REWARD_MATURITY = 100

/** A devnet has no miners. Its blocks report what those of Clarinet's simnet do. */
const MINER_SPEND = 2000n
const MINER_REWARD = 5000n
const miner = () => encodeAddress(22, new Uint8Array(20))

/** Before epoch 3.0 a block was built before its own burn block, so code saw its parent's. */
export function visibleBurnHeight({ parent, burnHeight }: Header, epoch: Epoch): number {
  return epoch < 3 ? (parent?.header.burnHeight ?? 0) : burnHeight
}

interface Viewed {
  readonly blocks: Blocks
  readonly accounts: Accounts
  readonly burnHeight: number
}

/** The chain as the tip sees it. It holds nothing itself, so it follows the journal into `at-block`. */
export class TipView implements ChainView {
  readonly #chain: Viewed

  constructor(chain: Viewed) {
    this.#chain = chain
  }

  get height(): number {
    return this.#chain.blocks.tip.height
  }

  get tenureHeight(): number {
    return this.#chain.blocks.tip.tenureHeight
  }

  get burnHeight(): number {
    return this.#chain.burnHeight
  }

  get time(): bigint | undefined {
    const { epoch, time } = this.#chain.blocks.tip
    return epoch >= 3.3 ? BigInt(time) : undefined
  }

  get liquidSupply(): bigint {
    return this.#chain.accounts.liquidSupply
  }

  account(principal: string): Account {
    return this.#chain.accounts.get(principal)
  }

  block(height: number): BlockInfo {
    const block = this.#chain.blocks.at(height)
    const { epoch, time, burnTime, burnHeight } = block.header
    const spend = height === 0 ? 0n : MINER_SPEND
    return {
      get headerHash() {
        return block.headerHash
      },
      get id() {
        return block.indexHash
      },
      get burnHeaderHash() {
        return burnHeaderHash(burnHeight)
      },
      get vrfSeed() {
        return vrfSeed(burnHeight)
      },
      get miner() {
        return miner()
      },
      time: BigInt(epoch < 3 ? burnTime : time),
      burnTime: BigInt(burnTime),
      minerSpendWinner: spend,
      minerSpendTotal: spend,
      reward: height > 0 && height + 1 + REWARD_MATURITY < this.height ? MINER_REWARD : undefined,
    }
  }

  tenureStart(tenureHeight: number): number | undefined {
    return this.#chain.blocks.tenureStart(tenureHeight)
  }

  burnBlock(burnHeight: number): BurnBlockInfo | undefined {
    if (burnHeight > this.burnHeight) return undefined
    return { headerHash: burnHeaderHash(burnHeight), poxAddresses: [], poxPayout: 0n }
  }
}
