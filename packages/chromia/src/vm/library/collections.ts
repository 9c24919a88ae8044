import { isSortable } from '../../language/subtyping.js'
import { itemOf, TEXT, type Type } from '../../language/types.js'
import type { Context } from '../context.js'
import { itemsOf } from '../iteration.js'
import { toText } from '../text.js'
import { type Closure, checkSize, compare, Dictionary, equal, fail, type Value } from '../values.js'
import { checkIndex, checkRange, checkRepeat } from './bounds.js'
import { type CallSite, type Library, typed } from './entry.js'

type Collection = Value[] | Dictionary

const itemsIn = (collection: Collection): Value[] => (Array.isArray(collection) ? collection : collection.keys())
const sizeOf = (collection: Collection): number => (Array.isArray(collection) ? collection.length : collection.size)
const asSet = (collection: Collection): Dictionary =>
  Array.isArray(collection) ? Dictionary.setOf(collection) : collection
const copyOf = (collection: Collection): Collection =>
  Array.isArray(collection) ? [...collection] : new Dictionary(collection.entries())
const positionOf = (list: Value[], item: Value): number => list.findIndex((other) => equal(other, item))

export function entryAt(map: Dictionary, key: Value, type: Type): Value {
  return map.has(key) ? map.get(key) : fail(`Key not in map: ${toText(type, key)}`)
}

/** Each of these tells whether the collection changed. */
function addAll(collection: Collection, items: Collection): boolean {
  const before = sizeOf(collection)
  for (const item of [...itemsIn(items)]) {
    if (Array.isArray(collection)) checkSize(collection.push(item))
    else collection.set(item, item)
  }
  return sizeOf(collection) > before
}

function keep(collection: Collection, items: Collection, wanted: boolean): boolean {
  const [before, given] = [sizeOf(collection), asSet(items)]
  const kept = itemsIn(collection).filter((item) => given.has(item) === wanted)
  clear(collection)
  addAll(collection, kept)
  return kept.length < before
}

function insert(list: Value[], index: bigint, items: Collection): boolean {
  const added = [...itemsIn(items)]
  addAll(list, added.concat(list.splice(checkIndex({ length: list.length + 1 }, index))))
  return added.length > 0
}

function clear(collection: Collection): undefined {
  if (Array.isArray(collection)) collection.length = 0
  else collection.clear()
}

function putAll(map: Dictionary, other: Dictionary): undefined {
  for (const [key, value] of other.entries()) map.set(key, value)
}

function copying(change: (copy: Collection, items: Collection) => unknown) {
  return (collection: Collection, items: Collection): Collection => {
    const copy = copyOf(collection)
    change(copy, items)
    return copy
  }
}

function sorter({ self, refuse }: CallSite): (items: Value[]) => Value[] {
  return isSortable(itemOf(self) ?? self)
    ? (items) => items.sort(compare)
    : refuse(`The items of ${self.name} have no order`)
}

const keyType = ({ self }: CallSite): Type => (self.kind === 'map' ? self.key : TEXT)
const text = typed(
  ({ self }) =>
    (value: Value) =>
      toText(self.kind === 'virtual' ? self.full : self, value),
)
const size = (collection: Collection) => BigInt(sizeOf(collection))
const empty = (collection: Collection) => sizeOf(collection) === 0

/** What a map and a virtual map share. */
const mapReaders = (owner: string): Library => ({
  [`${owner}#size(): integer`]: size,
  [`${owner}#empty(): boolean`]: empty,
  [`${owner}#to_text|str(): text`]: text,
  [`${owner}#contains(key: K): boolean`]: (map: Dictionary, key: Value) => map.has(key),
  [`${owner}#get(key: K): V`]: typed((site) => (map: Dictionary, key: Value) => entryAt(map, key, keyType(site))),
  [`${owner}#get_or_null(key: K): V?`]: (map: Dictionary, key: Value) => map.get(key) ?? null,
  [`${owner}#get_or_default(key: K, default: lazy<V>): V`]: getOrDefault,
  [`${owner}#get_or_default(key: K, default: lazy<V?>): V?`]: getOrDefault,
  [`${owner}#keys(): set<K>`]: (map: Dictionary) => Dictionary.setOf(map.keys()),
  [`${owner}#values(): list<V>`]: (map: Dictionary) => map.entries().map(([, value]) => value),
})

function getOrDefault(this: Context, map: Dictionary, key: Value, fallback: Closure): Value {
  return map.has(key) ? map.get(key) : fallback.call(this, [])
}

function range(start: bigint, end: bigint, step = 1n): Value {
  const valid = step > 0n ? start <= end : step < 0n && start >= end
  return valid ? [start, end, step] : fail(`Invalid range: start = ${start}, end = ${end}, step = ${step}`)
}

