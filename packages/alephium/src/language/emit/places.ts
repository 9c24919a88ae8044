import type { Step } from '../check/checked.js'
import { MAX_SLOTS } from '../limits.js'
import { type Range, reject } from '../report.js'
import { type ArrayType, fieldCounts, isCompound, mutabilityOf, sizeOf, type Type } from '../resolve/types.js'
import { addOffsets, type Code, count, join, type Offset } from './code.js'
import type { Frame, Scratch } from './frame.js'
import { emit } from './nodes.js'

/**
 * Where a value's flattened parts are kept. Locals and template variables are one row of slots, and use only
 * `immutableAt`. Fields are two rows, the immutable and the mutable, and a struct may reach into both.
 */
export interface Place {
  readonly area: 'local' | 'template' | 'field'
  readonly type: Type
  /** Whether it is a mutable field, or reached from one only through mutable fields of structs. */
  readonly mutable: boolean
  readonly immutableAt: Offset
  readonly mutableAt: Offset
}

export function slotsAt(area: 'local' | 'template', slot: number, type: Type): Place {
  return { area, type, mutable: false, immutableAt: slot, mutableAt: 0 }
}

/** An index as an offset. One that is not constant is checked against the length at run time. */
function itemOffset(frame: Frame, array: ArrayType, step: Step & { kind: 'index' }, stride?: number): Offset {
  if (step.constant !== undefined) return step.constant * (stride ?? 1)
  const checked = [emit(frame, step.index), 'Dup', count(array.length), 'U256Lt', 'Assert'] as const
  return join(step.index.at, stride === undefined ? checked : [...checked, count(stride), 'U256Mul'])
}

/** The place of a field or item. Among fields, an index is evaluated once for each row. */
export function descend(frame: Frame, place: Place, step: Step, { at }: Range): Place {
  const { area, type, mutable } = place
  if (step.kind === 'index') {
    if (type.kind !== 'array') return reject('type-mismatch', 'A map is reached only by its name', step.index)
    const strides = fieldCounts(type.item, mutable)
    const immutableAt = addOffsets(at, place.immutableAt, itemOffset(frame, type, step, strides.immutable))
    const mutableAt =
      area === 'field' ? addOffsets(at, place.mutableAt, itemOffset(frame, type, step, strides.mutable)) : 0
    return { area, type: step.type, mutable, immutableAt, mutableAt }
  }
  const fields = type.kind === 'struct' ? type.fields : []
  let immutableBefore = 0
  let mutableBefore = 0
  for (const field of fields.slice(0, step.position)) {
    const counts = fieldCounts(field.type, mutable && field.mutable)
    immutableBefore += counts.immutable
    mutableBefore += counts.mutable
  }
  return {
    area,
    type: step.type,
    mutable: mutable && fields[step.position]?.mutable === true,
    immutableAt: addOffsets(at, place.immutableAt, immutableBefore),
    mutableAt: addOffsets(at, place.mutableAt, mutableBefore),
  }
}

type Access = 'Load' | 'Store'

/** Loads or stores one value. */
function accessSlot(
  frame: Frame,
  access: Access,
  area: Place['area'],
  mutable: boolean,
  slot: Offset,
  range: Range,
): Code {
  const { at } = range
  const { thawedAfter } = frame.mode
  const thawed = area === 'field' && !mutable && thawedAfter !== undefined
  const offset = thawed ? addOffsets(at, slot, thawedAfter) : slot
  const field = access === 'Load' && !mutable && !thawed ? 'LoadImmField' : (`${access}MutField` as const)
  const op = area === 'field' ? field : (`${access}Local` as const)
  if (typeof offset !== 'number') return join(at, [offset, `${op}ByIndex`])
  if (offset >= MAX_SLOTS) reject('too-many-variables', `Only ${MAX_SLOTS} fields of each kind can be reached`, range)
  return [{ item: area === 'template' ? { op: 'Template', slot: offset } : { op, index: offset }, at }]
}

const rowOf = (place: Place, mutable: boolean): Offset => (mutable ? place.mutableAt : place.immutableAt)
/** The node stores into an array's mutable row even where a test has thawed an immutable one. */
const storeRow = (place: Place): Offset => rowOf(place, place.area === 'field')

/** Keeps a computed offset in a temporary variable, and gives the code for that and for each offset after it. */
function walkRow(frame: Frame, start: Offset, purpose: Scratch, range: Range): { setup: Code; next: () => Offset } {
  let position = 0
  if (typeof start === 'number') return { setup: [], next: () => start + position++ }
  const index = frame.scratch(purpose, range)
  return {
    setup: join(range.at, [start, { op: 'StoreLocal', index }]),
    next: () => join(range.at, [{ op: 'LoadLocal', index }, count(position++), 'U256Add']),
  }
}

function loadArray(frame: Frame, place: Place, range: Range): Code {
  const isField = place.area === 'field'
  const immutable = walkRow(frame, place.immutableAt, isField ? 'immutableIndex' : 'localIndex', range)
  const mutable = walkRow(frame, place.mutableAt, 'mutableIndex', range)
  const loads = mutabilityOf(place.type, place.mutable).map((isMutable) =>
    accessSlot(frame, 'Load', place.area, isMutable, (isMutable ? mutable : immutable).next(), range),
  )
  return join(range.at, [immutable.setup, mutable.setup, ...loads])
}

function storeArray(frame: Frame, place: Place, range: Range): Code {
  const row = walkRow(frame, storeRow(place), place.area === 'field' ? 'mutableIndex' : 'localIndex', range)
  const stores = Array.from({ length: sizeOf(place.type) }, () =>
    accessSlot(frame, 'Store', place.area, place.mutable, row.next(), range),
  )
  return join(range.at, [row.setup, ...stores.reverse()])
}

/** The steps to each field or item of a struct or array. */
export function stepsInto(type: Type, range: Range): Step[] {
  if (type.kind === 'struct')
    return type.fields.map((field, position) => ({ kind: 'field', position, type: field.type }))
  if (type.kind !== 'array') return []
  const index = { kind: 'sequence', at: range.at, end: range.end, type, parts: [] } as const
  return Array.from({ length: type.length }, (_, constant) => ({ kind: 'index', index, constant, type: type.item }))
}

/** Pushes what `steps` lead to from a place, or pops it into there. */
export function transfer(frame: Frame, access: Access, root: Place, steps: readonly Step[], range: Range): Code {
  const last = steps.at(-1)
  const scalar = last && !isCompound(last.type) ? last : undefined
  const place = (scalar ? steps.slice(0, -1) : steps).reduce((from, step) => descend(frame, from, step, range), root)
  const { area, type, mutable } = place
  if (scalar?.kind === 'index' && type.kind === 'array') {
    const row = access === 'Load' ? rowOf(place, mutable) : storeRow(place)
    return accessSlot(frame, access, area, mutable, addOffsets(range.at, row, itemOffset(frame, type, scalar)), range)
  }
  if (scalar) {
    const field = descend(frame, place, scalar, range)
    return accessSlot(
      frame,
      access,
      area,
      access === 'Load' ? field.mutable : mutable,
      rowOf(field, field.mutable),
      range,
    )
  }
  if (type.kind === 'array') return (access === 'Load' ? loadArray : storeArray)(frame, place, range)
  if (type.kind !== 'struct') return accessSlot(frame, access, area, mutable, rowOf(place, mutable), range)
  const fields = stepsInto(type, range).map((step) => transfer(frame, access, place, [step], range))
  return join(range.at, access === 'Load' ? fields : fields.reverse())
}
