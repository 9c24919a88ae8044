import { type BlockRef, EventReader, type EventRequest, type Feed, type FeedItem, type Json } from '@quoin/core/adapter'
import { QuoinError } from '@quoin/serialization'
import { fullDialect } from '../full-dialect.js'
import type { Api } from './api.js'
import { blockOf, eventOf, findTransaction } from './receipt.js'
import type { Block, LogPage } from './replies.js'

/**
 * An event, and the cursor of the page that it came in. The indexer gives no cursor for a single event, and one
 * cannot be built, because its transactions do not show their microblock.
 */
type Position = readonly [txId: string, index: number, height: number, page: string]

const PAGE = 100
/** Each event costs a request for its block, so a subscription from now remembers only a few. */
const RECENT = 5
const LAST = ':2147483647:32767:2147483647'

const heightOf = (cursor: string | null) => Number.parseInt(cursor ?? '-1', 10)

/** Whether the event at cursor `a` is newer than the one at `b`. */
function isNewer(a: string, b: string): boolean {
  const others = b.split(':')
  return (
    (a
      .split(':')
      .map((part, index) => Number(part) - Number(others[index]))
      .find(Boolean) ?? 0) > 0
  )
}

function toPosition(json: Json): Position {
  const [txId, index, height, page]: readonly Json[] = Array.isArray(json) ? json : []
  if (typeof txId === 'string' && typeof index === 'number' && typeof height === 'number' && typeof page === 'string')
    return [txId, index, height, page]
  throw new QuoinError('INVALID_CURSOR', "from: the cursor is not from a Stacks indexer's events", {})
}

const EMPTY: LogPage = { cursor: null, next_cursor: null, prev_cursor: null, results: [] }

/** A contract's prints, oldest first, from an indexer that lists them newest first and without their blocks. */
function createFeed(api: Api, address: string): Feed {
  /** The events at or before `cursor`, or the newest. A cursor with none before it gets a 404. */
  async function logs(cursor: string | null, signal: AbortSignal, limit = PAGE): Promise<LogPage> {
    const path = `/extended/v2/smart-contracts/${address}/logs?limit=${limit}`
    return cursor
      ? ((await api.find<LogPage>(`${path}&cursor=${encodeURIComponent(cursor)}`, 'results', signal)) ?? EMPTY)
      : api.get(path, 'results', signal)
  }

  /** Bisects the heights, so that finding the start of a long history takes few requests. */
  async function oldest(signal: AbortSignal): Promise<LogPage> {
    let page = await logs(null, signal)
    for (let bare = -1; page.prev_cursor; ) {
      const middle = (bare + heightOf(page.prev_cursor)) >> 1
      const older = await logs(middle > bare ? middle + LAST : page.prev_cursor, signal)
      if (older.cursor || middle <= bare) page = older
      else bare = middle
    }
    return page
  }

  async function following([txId, index, height, cursor]: Position, signal: AbortSignal): Promise<LogPage> {
    const placeIn = ({ results }: LogPage) =>
      results.findIndex((log) => log.tx_id === txId && log.event_index === index)
    const cut = (page: LogPage) =>
      placeIn(page) < 0 ? page : { ...page, results: page.results.slice(0, placeIn(page)) }
    if (placeIn(await logs(null, signal, 1)) === 0) return EMPTY

    // A reorganisation of later blocks can have pushed the event out of its page.
    let own = await logs(cursor, signal)
    while (placeIn(own) < 0 && heightOf(own.prev_cursor) >= height) own = await logs(own.prev_cursor, signal)
    // An event that is gone has lost its block, which the subscription finds out for itself.
    if (!own.cursor || placeIn(own) < 0) return EMPTY
    if (placeIn(own) > 0) return cut(own)

    let newer = await logs(own.next_cursor, signal)
    while (newer.prev_cursor && isNewer(newer.prev_cursor, own.cursor)) newer = await logs(newer.prev_cursor, signal)
    return cut(newer)
  }

  async function isCanonical({ id, height }: BlockRef, signal: AbortSignal): Promise<boolean> {
    return (await api.find<Block>(`/extended/v2/blocks/${height}`, 'height', signal))?.index_block_hash === id
  }

  /** A page with its blocks. It takes several requests, so it is read again if the chain forked meanwhile. */
  async function locate(
    load: () => Promise<LogPage>,
    signal: AbortSignal,
  ): Promise<{ items: FeedItem[]; complete: boolean }> {
    for (let attempt = 0; attempt < 5; attempt++) {
      const tip = await api.get<Block>('/extended/v2/blocks/latest', 'height', signal)
      const { results, cursor, prev_cursor: older } = await load()
      const ids = [...new Set(results.map((log) => log.tx_id))]
      const found = await Promise.all(ids.map((id) => findTransaction(api, id, signal)))
      const blocks = found.map((transaction) =>
        transaction && 'block' in transaction ? blockOf(transaction) : undefined,
      )
      const items = results.toReversed().flatMap(({ tx_id: txId, event_index: index, contract_log: log }) => {
        const block = blocks[ids.indexOf(txId)]
        // Only what lies under the tip is vouched for by the tip staying canonical.
        if (!block || block.height > tip.height) return []
        return {
          event: eventOf(log, txId, block, index),
          position: [txId, index, block.height, cursor],
          confirmations: tip.height - block.height + 1,
        }
      })
      if (results.length === 0) return { items, complete: !older }
      const located = items.length > 0 && !blocks.includes(undefined)
      if (located && (await isCanonical({ id: tip.index_block_hash, height: tip.height }, signal)))
        return { items, complete: !older }
    }
    throw new QuoinError(
      'NETWORK_ERROR',
      `The indexer lists events of ${address} whose transactions it does not have`,
      {},
    )
  }

  return {
    isCanonical,
    latest: (signal) => locate(() => logs(null, signal, RECENT), signal),
    next: async (after, signal) =>
      (await locate(() => (after === null ? oldest(signal) : following(toPosition(after), signal)), signal)).items,
  }
}

export const follow = (api: Api, request: EventRequest): EventReader =>
  new EventReader(createFeed(api, request.address), fullDialect, request)
