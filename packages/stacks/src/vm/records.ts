import { type ClarityValue, MAX_UINT } from '@quoin/serialization/clarity/internal'
import type { StacksMovement } from '../client/chain-types.js'
import { halt } from './halts.js'

/** A mint, a transfer or a burn. It is both a movement, which guards check, and an event. */
export interface Transfer extends StacksMovement {
  readonly kind: 'stx' | 'ft' | 'nft'
  readonly memo?: Uint8Array
}

export interface Print {
  readonly kind: 'print'
  readonly contract: string
  readonly value: ClarityValue
  /** The function that printed it; absent at the top level of a contract. */
  readonly origin?: string | undefined
}

/** STX locked by a PoX contract. */
interface Lock {
  readonly kind: 'lock'
  readonly contract: string
  readonly account: string
  readonly amount: bigint
  readonly unlockHeight: bigint
}

export type ChainEvent = Print | Transfer | Lock

/** Stacking, or another change to a PoX position. Guards check these too, though nothing changes hands. */
interface PoxEntry extends StacksMovement {
  readonly kind: 'stacking' | 'pox-action'
  readonly from: string
}

/** One line of a transaction's record of assets. */
export type Entry = Transfer | PoxEntry

export function isTransfer(entry: Entry): entry is Transfer {
  return entry.kind !== 'stacking' && entry.kind !== 'pox-action'
}

/** What each principal stacked. Before epoch 4.0 the last amount counts, and from then on the sum. */
export function stackedIn(entries: readonly Entry[], sums: boolean): Map<string, bigint> {
  const stacked = new Map<string, bigint>()
  for (const entry of entries) {
    if (entry.kind === 'stacking') stacked.set(entry.from, entry.amount + ((sums && stacked.get(entry.from)) || 0n))
  }
  return stacked
}

/** The chain totals what each principal sends of an asset in 128 bits, which sending it back and forth can overflow. */
export function checkTotals(entries: readonly Entry[]): void {
  const totals = new Map<string, bigint>()
  for (const { kind, asset, from, to, amount } of entries) {
    if (from === null || (kind !== 'stx' && kind !== 'ft')) continue
    const key = `${from} ${asset} ${kind === 'stx' && to === null}`
    const total = (totals.get(key) ?? 0n) + amount
    if (total > MAX_UINT) halt('ArithmeticOverflow', `the total of ${asset} that ${from} has sent is too large a uint`)
    totals.set(key, total)
  }
}
