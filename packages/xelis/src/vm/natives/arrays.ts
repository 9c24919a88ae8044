import { compareBytes } from '@quoin/serialization'
import { INT_KINDS, isInt } from '@quoin/serialization/silex/internal'
import { outOfBounds, refused } from '../faults.js'
import type { Machine } from '../machine.js'
import { methodsOf, type Natives, task } from '../native.js'
import {
  as,
  asBool,
  asCells,
  asIndex,
  asInt,
  bool,
  bytes,
  type Cell,
  checkDepth,
  copy,
  equal,
  int,
  list,
  look,
  memoryOf,
  NULL,
  pointer,
  type Slot,
  shallowCopy,
  sharing,
  type Value,
  wrongType,
} from '../values.js'

/** A copy of a value that is to go into a container. */
export function admit(slot: Slot): Value {
  const value = copy(slot)
  checkDepth(value, (slot.kind === 'pointer' ? slot.depth : 0) + 1)
  return value
}

/** An index that is at most `last`. */
export function indexUpTo(last: number, index: Slot, length: number): number {
  const at = asIndex(index)
  if (at > last) throw outOfBounds(at, length)
  return at
}

/** On the chain a slice may not reach the last item. */
export function sliceBounds(range: Slot, length: number): [number, number] {
  const [start = 0, end = 0] = as('range', range).value.map(asIndex)
  if (end >= length || start >= end) throw refused(`Invalid range: ${start} > ${end}`)
  return [start, end]
}

export const taken = (cell: Cell | undefined): Slot => (cell ? pointer(cell) : NULL)
export const peeked = (cell: Cell | undefined): Slot => (cell ? shallowCopy(cell.value) : NULL)

function search(vm: Machine, array: Slot, wanted: Slot): number {
  const cells = asCells(array)
  vm.charge(cells.length * 5)
  return cells.findIndex((cell) => equal(cell.value, look(wanted)))
}

function sortKey(value: Value): Value {
  if (isInt(value) || value.kind === 'bytes') return value
  throw refused('only supports primitive types that implement Ord')
}

/** Keys of different types, which only `any` allows, are ordered by type. */
function compareKeys(left: Value, right: Value): number {
  if (left.kind === 'bytes' && right.kind === 'bytes') return compareBytes(left.value, right.value)
  if (left.kind === right.kind && isInt(left) && isInt(right)) return Number(left.value - right.value)
  const rank = (value: Value): number => (isInt(value) ? INT_KINDS.indexOf(value.kind) : INT_KINDS.length)
  return rank(left) - rank(right)
}

function sortBy(array: Slot, keys: readonly Value[], ascending: boolean): void {
  const target = as('object', array)
  if (keys.length !== target.value.length) throw refused('the array changed while it was being sorted')
  const keyed = target.value.map((cell, index) => ({ cell, key: keys[index] ?? NULL }))
  keyed.sort((left, right) => compareKeys(left.key, right.key) * (ascending ? 1 : -1))
  target.value = keyed.map(({ cell }) => cell)
}

const sortingGas = (length: number): number => length * (36 - Math.clz32(length))

/** Visits an array's items while a closure may change it. */
function* live(array: Slot): Generator<Cell> {
  for (let index = 0, cell = asCells(array)[0]; cell; cell = asCells(array)[++index]) yield cell
}

export const ARRAYS: Natives = {
  ...methodsOf('A[]', {
    len: (_, array) => int('u32', asCells(array).length),
    push(_, array, item) {
      asCells(array).push({ value: admit(item) })
    },
    pop: (_, array) => taken(asCells(array).pop()),
    get: (_, array, index) => peeked(asCells(array)[asIndex(index)]),
    first: (_, array) => peeked(asCells(array)[0]),
    last: (_, array) => peeked(asCells(array).at(-1)),
    contains: (vm, array, wanted) => bool(search(vm, array, wanted) >= 0),
    index_of(vm, array, wanted) {
      const index = search(vm, array, wanted)
      return index < 0 ? NULL : int('u32', index)
    },
    remove(vm, array, index) {
      const cells = asCells(array)
      const at = indexUpTo(cells.length - 1, index, cells.length)
      vm.charge((cells.length - at) * 5)
      return taken(cells.splice(at, 1)[0])
    },
    swap_remove(vm, array, index) {
      const cells = asCells(array)
      const at = indexUpTo(cells.length - 1, index, cells.length)
      const cell = cells[at]
      vm.charge(memoryOf(cell?.value ?? NULL))
      cells.copyWithin(at, -1).pop()
      return taken(cell)
    },
    // An item cannot be inserted at the end.
    insert(vm, array, index, item) {
      const cells = asCells(array)
      const at = indexUpTo(cells.length - 1, index, cells.length)
      const value = admit(item)
      vm.charge((cells.length - at) * 5)
      cells.splice(at, 0, { value })
    },
    slice(vm, array, range) {
      const cells = asCells(array)
      const bounds = sliceBounds(range, cells.length)
      vm.charge(cells.length * 5)
      return sharing(cells.slice(...bounds))
    },
    extend(vm, array, other) {
      const added = asCells(copy(other))
      vm.charge(added.length)
      const cells = asCells(array)
      for (const cell of added) cells.push(cell)
    },
    split_off(vm, array, index) {
      const cells = asCells(array)
      const at = indexUpTo(cells.length, index, cells.length)
      vm.charge(cells.length - at)
      return sharing(cells.splice(at))
    },
    truncate(vm, array, size) {
      const cells = asCells(array)
      const length = indexUpTo(cells.length, size, cells.length)
      vm.charge(cells.length - length)
      cells.length = length
    },
    reverse(vm, array) {
      vm.charge(asCells(array).length >> 1)
      asCells(array).reverse()
    },
    sort(vm, array, ascending) {
      const cells = asCells(array)
      vm.charge(sortingGas(cells.length))
      sortBy(
        array,
        cells.map((cell) => sortKey(cell.value)),
        asBool(ascending),
      )
    },
    sort_by_key: task(function* (vm, array, closure, ascending) {
      const direction = asBool(ascending)
      vm.charge(sortingGas(asCells(array).length))
      const keys: Value[] = []
      for (const cell of live(array)) {
        const key = sortKey(copy(yield { closure, args: [pointer(cell)] }))
        if (keys[0] && keys[0].kind !== key.kind) wrongType(keys[0].kind, key)
        keys.push(key)
      }
      sortBy(array, keys, direction)
      return undefined
    }),
    map: task(function* (vm, array, closure) {
      vm.charge(asCells(array).length * 10)
      const results: Value[] = []
      for (const cell of live(array)) results.push(copy(yield { closure, args: [pointer(cell)] }))
      return results.length === 0 ? array : list(results)
    }),
  }),
  'A[][].concat'(vm, array) {
    vm.charge(asCells(array).length)
    const cells = asCells(array).flatMap(({ value }) => {
      vm.charge(asCells(value).length)
      return asCells(value)
    })
    return sharing(cells)
  },
  'u8[].to_bytes'(vm, array) {
    vm.charge(asCells(array).length)
    return bytes(Uint8Array.from(asCells(array), (cell) => Number(asInt('u8', cell.value))))
  },
}
