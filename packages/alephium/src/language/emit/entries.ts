import type { Node, Step } from '../check/checked.js'
import { ENTRY_METHODS, entryPath } from '../check/maps.js'
import { type Range, reject } from '../report.js'
import { mutabilityOf, sizeOf } from '../resolve/types.js'
import { addOffsets, type Code, join, offsetCode, type Piece } from './code.js'
import type { Frame } from './frame.js'
import { emitParts } from './nodes.js'
import { descend, type Place } from './places.js'

// An entry of a map is a sub-contract whose fields are the value's. Each of them is read or written by one call.

/** The place of the selected value among the entry's fields, and the code that pushes the entry's id. */
function reach(frame: Frame, map: Node, [key, ...steps]: readonly Step[], range: Range) {
  if (key?.kind !== 'index') return reject('type-mismatch', 'A map is read and written by key', range)
  const id = emitParts(frame, range.at, [...entryPath(map, key.index), 'SubContractId'])
  const entry: Place = { area: 'field', type: key.type, mutable: true, immutableAt: 0, mutableAt: 0 }
  const place = steps.reduce((from, step) => descend(frame, from, step, range), entry)
  if (sizeOf(place.type) === 1) return { place, firstId: id, laterId: id }
  const index = frame.scratch('entryId', range)
  const laterId = join(range.at, [{ op: 'LoadLocal', index }])
  return { place, firstId: join(range.at, [id, { op: 'StoreLocal', index }, laterId]), laterId }
}

export function loadEntry(frame: Frame, map: Node, steps: readonly Step[], range: Range): Code {
  const { at } = range
  const { place, firstId, laterId } = reach(frame, map, steps, range)
  const next = { loadImmutable: place.immutableAt, loadMutable: place.mutableAt }
  const calls = mutabilityOf(place.type, place.mutable).flatMap((mutable, position): Piece[] => {
    const method = mutable ? 'loadMutable' : 'loadImmutable'
    const offset = next[method]
    next[method] = addOffsets(at, offset, 1)
    const id = position === 0 ? firstId : laterId
    return [
      offsetCode(at, offset),
      'U256Const1',
      'U256Const1',
      id,
      { op: 'CallExternal', index: ENTRY_METHODS[method] },
    ]
  })
  return join(at, calls)
}

export function storeEntry(frame: Frame, map: Node, steps: readonly Step[], range: Range): Code {
  const { at } = range
  const { place, firstId, laterId } = reach(frame, map, steps, range)
  const size = sizeOf(place.type)
  const calls = Array.from({ length: size }, (_, done): Piece[] => {
    const offset = offsetCode(at, addOffsets(at, place.mutableAt, size - 1 - done))
    const id = done === 0 ? firstId : laterId
    return [offset, 'U256Const2', 'U256Const0', id, { op: 'CallExternal', index: ENTRY_METHODS.store }]
  })
  return join(at, calls.flat())
}
