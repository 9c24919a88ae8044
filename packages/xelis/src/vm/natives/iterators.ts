import { isInt, MAX_DEPTH } from '@quoin/serialization/silex/internal'
import { MAX } from '../../release/integers.js'
import { LIMITS } from '../../release/limits.js'
import { refused } from '../faults.js'
import { methodsOf, type Native, type Natives, type Task, task } from '../native.js'
import {
  asBool,
  asCells,
  asHandle,
  asIndex,
  asInt,
  bool,
  type Cell,
  copy,
  handle,
  int,
  NULL,
  type Slot,
  shallowCopy,
  shared,
  sharing,
} from '../values.js'
import { peeked } from './arrays.js'
import { apply, drain, pull, Sequence, type Stage } from './sequence.js'

const sequenceOf = (slot: Slot): Sequence => asHandle(Sequence, slot)

/** An adapter changes its iterator in place, and gives it back. */
function adapter(make: (argument: Slot) => Stage): Native {
  return (_, iterator, argument = NULL) => {
    const [sequence, stage] = [sequenceOf(iterator), make(argument)]
    if ('other' in stage) sequence.depth = Math.max(sequence.depth, stage.other.depth + 1)
    if (sequence.depth > MAX_DEPTH) throw refused('iterator nesting too deep')
    if (sequence.stages.push(stage) > LIMITS.iteratorSteps) throw refused('iterator pipeline too deep')
    return iterator
  }
}

function consumer(finish: (items: Cell[]) => Slot): Native {
  return task(function* (_, iterator) {
    return finish(yield* drain(sequenceOf(iterator)))
  })
}

/** Looks for the first item for which a closure gives `wanted`. */
function searcher(wanted: boolean, finish: (found: Cell | undefined, index: number) => Slot): Native {
  return task(function* (_, iterator, closure): Task {
    for (const [index, cell] of (yield* drain(sequenceOf(iterator))).entries()) {
      if (asBool(yield* apply(closure, cell)) === wanted) return finish(cell, index)
    }
    return finish(undefined, 0)
  })
}

/** The sum of nothing is a u64, whatever the items would have been. */
function sum(items: readonly Cell[]): Slot {
  const first = items[0]?.value ?? int('u64', 0)
  if (!isInt(first)) throw refused('sum: only numeric types are supported')
  return int(first.kind, items.reduce((total, { value }) => total + asInt(first.kind, value), 0n) & MAX[first.kind])
}

export const ITERATORS: Natives = {
  'Iterator::empty': () => handle(new Sequence([])),
  'Iterator::once': (_, item) => handle(new Sequence([{ value: copy(item) }])),
  'Iterator::unfold': (_, state, closure) => handle(Object.assign(new Sequence([]), { unfold: { closure, state } })),
  'A[].iter'(vm, array) {
    vm.charge(asCells(array).length)
    return handle(new Sequence(asCells(array)))
  },
  'Iterator<Iterator<A>>.flatten': adapter(() => ({ kind: 'flatten', pending: [] })),
  ...methodsOf('Iterator<A>', {
    skip: adapter((count) => ({ kind: 'skip', count: asIndex(count) })),
    take: adapter((count) => ({ kind: 'take', count: asIndex(count) })),
    enumerate: adapter(() => ({ kind: 'enumerate', count: 0 })),
    chain: adapter((other) => ({ kind: 'chain', other: sequenceOf(other).copy() })),
    zip: adapter((other) => ({ kind: 'zip', other: sequenceOf(other).copy() })),
    map: adapter((closure) => ({ kind: 'map', closure: copy(closure) })),
    filter: adapter((closure) => ({ kind: 'filter', closure: copy(closure) })),
    rev(_, iterator) {
      const { unfold, stages, rest } = sequenceOf(iterator)
      if (unfold || stages.some(({ kind }) => kind !== 'map')) throw refused('rev: only map may come before it')
      rest.reverse()
      return iterator
    },
    collect: consumer(sharing),
    count: consumer((items) => int('u32', items.length)),
    sum: consumer(sum),
    find: searcher(true, peeked),
    position: searcher(true, (found, index) => (found ? int('u32', index) : NULL)),
    any: searcher(true, (found) => bool(found !== undefined)),
    all: searcher(false, (found) => bool(found === undefined)),
    next: task(function* (_, iterator) {
      return peeked(yield* pull(sequenceOf(iterator)))
    }),
    for_each: task(function* (_, iterator, closure) {
      for (const cell of yield* drain(sequenceOf(iterator)))
        yield { closure, args: [shallowCopy(cell.value)], discards: true }
      return undefined
    }),
    fold: task(function* (_, iterator, initial, closure) {
      let total: Slot = copy(initial)
      for (const cell of yield* drain(sequenceOf(iterator)))
        total = yield { closure, args: [shared(total), shallowCopy(cell.value)] }
      return total
    }),
  }),
}
