import { EventReader, type EventRequest, type Feed, type FeedItem, type Json } from '@quoin/core/adapter'
import { QuoinError } from '@quoin/serialization'
import { groupOfAddress } from '../addresses.js'
import type { EventPayload } from '../dialect.js'
import { DEBUG_MESSAGE } from '../events.js'
import { fullDialect } from '../full-dialect.js'
import { type Api, refused } from './api.js'
import { hasContract, tipHeight } from './contracts.js'
import { keepsEvents, pagesReply, withoutEventLog } from './event-log.js'
import { payloadIn } from './json.js'
import { heightOf } from './lookups.js'

// A node keeps a contract's events in pages, one for each block that had any, and keeps the pages of blocks that were
// replaced too. It does not say which page an event is on, so a position is a page and a count of events from there.

const MAX_PAGES = 100
/** How far back a new subscription first looks, to notice a reorganisation of the blocks just before it. */
const RECENT_PAGES = 16

type Position = readonly [page: number, skip: number]

interface Logged extends EventPayload {
  readonly blockHash: string
  readonly txId: string
  /** Its place among this contract's declared events in its transaction. */
  readonly nth: number
  readonly position: Position
}

/** A contract without events may be quiet, or on a node that keeps none. */
async function checkEventLog(api: Api, address: string, signal: AbortSignal): Promise<void> {
  const keeps = () => keepsEvents(api, groupOfAddress(address), signal)
  // It is asked again, as the group's first contract may have come in between.
  if ((await keeps()) || !(await hasContract(api, address, { signal })) || (await keeps())) return
  throw withoutEventLog('Following events')
}

async function windowAt(
  api: Api,
  address: string,
  start: number,
  signal: AbortSignal,
): Promise<{ events: Logged[]; end: number }> {
  const reply = await pagesReply(api, `/events/contract/${address}?start=${start}&limit=${MAX_PAGES}`, signal)
  const end = reply?.get('nextStart').int() ?? start
  if (end === 0) await checkEventLog(api, address, signal)
  const listed = (reply?.get('events').list() ?? []).map((event) => ({
    ...payloadIn(event),
    blockHash: event.get('blockHash').hex(),
    txId: event.get('txId').hex(),
  }))
  // Unless a page of Debug messages alone hides among them, the nth block is on the nth page.
  const blocks = [...new Set(listed.map(({ blockHash }) => blockHash))]
  const isDense = blocks.length === end - start
  const counts = new Map<string, number>()
  const count = (key: string): number => counts.set(key, (counts.get(key) ?? 0) + 1).get(key) ?? 0
  const events = listed.map((event, index): Logged => {
    const { blockHash, txId } = event
    const position: Position = isDense ? [start + blocks.indexOf(blockHash), count(blockHash)] : [start, index + 1]
    return { ...event, position, nth: event.index === DEBUG_MESSAGE ? -1 : count(blockHash + txId) - 1 }
  })
  return { events, end }
}

async function isCanonical(api: Api, blockHash: string, signal: AbortSignal): Promise<boolean> {
  const reply = await api.ask(`/blockflow/is-block-in-main-chain?blockHash=${encodeURIComponent(blockHash)}`, {
    signal,
  })
  if (typeof reply !== 'string') return reply.bool()
  if (/not found|KeyNotFound/.test(reply)) return false
  throw refused(reply)
}

async function byKey<T>(keys: readonly string[], find: (key: string) => Promise<T>): Promise<Map<string, T>> {
  return new Map(await Promise.all([...new Set(keys)].map(async (key) => [key, await find(key)] as const)))
}

/** The blocks of one chain. The newest is asked about before and after, so that a reorganisation cannot mix two. */
async function canonicalAmong(api: Api, blocks: readonly string[], signal: AbortSignal): Promise<Set<string>> {
  for (const [index, newest] of [...blocks.entries()].reverse()) {
    if (!(await isCanonical(api, newest, signal))) continue
    const older = await byKey(blocks.slice(0, index), (block) => isCanonical(api, block, signal))
    if (older.size > 0 && !(await isCanonical(api, newest, signal))) return canonicalAmong(api, blocks, signal)
    return new Set([newest, ...blocks.filter((block) => older.get(block))])
  }
  return new Set()
}

/** The places of a contract's declared events among all those of a transaction. */
async function placesIn(api: Api, txId: string, address: string, signal: AbortSignal): Promise<number[]> {
  const events = (await api.get(`/events/tx-id/${txId}`, { signal })).get('events').list()
  return events.flatMap((event, place) =>
    event.get('contractAddress').json === address && event.get('eventIndex').json !== DEBUG_MESSAGE ? place : [],
  )
}

async function itemsOf(api: Api, address: string, logged: readonly Logged[], signal: AbortSignal): Promise<FeedItem[]> {
  const declared = logged.filter(({ nth }) => nth >= 0)
  const canonical = await canonicalAmong(api, [...new Set(declared.map(({ blockHash }) => blockHash))], signal)
  const events = declared.filter(({ blockHash }) => canonical.has(blockHash))
  if (events.length === 0) return []
  const [tip, heights, places] = await Promise.all([
    tipHeight(api, groupOfAddress(address), signal),
    byKey([...canonical], (block) => heightOf(api, block, signal)),
    byKey(
      events.map(({ txId }) => txId),
      (txId) => placesIn(api, txId, address, signal),
    ),
  ])
  const items: FeedItem[] = []
  for (const { blockHash: id, txId, nth, position, ...payload } of events) {
    const index = places.get(txId)?.[nth]
    if (index === undefined) {
      if (!(await isCanonical(api, id, signal))) return itemsOf(api, address, logged, signal)
      throw withoutEventLog('Following events')
    }
    const height = heights.get(id) ?? tip
    items.push({
      event: { address, payload, txId, block: { id, height }, index },
      position,
      confirmations: tip - height + 1,
    })
  }
  return items
}

function positionOf(after: Json): Position {
  const [page, skip]: readonly unknown[] = after === null ? [0, 0] : Array.isArray(after) ? after : []
  if (Number.isSafeInteger(page) && Number.isSafeInteger(skip)) return [Number(page), Number(skip)]
  throw new QuoinError('INVALID_CURSOR', 'from: the cursor is not of an Alephium node', {})
}

async function next(api: Api, address: string, after: Json, signal: AbortSignal): Promise<FeedItem[]> {
  for (let [start, skip] = positionOf(after); ; skip = 0) {
    const { events, end } = await windowAt(api, address, start, signal)
    const items = await itemsOf(api, address, events.slice(skip), signal)
    if (items.length > 0 || end - start < MAX_PAGES) return items
    start = end
  }
}

async function latest(
  api: Api,
  address: string,
  signal: AbortSignal,
): Promise<{ items: FeedItem[]; complete: boolean }> {
  const count = (await pagesReply(api, `/events/contract/${address}/current-count`, signal))?.int() ?? 0
  for (let start = Math.max(0, count - RECENT_PAGES); ; start = Math.max(0, start - MAX_PAGES)) {
    const items = await itemsOf(api, address, (await windowAt(api, address, start, signal)).events, signal)
    if (items.length > 0 || start === 0) return { items, complete: start === 0 }
  }
}

export function follow(api: Api, request: EventRequest): EventReader {
  const feed: Feed = {
    next: (after, signal) => next(api, request.address, after, signal),
    latest: (signal) => latest(api, request.address, signal),
    isCanonical: ({ id }, signal) => isCanonical(api, id, signal),
  }
  return new EventReader(feed, fullDialect, request)
}