export const collectionLibrary: Library = {
  ...mapReaders('map'),
  ...mapReaders('virtual_map'),
  'map#put(key: K, value: V): unit': (map: Dictionary, key: Value, value: Value) => void map.set(key, value),
  'map#put_all(map: iterable<(K, V)>): unit': typed(({ args: [other], refuse }) =>
    other?.kind === 'map' ? putAll : refuse('Expected a map'),
  ),
  'map#put_all_copy(map: map<K, V>): map<K, V>': (map: Dictionary, other: Dictionary) =>
    new Dictionary([...map.entries(), ...other.entries()]),
  'map#clear(): unit': clear,
  'map#remove(key: K): V': typed((site) => (map: Dictionary, key: Value) => {
    const value = entryAt(map, key, keyType(site))
    map.delete(key)
    return value
  }),
  'map#remove_or_null(key: K): V?': (map: Dictionary, key: Value) => {
    const value = map.get(key) ?? null
    map.delete(key)
    return value
  },

  'collection#size(): integer': size,
  'collection#empty(): boolean': empty,
  'collection#to_text|str(): text': text,
  'collection#clear(): unit': clear,
  'collection#contains(value: T): boolean': (items: Collection, item: Value) =>
    Array.isArray(items) ? positionOf(items, item) >= 0 : items.has(item),
  'collection#contains_all(values: collection<T>): boolean': (items: Collection, others: Collection) => {
    const set = asSet(items)
    return itemsIn(others).every((item) => set.has(item))
  },
  'collection#add(value: T): boolean': (items: Collection, item: Value) => addAll(items, [item]),
  'collection#add_all(values: collection<T>): boolean': addAll,
  'collection#remove(value: T): boolean': (items: Collection, item: Value) => {
    if (!Array.isArray(items)) return items.delete(item)
    const position = positionOf(items, item)
    return position >= 0 && items.splice(position, 1).length > 0
  },
  'collection#remove_all(values: collection<T>): boolean': (items: Collection, others: Collection) =>
    keep(items, others, false),
  'collection#retain_all(values: collection<T>): boolean': (items: Collection, others: Collection) =>
    keep(items, others, true),
  'collection#add_all_copy(values: collection<T>): Self': copying(addAll),
  'collection#remove_all_copy(values: collection<T>): Self': copying((items, others) => keep(items, others, false)),
  'collection#retain_all_copy(values: collection<T>): Self': copying((items, others) => keep(items, others, true)),
  'collection#sorted(): list<T>': typed((site) => {
    const sort = sorter(site)
    return (items: Collection) => sort([...itemsIn(items)])
  }),

  'list#get(index: integer): T': (list: Value[], index: bigint) => list[checkIndex(list, index)],
  'list#set|_set(index: integer, value: T): T': (list: Value[], index: bigint, item: Value) =>
    list.splice(checkIndex(list, index), 1, item)[0],
  'list#index_of(value: T): integer': (list: Value[], item: Value) => BigInt(positionOf(list, item)),
  'list#add(index: integer, value: T): boolean': (list: Value[], index: bigint, item: Value) =>
    insert(list, index, [item]),
  'list#add_all(index: integer, values: collection<T>): boolean': insert,
  'list#remove_at(index: integer): T': (list: Value[], index: bigint) => list.splice(checkIndex(list, index), 1)[0],
  'list#sub(start: integer, end?: integer): Self': (list: Value[], start: bigint, end?: bigint) =>
    list.slice(...checkRange(list, start, end)),
  'list#repeat(n: integer): Self': (list: Value[], count: bigint) =>
    Array.from({ length: checkRepeat(list, count) * list.length }, (_, index) => list[index % list.length]),
  'list#reverse(): unit': (list: Value[]) => void list.reverse(),
  'list#reversed(): Self': (list: Value[]) => list.toReversed(),
  'list#sort|_sort(): unit': typed((site) => {
    const sort = sorter(site)
    return (list: Value[]) => void sort(list)
  }),

  'virtual_list#size(): integer': size,
  'virtual_list#empty(): boolean': empty,
  'virtual_list#to_text|str(): text': text,
  'virtual_list#get(index: integer): T': (list: Value[], index: bigint) => {
    const item = list[checkIndex(list, index)]
    return item === undefined ? fail(`The proof does not hold the item ${index}`) : item
  },
  'virtual_set#size(): integer': size,
  'virtual_set#empty(): boolean': empty,
  'virtual_set#to_text|str(): text': text,

  // No name can be a digit, so only a subscript reaches these two.
  'text#0(index: integer): text': (value: string, index: bigint) => value.charAt(checkIndex(value, index)),
  'byte_array#0(index: integer): integer': (bytes: Uint8Array, index: bigint) =>
    BigInt(bytes[checkIndex(bytes, index)] ?? 0),

  'range(end: integer): range': (end: bigint) => range(0n, end),
  'range(start: integer, end: integer, step?: integer): range': range,
  'range#reversed(): range': ([start, end, step]: [bigint, bigint, bigint]) => {
    if (start === end) return [start, end, -step]
    const last = start + ((end - start - (step > 0n ? 1n : -1n)) / step) * step
    return [last, start - (step > 0n ? 1n : -1n), -step]
  },

  'iterable#join_to_text(separator?: text, prefix?: text, postfix?: text, limit?: integer?, truncated?: text, transform?: (T) -> text): text':
    typed(
      ({ self }) =>
        function (
          value: Value,
          separator = ', ',
          prefix = '',
          postfix = '',
          limit: bigint | null = null,
          truncated = '...',
          transform?: Closure,
        ) {
          if (limit !== null && limit < 0n) fail(`Negative limit: ${limit}`)
          const parts: string[] = []
          for (const item of itemsOf(self, value)) {
            this.charge(1)
            const full = limit !== null && parts.length >= limit
            const shown = () => (transform ? String(transform.call(this, [item])) : toText(itemOf(self) ?? self, item))
            checkSize(parts.push(full ? truncated : shown()))
            if (full) break
          }
          return prefix + parts.join(separator) + postfix
        },
    ),
}
