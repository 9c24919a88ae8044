import type { Json } from '../abi/model.js'
import type { BlockRef } from '../client/provider.js'
import { CURSOR_VERSION, type Entry, type Stored } from './cursor.js'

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

function push(before: TrailOrEnd, [id, height, position, delivered]: Entry): Trail {
  return {
    block: { id, height },
    position,
    delivered,
    before,
    length: typeof before === 'string' ? 1 : before.length + 1,
  }
}

function newest(trail: TrailOrEnd, count: number): Stored {
  const entries: Entry[] = []
  let at = trail
  for (; typeof at !== 'string' && entries.length < count; at = at.before) {
    entries.unshift([at.block.id, at.block.height, at.position, at.delivered])
  }
  return [at === 'start' ? at : 'cut', entries]
}

export const trailOf = ([end, entries]: Stored): TrailOrEnd => entries.reduce<TrailOrEnd>(push, end)

/** The trail after one more event. */
export function advance(trail: TrailOrEnd, { id, height }: BlockRef, position: Json, delivered: boolean): Trail {
  const count = delivered ? 1 : 0
  if (typeof trail === 'string') return push(trail, [id, height, position, count])
  if (trail.block.id === id) return push(trail.before, [id, height, position, trail.delivered + count])
  if (trail.length < 2 * LIVE_BLOCKS) return push(trail, [id, height, position, count])
  return push(trailOf(newest(trail, LIVE_BLOCKS)), [id, height, position, count])
}

export function encodeCursor(address: string, trail: TrailOrEnd): string {
  return JSON.stringify([CURSOR_VERSION, address, ...newest(trail, STORED_BLOCKS)])
}
