import { refused } from '../faults.js'
import { identify } from '../identity.js'
import { asKey } from '../instructions/memory.js'
import { methodsOf, type Natives } from '../native.js'
import { as, asInt, bool, copy, int, list, memoryOf, type Slot, sharing } from '../values.js'
import { admit, peeked, taken } from './arrays.js'

const entriesOf = (map: Slot) => as('map', map).value
const keyOf = (key: Slot): string => identify(asKey(key))

function spanOf(range: Slot) {
  const [{ kind, value: start }, { value: end }] = as('range', range).value
  return { kind, start, count: end > start ? end - start : 0n }
}

export const COLLECTIONS: Natives = {
  ...methodsOf('range<A>', {
    min: (_, range) => as('range', range).value[0],
    max: (_, range) => as('range', range).value[1],
    count: (_, range) => int(spanOf(range).kind, spanOf(range).count),
    contains(_, range, wanted) {
      const { kind, start, count } = spanOf(range)
      const offset = asInt(kind, wanted) - start
      return bool(offset >= 0n && offset < count)
    },
    collect(vm, range) {
      const { kind, start, count } = spanOf(range)
      if (count > 0xffff_ffffn) throw refused('Invalid range: too large')
      const length = Number(count)
      vm.charge(length * 8)
      vm.checkMemory(length * (1 + memoryOf(int(kind, 0))))
      // On the chain, a range of u256 is collected from zero, wherever it starts.
      return list(Array.from({ length }, (_, index) => int(kind, (kind === 'u256' ? 0n : start) + BigInt(index))))
    },
  }),
  ...methodsOf('map<A, B>', {
    len: (_, map) => int('u32', entriesOf(map).size),
    contains_key: (_, map, key) => bool(entriesOf(map).has(keyOf(key))),
    get: (_, map, key) => peeked(entriesOf(map).get(keyOf(key))?.[1]),
    insert(_, map, key, value) {
      const id = keyOf(key)
      const previous = entriesOf(map).get(id)
      entriesOf(map).set(id, [admit(key), { value: admit(value) }])
      return taken(previous?.[1])
    },
    shift_remove(vm, map, key) {
      const [id, entries] = [keyOf(key), entriesOf(map)]
      vm.charge(entries.size)
      const previous = entries.get(id)
      entries.delete(id)
      return taken(previous?.[1])
    },
    swap_remove(vm, map, key) {
      const id = keyOf(key)
      vm.charge(memoryOf(asKey(key)))
      const previous = entriesOf(map).get(id)
      if (previous) {
        const entries = [...entriesOf(map)]
        const at = entries.findIndex(([other]) => other === id)
        as('map', map).value = new Map(entries.copyWithin(at, -1).slice(0, -1))
      }
      return taken(previous?.[1])
    },
    clear(vm, map) {
      vm.charge(entriesOf(map).size)
      entriesOf(map).clear()
    },
    keys(vm, map) {
      vm.charge(entriesOf(map).size * 8)
      return list([...entriesOf(map).values()].map(([key]) => copy(key)))
    },
    values(vm, map) {
      vm.charge(entriesOf(map).size * 5)
      return sharing([...entriesOf(map).values()].map(([, cell]) => cell))
    },
    entries(vm, map) {
      vm.charge(entriesOf(map).size * 10)
      return list([...entriesOf(map).values()].map(([key, cell]) => sharing([{ value: copy(key) }, cell])))
    },
  }),
}
