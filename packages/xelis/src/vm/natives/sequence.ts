import { refused } from '../faults.js'
import type { Task } from '../native.js'
import { asBool, asHandle, type Cell, copy, Handle, int, type Slot, shallowCopy, shared, sharing } from '../values.js'

export type Stage =
  | { readonly kind: 'map' | 'filter'; readonly closure: Slot }
  /** `count` is what is left to skip or take, or the next index. */
  | { readonly kind: 'skip' | 'take' | 'enumerate'; count: number }
  | { readonly kind: 'chain' | 'zip'; readonly other: Sequence }
  | { readonly kind: 'flatten'; pending: Cell[] }

/** The value of an `Iterator`: a source, and the stages that its items go through. */
export class Sequence extends Handle {
  /** The next item is the last. */
  rest: Cell[]
  unfold: { readonly closure: Slot; state: Slot } | undefined = undefined
  stages: Stage[] = []
  /** How many iterators deep its `chain` and `zip` stages go. */
  depth = 0

  constructor(items: readonly Cell[]) {
    super('Iterator')
    this.rest = items.toReversed()
  }

  override copy(): Sequence {
    const twin = new Sequence([])
    twin.rest = [...this.rest]
    twin.unfold = this.unfold && { ...this.unfold }
    twin.depth = this.depth
    twin.stages = this.stages.map((stage) => {
      if ('other' in stage) return { ...stage, other: stage.other.copy() }
      return 'pending' in stage ? { ...stage, pending: [...stage.pending] } : { ...stage }
    })
    return twin
  }

  get callsClosures(): boolean {
    const calls = (stage: Stage): boolean => 'closure' in stage || ('other' in stage && stage.other.callsClosures)
    return this.unfold !== undefined || this.stages.some(calls)
  }

  reset(items: readonly Cell[]): undefined {
    Object.assign(this, new Sequence(items))
    return undefined
  }
}

const pair = (first: Cell, second: Cell): Cell => ({ value: sharing([first, second]) })
const numbered = (index: number, cell: Cell): Cell => pair({ value: int('u32', index) }, cell)

/** Calls a closure on an item. */
export function* apply(closure: Slot, cell: Cell): Task<Slot> {
  return yield { closure, args: [shallowCopy(cell.value)] }
}

/** One step of an `unfold`: the item, and the state after it. */
function* grow(closure: Slot, state: Slot): Task<readonly [Cell, Slot] | undefined> {
  const result = copy(yield { closure, args: [state] })
  if (result.kind === 'null') return undefined
  const [item, next, extra] = result.kind === 'object' ? result.value : []
  if (!item || !next || extra) throw refused('unfold: expected (item, next_state)')
  return [item, next.value]
}

/** How many items these stages can need, if `wanted` are to come out. The chain counts only `take` and `skip`. */
function demandOf(stages: readonly Stage[], wanted: number): number {
  return stages.reduceRight((count, stage) => {
    return stage.kind === 'take' ? stage.count : stage.kind === 'skip' ? count + stage.count : count
  }, wanted)
}

function* itemsIn({ value }: Cell, wanted: number): Task<Cell[]> {
  if (value.kind === 'object') return [...value.value]
  return yield* drain(asHandle(Sequence, value).copy(), wanted)
}

function* runStage(stage: Stage, items: Cell[], wanted: number): Task<Cell[]> {
  const out: Cell[] = []
  switch (stage.kind) {
    case 'skip':
      return items.slice(stage.count)
    case 'take':
      return items.slice(0, stage.count)
    case 'enumerate':
      return items.map((cell, index) => numbered(stage.count + index, cell))
    case 'chain':
      return items.concat(yield* drain(stage.other, wanted))
    case 'zip':
      return (yield* drain(stage.other, wanted)).flatMap((right, index) =>
        items[index] ? [pair(items[index], right)] : [],
      )
    case 'flatten':
      for (const cell of items) for (const inner of yield* itemsIn({ value: copy(cell.value) }, wanted)) out.push(inner)
      return out
    case 'map':
      for (const cell of items) out.push({ value: copy(yield* apply(stage.closure, cell)) })
      return out
    case 'filter':
      for (const cell of items) if (asBool(yield* apply(stage.closure, cell))) out.push(cell)
      return out
  }
}

/** All the items. On the chain each stage runs over all of its input before the next one starts, and gas follows that. */
export function* drain(sequence: Sequence, wanted = Number.POSITIVE_INFINITY): Task<Cell[]> {
  const stages = sequence.stages.splice(0)
  let items = sequence.rest.splice(0).reverse()
  const { unfold } = sequence
  if (unfold) {
    const demand = demandOf(stages, wanted)
    unfold.state = shared(unfold.state)
    for (let step = yield* grow(unfold.closure, unfold.state); step; step = yield* grow(unfold.closure, step[1])) {
      if (items.push(step[0]) >= demand) break
    }
  }
  for (const [index, stage] of stages.entries())
    items = yield* runStage(stage, items, demandOf(stages.slice(index + 1), wanted))
  return items
}

function* draw(sequence: Sequence): Task<Cell | undefined> {
  const { unfold } = sequence
  if (!unfold) return sequence.rest.pop()
  const step = yield* grow(unfold.closure, shared(unfold.state))
  sequence.unfold = step && { closure: unfold.closure, state: step[1] }
  return step?.[0]
}

/** What a stage makes of one item: another, none for good, or `again` to draw a new one. */
function* pass(stage: Stage, cell: Cell): Task<Cell | 'again' | undefined> {
  switch (stage.kind) {
    case 'skip':
    case 'take': {
      const counted = stage.count > 0
      if (counted) stage.count--
      return stage.kind === 'skip' ? (counted ? 'again' : cell) : counted ? cell : undefined
    }
    case 'enumerate':
      return numbered(stage.count++, cell)
    case 'chain':
      return cell
    case 'zip': {
      const right = yield* pull(stage.other)
      return right && pair(cell, right)
    }
    case 'flatten':
      stage.pending = (yield* itemsIn(cell, Number.POSITIVE_INFINITY)).reverse()
      return stage.pending.pop() ?? 'again'
    case 'map':
      return { value: copy(yield* apply(stage.closure, cell)) }
    case 'filter':
      return asBool(yield* apply(stage.closure, cell)) ? cell : 'again'
  }
}

/** The next item alone. A sequence with closures ends for good where a stage runs dry, as on the chain. */
export function* pull(sequence: Sequence): Task<Cell | undefined> {
  const fragile = sequence.callsClosures
  for (;;) {
    let item: Cell | 'again' | undefined = yield* draw(sequence)
    for (const stage of sequence.stages) {
      if (item === 'again') break
      if (stage.kind === 'flatten' && stage.pending.length > 0 && (item || !fragile)) {
        if (item) sequence.rest.push(item)
        item = stage.pending.pop()
      } else if (!item) {
        if (stage.kind === 'chain') item = yield* pull(stage.other)
      } else if (stage.kind === 'zip' && stage.other.callsClosures) {
        sequence.rest.push(item)
        const [first, ...others] = yield* drain(sequence, 1)
        sequence.reset(others)
        return first
      } else {
        item = yield* pass(stage, item)
        if (!item && fragile) return sequence.reset([])
      }
    }
    if (item !== 'again') return item
  }
}
