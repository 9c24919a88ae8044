import { type Journal, Table } from '@quoin/core/engine'
import type { SilexValue } from '@quoin/serialization/silex/internal'
import { identify } from '../vm/identity.js'

/** What is known of a key. The numbers are heights. */
export interface Entry {
  readonly key: SilexValue
  readonly value: SilexValue | undefined
  /** When a contract last touched it. A node keeps a key at hand until the end of that block, and contracts can tell. */
  readonly cachedAt: number
  /** Absent for a key that has only ever been looked for. */
  readonly firstWrittenAt: number | undefined
  readonly lastWrittenAt: number
}

/** One contract's persistent storage. */
export class Storage {
  readonly #entries: Table<string, Entry>

  constructor(journal: Journal) {
    this.#entries = new Table(journal)
  }

  /** Looks from outside the chain, which leaves no trace. */
  peek(key: SilexValue): Entry | undefined {
    return this.#entries.get(identify(key))
  }

  entries(): Entry[] {
    return [...this.#entries.entries()].map(([, entry]) => entry)
  }

  read(key: SilexValue, height: number): SilexValue | undefined {
    const id = identify(key)
    const { value, cachedAt, firstWrittenAt, lastWrittenAt = 0 } = this.#entries.get(id) ?? {}
    if (cachedAt !== height) this.#entries.set(id, { key, value, cachedAt: height, firstWrittenAt, lastWrittenAt })
    return value
  }

  /** Gives the old value only if this block has touched the key: the node does not fetch it for a write. */
  write(key: SilexValue, value: SilexValue | undefined, height: number): SilexValue | undefined {
    const id = identify(key)
    const old = this.#entries.get(id)
    this.#entries.set(id, {
      key,
      value,
      cachedAt: height,
      firstWrittenAt: old?.firstWrittenAt ?? height,
      lastWrittenAt: height,
    })
    return old?.cachedAt === height ? old.value : undefined
  }

  /** A key that was first written in this block is forgotten altogether. */
  delete(key: SilexValue, height: number): SilexValue | undefined {
    const old = this.peek(key)
    if (old?.firstWrittenAt === undefined) return undefined
    if (old.firstWrittenAt !== height) return this.write(key, undefined, height)
    this.#entries.delete(identify(key))
    return old.value
  }
}
