import type { Journal } from '@quoin/core/engine'
import { HashIndex, hashOf } from './hash-index.js'
import { equal, fail, type Value } from './values.js'

export type Row = readonly Value[]

interface Index {
  readonly positions: readonly number[]
  readonly hashes: HashIndex
}

const ascending = (left: number, right: number): number => left - right

/**
 * The rows of one entity. A write is one change in the journal, which keeps the indexes in step in both directions,
 * so an index can be built at any time, when a lookup first needs it.
 */
export class RowTable {
  readonly #name: string
  readonly #width: number
  readonly #journal: Journal
  readonly #indexes = new Map<string, Index>()
  /** Each row is its rowid and then its values. A slot is where one starts, so no object lies between index and value. */
  readonly #cells: (Value | number)[] = []
  readonly #freeSlots: number[] = []
  /** By rowid. */
  #slots = new Map<number, number>()
  /** The slot that was found last. The attributes of a row are mostly read just after it is found. */
  #recent = 0
  #highest = -1
  #ordered = true

  constructor(name: string, width: number, journal: Journal) {
    this.#name = name
    this.#width = width
    this.#journal = journal
  }

  #slotOf(rowid: number): number | undefined {
    const slot = this.#cells[this.#recent] === rowid ? this.#recent : this.#slots.get(rowid)
    this.#recent = slot ?? this.#recent
    return slot
  }

  #existing(rowid: bigint): number {
    return (
      this.#slotOf(Number(rowid)) ?? fail(`Object not found in the database: ${this.#name}[${rowid}] (was deleted?)`)
    )
  }

  #valueAt(slot: number, position: number): Value {
    // Only the first cell of a slot is a number.
    return this.#cells[slot + 1 + position] as Value
  }

  #rowAt(slot: number): Value[] {
    const row: Value[] = []
    for (let position = 0; position < this.#width; position++) row.push(this.#valueAt(slot, position))
    return row
  }

  #hashAt(slot: number, { positions }: Index): number {
    return hashOf(positions.map((position) => this.#valueAt(slot, position)))
  }

  has(rowid: bigint): boolean {
    return this.#slotOf(Number(rowid)) !== undefined
  }

  value(rowid: bigint, position: number): Value {
    return this.#valueAt(this.#existing(rowid), position)
  }

  /** A copy. */
  row(rowid: bigint): Value[] {
    return this.#rowAt(this.#existing(rowid))
  }

  /** In ascending order. */
  rowids(): bigint[] {
    if (!this.#ordered) this.#slots = new Map([...this.#slots].sort(([left], [right]) => ascending(left, right)))
    this.#ordered = true
    return Array.from(this.#slots.keys(), BigInt)
  }

  #indexOn(positions: readonly number[]): Index {
    const known = this.#indexes.get(positions.join())
    if (known) return known
    const index = { positions, hashes: new HashIndex() }
    for (const slot of this.#slots.values()) index.hashes.add(this.#hashAt(slot, index), slot)
    this.#indexes.set(positions.join(), index)
    return index
  }

  /** The rows that hold these values at these positions, in ascending order. */
  find(positions: readonly number[], values: readonly Value[]): bigint[] {
    const rowids: number[] = []
    for (const slot of this.#indexOn(positions).hashes.slots(hashOf(values))) {
      if (!positions.every((position, index) => equal(this.#valueAt(slot, position), values[index]))) continue
      this.#recent = slot
      rowids.push(Number(this.#cells[slot]))
    }
    return (rowids.length > 1 ? rowids.sort(ascending) : rowids).map(BigInt)
  }

  /** Stores a row, or with `undefined` removes it. */
  put(rowid: bigint, row: Row | undefined): void {
    const id = Number(rowid)
    let other = this.#replace(id, row)
    this.#journal.record({
      swap: () => {
        other = this.#replace(id, other)
      },
    })
  }

  #replace(rowid: number, row: Row | undefined): Row | undefined {
    const slot = this.#slotOf(rowid)
    const old = slot === undefined ? undefined : this.#vacate(slot)
    if (row) this.#fill(slot ?? this.#newSlot(rowid), rowid, row)
    else if (slot !== undefined) {
      this.#slots.delete(rowid)
      this.#freeSlots.push(slot)
    }
    return old
  }

  #newSlot(rowid: number): number {
    const slot = this.#freeSlots.pop() ?? this.#cells.length
    this.#slots.set(rowid, slot)
    this.#ordered &&= rowid > this.#highest
    this.#highest = Math.max(this.#highest, rowid)
    return slot
  }

  #vacate(slot: number): Row {
    const row = this.#rowAt(slot)
    for (const index of this.#indexes.values()) index.hashes.remove(this.#hashAt(slot, index), slot)
    this.#cells.fill(undefined, slot, slot + 1 + this.#width)
    return row
  }

  #fill(slot: number, rowid: number, row: Row): void {
    this.#cells[slot] = rowid
    for (let position = 0; position < this.#width; position++) this.#cells[slot + 1 + position] = row[position]
    for (const index of this.#indexes.values()) index.hashes.add(this.#hashAt(slot, index), slot)
  }
}
