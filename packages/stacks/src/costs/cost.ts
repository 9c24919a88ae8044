import type { Epoch } from '@quoin/serialization/clarity/internal'

/** What running something costs, in the chain's five dimensions. */
export type Cost = {
  readonly runtime: number
  readonly readCount: number
  readonly readLength: number
  readonly writeCount: number
  readonly writeLength: number
}

export const DIMENSIONS = ['runtime', 'readCount', 'readLength', 'writeCount', 'writeLength'] as const

export const NO_COST: Cost = { runtime: 0, readCount: 0, readLength: 0, writeCount: 0, writeLength: 0 }

/** How many bytes one transaction may hold at once. */
export const MEMORY_LIMIT = 100_000_000

/** What one block, and so one transaction, may cost on mainnet. */
export function blockLimit(epoch: Epoch): Cost {
  const count = epoch === 2 ? 7_750 : 15_000
  const reads = epoch >= 4 ? 2 : 1
  return {
    runtime: 5_000_000_000,
    readCount: count * reads,
    readLength: 100_000_000 * reads,
    writeCount: count,
    writeLength: 15_000_000,
  }
}
