import type { Cardinality } from '../language/syntax/tree.js'
import type { Operation } from './arithmetic.js'
import type { Frame, Run } from './context.js'
import type { Rows } from './join.js'
import { checkSize, compare, Dictionary, fail, type Key, keyOf, type Value } from './values.js'

/** Turns the values of a group's rows into one. */
export type Aggregate = (values: Value[]) => Value

const extreme =
  (sign: number): Aggregate =>
  (values) =>
    values.reduce(
      (best, value) => (best === null || (value !== null && sign * compare(value, best) > 0) ? value : best),
      null,
    )

// The checker has matched the operation, and below the pairs, to the type of the values.
export const summing =
  (add: Operation): Aggregate =>
  (values) =>
    values.reduce((sum, value) => add(sum as never, value as never), 0n)

export const AGGREGATES = {
  min: extreme(-1),
  max: extreme(1),
  list: (values) => values,
  set: (values) => Dictionary.setOf(values),
  map(values) {
    const map = new Dictionary(values as Value[][])
    return map.size === values.length ? map : fail('The map has a key twice')
  },
} satisfies Record<string, Aggregate>

export interface Column {
  readonly run: Run
  /** 1 for `@sort`, -1 for `@sort_desc`, and 0 for neither. */
  readonly order: number
  readonly omit: boolean
  readonly group: boolean
  readonly aggregate: Aggregate | undefined
}

export interface Selection {
  readonly rows: Rows
  readonly columns: readonly Column[]
  /** The slots of the variables. */
  readonly slots: readonly number[]
  readonly database: boolean
  /** An item is the one column itself, not a tuple. */
  readonly single: boolean
  readonly limit: ((frame: Frame) => bigint) | undefined
  readonly offset: ((frame: Frame) => bigint) | undefined
}

export function checkCardinality(cardinality: Cardinality, count: number): void {
  if (count === 0 && (cardinality === '@' || cardinality === '@+')) fail('No records found')
  if (count > 1 && (cardinality === '@' || cardinality === '@?')) fail(`Multiple records found: ${count}`)
}

function bound(value: bigint | undefined, name: string): number | undefined {
  return value === undefined ? undefined : value < 0n ? fail(`Negative ${name}: ${value}`) : Number(value)
}

function ordering(columns: readonly Column[], { database }: Selection): (left: Value[], right: Value[]) => number {
  return (left, right) => {
    for (const [index, { order }] of columns.entries()) {
      const [a, b] = [left[index], right[index]]
      // PostgreSQL puts null last.
      const difference = order && order * compare(a, b) * (database && (a === null || b === null) ? -1 : 1)
      if (difference) return difference
    }
    return 0
  }
}

function grouped(frame: Frame, { rows, columns, database }: Selection): Value[][] {
  const keyOfRow = (values: Value[]) => values.filter((_, index) => columns[index]?.group)
  const groups = new Map<Key, Value[][]>(columns.some(({ group }) => group) ? [] : [[keyOf([]), []]])
  rows(frame, () => {
    const values = columns.map(({ run }) => run(frame))
    const key = keyOf(keyOfRow(values))
    const members = groups.get(key) ?? []
    groups.set(key, members)
    return members.push(values) > 0
  })
  const results = Array.from(groups.values(), (members) =>
    columns.map(({ aggregate }, index) =>
      aggregate ? aggregate(members.map((values) => values[index])) : members[0]?.[index],
    ),
  )
  return database ? results.sort((left, right) => compare(keyOfRow(left), keyOfRow(right))) : results
}

function inMemory(frame: Frame, selection: Selection, start: number, end: number): Value[][] {
  const { rows, columns } = selection
  const sorted = columns.some(({ order }) => order !== 0)
  const found: Value[][] = []
  let count = 0
  rows(frame, () => {
    if (sorted || count >= start) checkSize(found.push(columns.map(({ run }) => run(frame))))
    return ++count < end || sorted
  })
  return sorted ? found.sort(ordering(columns, selection)).slice(start, end) : found
}

/** The rows are chosen and sorted before any other result is computed, which may change the tables. */
function inDatabase(frame: Frame, selection: Selection, start: number, end: number): Value[][] {
  const { rows, columns, slots } = selection
  const sorted = columns.some(({ order }) => order !== 0)
  const found: Value[][] = []
  rows(frame, () => {
    const values = columns.map(({ order, run }) => (order ? run(frame) : undefined))
    for (const slot of slots) values.push(frame.slots[slot])
    checkSize(found.push(values))
    return found.length < end || sorted
  })
  if (sorted) found.sort(ordering(columns, selection))
  return found.slice(start, end).map((values) => {
    for (const [index, slot] of slots.entries()) frame.slots[slot] = values[columns.length + index]
    return columns.map(({ order, run }, index) => (order ? values[index] : run(frame)))
  })
}

/** The items of an at-expression. */
export function select(frame: Frame, selection: Selection): Value[] {
  const { columns, single } = selection
  const limit = bound(selection.limit?.(frame), 'limit') ?? Number.POSITIVE_INFINITY
  if (limit === 0) return []
  const start = bound(selection.offset?.(frame), 'offset') ?? 0
  const results = columns.some(({ group, aggregate }) => group || aggregate)
    ? grouped(frame, selection)
        .sort(ordering(columns, selection))
        .slice(start, start + limit)
    : (selection.database ? inDatabase : inMemory)(frame, selection, start, start + limit)
  return results.map((values) => {
    const shown = values.filter((_, index) => !columns[index]?.omit)
    return single ? shown[0] : shown
  })
}
