import { constantInstruction } from '@quoin/serialization/ralph/internal'
import {
  type Destination,
  type FieldsNode,
  lookUp,
  type Node,
  type SelectNode,
  type Step,
  sequence,
  type UnpackNode,
  type UpdateNode,
  type Variable,
} from '../check/checked.js'
import { type Range, reject } from '../report.js'
import { isCompound, sameType, sizeOf } from '../resolve/types.js'
import { type Code, join, type Piece } from './code.js'
import { loadEntry, storeEntry } from './entries.js'
import type { Expansion, Frame } from './frame.js'
import { emit, emitParts } from './nodes.js'
import { descend, type Place, slotsAt, stepsInto, transfer } from './places.js'

/** What the names of a map's sub-contracts start with. */
const mapPrefix = (index: number): Uint8Array => new TextEncoder().encode(`__map__${index}__`)

/**
 * The node does not bind an array or struct that is passed to an inline function by name. The parameter's own name
 * is looked up where the call stands, so the call works only if the caller's variable is named like the parameter.
 */
function namesake(parameter: Variable, expansion: Expansion, range: Range): Place {
  for (let inner: Expansion | undefined = expansion; inner; inner = inner.outer) {
    const found = lookUp(inner.call.scope, parameter.name)?.variables.get(parameter.name)
    if (!found) continue
    if (sameType(found.type, parameter.type)) return placeOf(found, inner.outer, range)
    break
  }
  const message = `The node cannot pass \`${parameter.name}\` to this inline function from a variable of another name`
  return reject('unsupported-by-node', message, range, 'Put the argument in parentheses, which copies it')
}

function placeOf(variable: Variable, expansion: Expansion | undefined, range: Range): Place {
  const { storage, type, mutable } = variable
  if (storage.kind === 'field') {
    return { area: 'field', type, mutable, immutableAt: storage.immutableSlot, mutableAt: storage.mutableSlot }
  }
  if (storage.kind === 'template' || (storage.kind === 'local' && !expansion))
    return slotsAt(storage.kind, storage.slot, type)
  const binding = expansion?.bindings.get(variable)
  if (binding?.kind === 'slot') return slotsAt('local', binding.slot, type)
  if (expansion && isCompound(type)) return namesake(variable, expansion, range)
  const message = `\`${variable.name}\` stands for the name or literal that the inline call passed, and cannot be assigned`
  return reject('unsupported-by-node', message, variable.range, 'Copy it into a `let mut`')
}

export function loadVariable(frame: Frame, variable: Variable, range: Range): Code {
  const { storage } = variable
  if (storage.kind === 'constant') return join(range.at, [constantInstruction(storage.value)])
  if (storage.kind === 'map') return join(range.at, [{ op: 'BytesConst', value: mapPrefix(storage.index) }])
  const binding = frame.expansion?.bindings.get(variable)
  if (binding?.kind === 'code') return binding.code
  return transfer(frame, 'Load', placeOf(variable, frame.expansion, range), [], range)
}

/** The place of an array or struct. One that is not in a variable is first put into a temporary one. */
function settle(frame: Frame, node: Node): { setup: Code; place: Place } {
  if (node.kind === 'load') return { setup: [], place: placeOf(node.variable, frame.expansion, node) }
  if (node.kind === 'select' && node.base.type.kind !== 'map') {
    const { setup, place } = settle(frame, node.base)
    return { setup, place: node.steps.reduce((from, step) => descend(frame, from, step, node), place) }
  }
  const place = slotsAt('local', frame.allocate(node.type, node), node.type)
  return { setup: join(node.at, [emit(frame, node), transfer(frame, 'Store', place, [], node)]), place }
}

export function select(frame: Frame, node: SelectNode): Code {
  if (node.base.type.kind === 'map') return loadEntry(frame, node.base, node.steps, node)
  const { setup, place } = settle(frame, node.base)
  return join(node.at, [setup, transfer(frame, 'Load', place, node.steps, node)])
}

function access(frame: Frame, direction: 'Load' | 'Store', { variable, steps, type, range }: Destination): Code {
  if (!variable) return join(range.at, new Array<Piece>(sizeOf(type)).fill('Pop'))
  if (variable.storage.kind === 'map') {
    const map: Node = { kind: 'load', at: range.at, end: range.end, type: variable.type, variable }
    return (direction === 'Load' ? loadEntry : storeEntry)(frame, map, steps, range)
  }
  return transfer(frame, direction, placeOf(variable, frame.expansion, range), steps, range)
}

export function store(frame: Frame, at: number, value: Node, targets: readonly Destination[]): Code {
  const code = emit(frame, value)
  return join(at, [code, ...targets.map((target) => access(frame, 'Store', target)).reverse()])
}

export function update(frame: Frame, { at, target, saved, operation, value }: UpdateNode): Code {
  const setup: Piece[] = []
  const steps = target.steps.map((step, position): Step => {
    if (step.kind !== 'index' || !saved[position]) return step
    const index = frame.allocate(step.index.type, step.index)
    setup.push(emit(frame, step.index), { op: 'StoreLocal', index })
    return { ...step, index: sequence(step.index, step.index.type, [{ op: 'LoadLocal', index }]) }
  })
  const settled = { ...target, steps }
  return join(at, [
    ...setup,
    access(frame, 'Load', settled),
    emit(frame, value),
    operation,
    access(frame, 'Store', settled),
  ])
}

export function unpack(frame: Frame, node: UnpackNode): Code {
  const { setup, place } = settle(frame, node.value)
  const copies = node.bindings.flatMap(({ step, variable }) => [
    transfer(frame, 'Load', place, [step], node),
    access(frame, 'Store', { variable, steps: [], type: variable.type, range: node }),
  ])
  return join(node.at, [setup, ...copies])
}

/** The code that pushes each flattened value of a place. */
function loadEach(frame: Frame, place: Place, range: Range): Code[] {
  return stepsInto(place.type, range).flatMap((step) =>
    isCompound(step.type)
      ? loadEach(frame, descend(frame, place, step, range), range)
      : [transfer(frame, 'Load', place, [step], range)],
  )
}

/** Arguments of both kinds are evaluated out of order: those of immutable fields first. */
function sortFields(frame: Frame, { at, args, mutability }: FieldsNode): { immutable: Code; mutable: Code } {
  if (!mutability.includes(false)) return { immutable: [], mutable: emitParts(frame, at, args) }
  if (!mutability.includes(true)) return { immutable: emitParts(frame, at, args), mutable: [] }
  const setups: Code[] = []
  const values = args.flatMap((arg) => {
    if (arg.type.kind === 'void') reject('type-mismatch', 'This argument gives no value', arg)
    if (!isCompound(arg.type)) return [emit(frame, arg)]
    const { setup, place } = settle(frame, arg)
    setups.push(setup)
    return loadEach(frame, place, arg)
  })
  const having = (mutable: boolean): Code[] => values.filter((_, index) => mutability[index] === mutable)
  return { immutable: join(at, [...setups, ...having(false)]), mutable: join(at, having(true)) }
}

export function fields(frame: Frame, node: FieldsNode): Code {
  const { at } = node
  const { immutable, mutable } = sortFields(frame, node)
  if (node.afterThawed && frame.mode.thawedAfter !== undefined) {
    const noFields: Piece = { op: 'BytesConst', value: Uint8Array.of(0) }
    return join(at, [noFields, mutable, immutable, emitParts(frame, at, node.afterThawed)])
  }
  return join(at, [
    immutable,
    emitParts(frame, at, node.afterImmutable),
    mutable,
    emitParts(frame, at, node.afterMutable),
  ])
}
