import { QuoinError } from '@quoin/serialization'
import type { Json } from '../abi/model.js'

/** Format 1 is the JSON `[1, address, end, [[block id, height, position, delivered], …]]`, oldest block first. */
export const CURSOR_VERSION = 1

export type Entry = readonly [id: string, height: number, position: Json, delivered: number]

/** What a cursor holds of a `Trail`. */
export type Stored = readonly [end: 'start' | 'cut', entries: readonly Entry[]]

function isEntry(entry: unknown): entry is Entry {
  return Array.isArray(entry) && typeof entry[0] === 'string' && [entry[1], entry[3]].every(Number.isSafeInteger)
}

export function decodeCursor(address: string, cursor: string): Stored {
  const refuse = (problem: string): QuoinError => new QuoinError('INVALID_CURSOR', `from: ${problem}`, {})
  let parsed: unknown
  try {
    parsed = JSON.parse(cursor)
  } catch {
    // Refused below, with every other text that is no cursor.
  }
  const [version, owner, end, entries]: unknown[] = Array.isArray(parsed) ? parsed : []
  if (typeof version === 'number' && version > CURSOR_VERSION)
    throw refuse(`cursor format ${version} needs a newer Quoin`)
  const whole = Array.isArray(entries) && entries.every(isEntry) && (end === 'start' || end === 'cut')
  if (version !== CURSOR_VERSION || !whole) throw refuse("expected 'now', 'start' or a cursor")
  if (owner !== address) throw refuse('the cursor is of another contract')
  return [end, entries]
}
