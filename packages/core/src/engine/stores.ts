import type { Change, Journal } from './journal.js'

/** What a store can hold: `undefined` stands for absence. */
type Stored = NonNullable<unknown> | null

class EntryChange<K, V> implements Change {
  readonly entries: Map<K, V>
  readonly key: K
  other: V | undefined

  constructor(entries: Map<K, V>, key: K, other: V | undefined) {
    this.entries = entries
    this.key = key
    this.other = other
  }

  swap(): void {
    const current = this.entries.get(this.key)
    if (this.other === undefined) this.entries.delete(this.key)
    else this.entries.set(this.key, this.other)
    this.other = current
  }
}

/** A journaled map. Keys compare as in `Map`. Its order depends on rollbacks, so sort where order shows. */
export class Table<K, V extends Stored> {
  readonly #journal: Journal
  readonly #entries = new Map<K, V>()

  constructor(journal: Journal) {
    this.#journal = journal
  }

  get size(): number {
    return this.#entries.size
  }

  get(key: K): V | undefined {
    return this.#entries.get(key)
  }

  has(key: K): boolean {
    return this.#entries.has(key)
  }

  set(key: K, value: V): void {
    this.#journal.record(new EntryChange(this.#entries, key, this.#entries.get(key)))
    this.#entries.set(key, value)
  }

  delete(key: K): boolean {
    const previous = this.#entries.get(key)
    if (previous === undefined) return false
    this.#journal.record(new EntryChange(this.#entries, key, previous))
    return this.#entries.delete(key)
  }

  entries(): IterableIterator<[K, V]> {
    return this.#entries.entries()
  }
}

class SlotChange<V> implements Change {
  readonly slot: { value: V }
  other: V

  constructor(slot: { value: V }) {
    this.slot = slot
    this.other = slot.value
  }

  swap(): void {
    const current = this.slot.value
    this.slot.value = this.other
    this.other = current
  }
}

/** One journaled value. */
export class Cell<V> {
  readonly #journal: Journal
  readonly #slot: { value: V }

  constructor(journal: Journal, initial: V) {
    this.#journal = journal
    this.#slot = { value: initial }
  }

  get(): V {
    return this.#slot.value
  }

  set(value: V): void {
    this.#journal.record(new SlotChange(this.#slot))
    this.#slot.value = value
  }
}

class PushChange<V> implements Change {
  readonly items: V[]
  removed: V | undefined = undefined

  constructor(items: V[]) {
    this.items = items
  }

  swap(): void {
    if (this.removed === undefined) {
      this.removed = this.items.pop()
    } else {
      this.items.push(this.removed)
      this.removed = undefined
    }
  }
}

/** A journaled list that only grows: blocks, events. */
export class Log<V extends Stored> {
  readonly #journal: Journal
  readonly #items: V[] = []

  constructor(journal: Journal) {
    this.#journal = journal
  }

  /** A live view. */
  get items(): readonly V[] {
    return this.#items
  }

  push(item: V): void {
    this.#journal.record(new PushChange(this.#items))
    this.#items.push(item)
  }
}
