import type { Type } from '../language/types.js'
import { Dictionary, fail, type Value } from './values.js'

/** A range is three integers. */
const boundsOf = (range: Value) => range as [start: bigint, end: bigint, step: bigint]

export function rangeHas(range: Value, item: Value): boolean {
  const [start, end, step] = boundsOf(range)
  if (typeof item !== 'bigint' || (item - start) % step !== 0n) return false
  return step > 0n ? start <= item && item < end : end < item && item <= start
}

function* count(range: Value): Iterable<bigint> {
  const [start, end, step] = boundsOf(range)
  for (let item = start; step > 0n ? item < end : item > end; item += step) yield item
}

function* unchanged(items: readonly Value[], size: () => number): Iterable<Value> {
  const { length } = items
  for (let index = 0; index < length; index++) {
    if (items[index] !== undefined) yield items[index]
    if (size() !== length && index + 1 !== size()) fail('The collection was changed during a loop over it')
  }
}

/** The items that a loop yields. Those that the proof of a virtual list hides are skipped. */
export function itemsOf(type: Type, value: Value): Iterable<Value> {
  if (type.kind === 'virtual') return itemsOf(type.full, value)
  if (type.kind === 'range') return count(value)
  if (value instanceof Uint8Array) return Array.from(value, BigInt)
  if (value instanceof Dictionary)
    return unchanged(type.kind === 'map' ? value.entries() : value.keys(), () => value.size)
  return Array.isArray(value) ? unchanged(value, () => value.length) : []
}
