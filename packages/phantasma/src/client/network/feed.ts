import {
  type BlockRef,
  EventReader,
  type EventRequest,
  type Feed,
  type FeedItem,
  type RawEvent,
} from '@quoin/core/adapter'
import { fromHex } from '@quoin/serialization'
import { contractAddress } from '@quoin/serialization/phantasma/internal'
import { dialect, FIRST_CUSTOM_EVENT, type Notice } from '../dialect.js'
import { kindNumber } from '../event-kinds.js'
import { MAIN_CHAIN } from '../transaction.js'
import { type Rpc, type TransactionReply, unlessAbsent } from './rpc.js'

/** The events that contracts emitted in a transaction that succeeded. */
export function eventsOf({ hash: txId, state, events }: TransactionReply, block: BlockRef): RawEvent[] {
  const custom = state === 'Halt' ? (events ?? []).filter(({ kind }) => kindNumber(kind) >= FIRST_CUSTOM_EVENT) : []
  return custom.map(({ kind, address, contract, data }, index) => {
    const payload: Notice = { kind: kindNumber(kind), address, data: fromHex(data) }
    return { address: contractAddress(contract), codeId: contract, payload, txId, block, index }
  })
}

const BLOCKS_AT_ONCE = 8

/** A node has no index of events, so blocks are read in turn. A position is `[height, events taken from that block]`. */
function createFeed(rpc: Rpc, address: string): Feed {
  const heightOf = async (signal: AbortSignal): Promise<number> =>
    Number(await rpc('getBlockHeight', [MAIN_CHAIN], signal))
  const blockAt = (height: number, signal: AbortSignal) => rpc('getBlockByHeight', [MAIN_CHAIN, height], signal)
  const isCanonical: Feed['isCanonical'] = async ({ id, height }, signal) =>
    (await unlessAbsent(blockAt(height, signal)))?.hash === id
  /** How far the last search from a position got without finding anything. */
  let searched: { readonly from: string; readonly block: BlockRef } | undefined

  return {
    isCanonical,
    async latest(signal) {
      const { hash: id, height } = await blockAt(await heightOf(signal), signal)
      return { items: [{ event: { block: { id, height } }, position: [height + 1, 0] }], complete: false }
    },
    async next(after, signal) {
      const [first = 1, taken = 0] = Array.isArray(after) ? after.map(Number) : []
      const from = JSON.stringify(after)
      const tip = await heightOf(signal)
      let height =
        searched?.from === from && (await isCanonical(searched.block, signal)) ? searched.block.height + 1 : first
      for (; height <= tip; height += BLOCKS_AT_ONCE) {
        const heights = Array.from({ length: Math.min(BLOCKS_AT_ONCE, tip - height + 1) }, (_, index) => height + index)
        const items: FeedItem[] = []
        for (const reply of await Promise.all(heights.map((each) => blockAt(each, signal)))) {
          const block = { id: reply.hash, height: reply.height }
          const own = (reply.txs ?? [])
            .flatMap((transaction) => eventsOf(transaction, block))
            .filter((event) => event.address === address)
          const found = own.map((event, index) => ({
            event,
            position: [block.height, index + 1],
            confirmations: tip - block.height + 1,
          }))
          items.push(...found.slice(block.height === first ? taken : 0))
          if (items.length === 0) searched = { from, block }
        }
        if (items.length > 0) return items
      }
      return []
    },
  }
}

export const follow = (rpc: Rpc, request: EventRequest): EventReader =>
  new EventReader(createFeed(rpc, request.address), dialect, request)
