import type { Journal } from '@quoin/core/engine'
import { fail, type Key, keyOf, type Value } from './values.js'

export type Row = readonly Value[]

/** The rowids of the rows with each combination of values at some positions. */
class Index {
  readonly #positions: readonly number[]
  readonly #rowids = new Map<Key | number, number | Set<number>>()

  constructor(positions: readonly number[]) {
    this.#positions = positions
  }

  valuesOf(row: Row): Value[] {
    return this.#positions.map((position) => row[position])
  }

  /** A `Map` holds a small number in place, but a `bigint` behind a pointer, which in a large table is a cache miss. */
  static keyOf(values: Value[]): Key | number {
    const key = keyOf(values.length === 1 ? values[0] : values)
    return typeof key === 'bigint' && BigInt.asIntN(32, key) === key ? Number(key) : key
  }

  add(rowid: number, row: Row): void {
    const key = Index.keyOf(this.valuesOf(row))
    const found = this.#rowids.get(key)
    if (typeof found === 'object') found.add(rowid)
    else this.#rowids.set(key, found === undefined ? rowid : new Set([found, rowid]))
  }

  remove(rowid: number, row: Row): void {
    const key = Index.keyOf(this.valuesOf(row))
    const found = this.#rowids.get(key)
    if (typeof found === 'object' && found.size > 1) found.delete(rowid)
    else this.#rowids.delete(key)
  }

  find(values: Value[]): bigint[] {
    const found = this.#rowids.get(Index.keyOf(values))
    return typeof found === 'object'
      ? [...found].sort(ascending).map(BigInt)
      : found === undefined
        ? []
        : [BigInt(found)]
  }
}

const ascending = (left: number, right: number): number => left - right

/**
 * The rows of one entity. A write is one change in the journal, which keeps the indexes in step in both directions,
 * so an index can be built at any time, when a lookup first needs it.
 */
export class RowTable {
  readonly #name: string
  readonly #journal: Journal
  readonly #indexes = new Map<string, Index>()
  #rows = new Map<number, Row>()
  #highest = -1
  #ordered = true

  constructor(name: string, journal: Journal) {
    this.#name = name
    this.#journal = journal
  }

  has(rowid: bigint): boolean {
    return this.#rows.has(Number(rowid))
  }

  row(rowid: bigint): Row {
    return (
      this.#rows.get(Number(rowid)) ?? fail(`Object not found in the database: ${this.#name}[${rowid}] (was deleted?)`)
    )
  }

  /** In ascending order. */
  rowids(): bigint[] {
    if (!this.#ordered) this.#rows = new Map([...this.#rows].sort(([left], [right]) => ascending(left, right)))
    this.#ordered = true
    return Array.from(this.#rows.keys(), BigInt)
  }

  /** The rows that hold these values at these positions, in ascending order. */
  find(positions: readonly number[], values: Value[]): bigint[] {
    const name = positions.join()
    const index = this.#indexes.get(name) ?? new Index(positions)
    if (!this.#indexes.has(name)) {
      for (const [rowid, row] of this.#rows) index.add(rowid, row)
      this.#indexes.set(name, index)
    }
    return index.find(values)
  }

  /** Stores a row, or with `undefined` removes it. */
  put(rowid: bigint, row: Row | undefined): void {
    let other = this.#replace(Number(rowid), row)
    this.#journal.record({
      swap: () => {
        other = this.#replace(Number(rowid), other)
      },
    })
  }

  #replace(rowid: number, row: Row | undefined): Row | undefined {
    const old = this.#rows.get(rowid)
    for (const index of this.#indexes.values()) {
      if (old) index.remove(rowid, old)
      if (row) index.add(rowid, row)
    }
    if (row) this.#rows.set(rowid, row)
    else this.#rows.delete(rowid)
    if (rowid > this.#highest) this.#highest = rowid
    else if (row && !old) this.#ordered = false
    return old
  }
}
