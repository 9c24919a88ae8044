import { QuoinError } from '@quoin/serialization'
import type { Json } from '../abi/model.js'
import type { BlockRef } from '../client/provider.js'

const VERSION = 1
/** How many blocks with events a stored cursor, and a running subscription, can go back through. */
const STORED_BLOCKS = 64
const LIVE_BLOCKS = 1024

/** The blocks that a subscription has read events from, newest first. It is immutable, so each event can keep its own. */
export interface Trail {
  readonly block: BlockRef
  /** After the last event read in this block. */
  readonly position: Json
  readonly delivered: number
  readonly before: TrailOrEnd
  readonly length: number
}

/** `'start'`: no event comes before. `'cut'`: older blocks have been forgotten. */
export type TrailOrEnd = Trail | 'start' | 'cut'

type Entry = readonly [id: string, height: number, position: Json, delivered: number]

function push(before: TrailOrEnd, [id, height, position, delivered]: Entry): Trail {
  return {
    block: { id, height },
    position,
    delivered,
    before,
    length: typeof before === 'string' ? 1 : before.length + 1,
  }
}

function newest(trail: TrailOrEnd, count: number): [end: 'start' | 'cut', entries: Entry[]] {
  const entries: Entry[] = []
  let at = trail
  for (; typeof at !== 'string' && entries.length < count; at = at.before) {
    entries.unshift([at.block.id, at.block.height, at.position, at.delivered])
  }
  return [at === 'start' ? at : 'cut', entries]
}

/** The trail after one more event. */
export function advance(trail: TrailOrEnd, { id, height }: BlockRef, position: Json, delivered: boolean): Trail {
  const count = delivered ? 1 : 0
  if (typeof trail === 'string') return push(trail, [id, height, position, count])
  if (trail.block.id === id) return push(trail.before, [id, height, position, trail.delivered + count])
  if (trail.length < 2 * LIVE_BLOCKS) return push(trail, [id, height, position, count])
  const [end, entries] = newest(trail, LIVE_BLOCKS)
  return push(entries.reduce<TrailOrEnd>(push, end), [id, height, position, count])
}

/** Format 1 is the JSON `[1, address, end, [[block id, height, position, delivered], …]]`, oldest block first. */
export function encodeCursor(address: string, trail: TrailOrEnd): string {
  return JSON.stringify([VERSION, address, ...newest(trail, STORED_BLOCKS)])
}

function isEntry(entry: unknown): entry is Entry {
  return Array.isArray(entry) && typeof entry[0] === 'string' && [entry[1], entry[3]].every(Number.isSafeInteger)
}

export function decodeCursor(address: string, cursor: string): TrailOrEnd {
  const refuse = (problem: string): QuoinError => new QuoinError('INVALID_CURSOR', `from: ${problem}`, {})
  let parsed: unknown
  try {
    parsed = JSON.parse(cursor)
  } catch {
    // Refused below, with every other text that is no cursor.
  }
  const [version, owner, end, entries]: unknown[] = Array.isArray(parsed) ? parsed : []
  if (typeof version === 'number' && version > VERSION) throw refuse(`cursor format ${version} needs a newer Quoin`)
  const whole = Array.isArray(entries) && entries.every(isEntry) && (end === 'start' || end === 'cut')
  if (version !== VERSION || !whole) throw refuse("expected 'now', 'start' or a cursor")
  if (owner !== address) throw refuse('the cursor is of another contract')
  return entries.reduce<TrailOrEnd>(push, end)
}
