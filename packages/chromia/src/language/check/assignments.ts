import { refuse, type Span } from '@quoin/core/engine'
import type { Frame } from '../../vm/context.js'
import { checkBounds } from '../../vm/invoke.js'
import { checkIndex } from '../../vm/library/bounds.js'
import { entryAt } from '../../vm/library/collections.js'
import type { Dictionary, Value } from '../../vm/values.js'
import type { Expression, NodeOf, StatementOf } from '../syntax/tree.js'
import { INTEGER, nullable, present, type Type, UNIT } from '../types.js'
import type { Body, Local } from './body.js'
import { type Code, convert, mismatch, ROWID, runOf, widened } from './code.js'
import { value, valueAs } from './expressions.js'
import { fieldOf, unknownMember } from './members.js'
import { asValue, readLocal, reference } from './names.js'
import { arithmetic } from './operators.js'

/** Something that can be assigned to. */
interface Place {
  readonly type: Type
  readonly local?: Local
  /** Reached through `?.`, so that nothing may be stored. */
  readonly optional?: boolean
  /** An attribute of a row, whose increment has no value. */
  readonly stored?: boolean
  /** Finds the place, and then stores what `next` gives. `next` may read the old value. */
  store(frame: Frame, next: (frame: Frame, old: () => Value) => Value): void
}

function variable(body: Body, local: Local, span: Span): Place {
  const { slot, type } = local
  if (!local.mutable && !body.facts?.has(`?${slot}.`))
    refuse('immutable', 'This value cannot be changed', span, "Declare it with 'var'")
  return {
    type,
    local,
    store(frame, next) {
      frame.slots[slot] = next(frame, () => frame.slots[slot])
    },
  }
}

function attributePlace(body: Body, node: NodeOf<'member'>): Place {
  const found = asValue(body, reference(body, node.base), node.base.span)
  if (node.safe && widened(found).type.kind !== 'nullable') mismatch(found, 'a value that may be null')
  const owner = node.safe ? present(found.type) : found.type
  const { position, type, mutable } = fieldOf(owner, node.name) ?? unknownMember(found, node)
  if (!mutable || position === ROWID || !('attributes' in owner))
    refuse('immutable', `'${node.name}' is not mutable`, node.span)
  const optional = found.type.kind === 'nullable'
  if (owner.kind === 'struct') {
    const struct = runOf<Value[] | null>(found)
    const attribute = owner.attributes()[position]
    const store: Place['store'] = (frame, next) => {
      const fields = struct(frame)
      if (fields)
        fields[position] = checkBounds(
          attribute,
          next(frame, () => fields[position]),
        )
    }
    return { type, optional, store }
  }
  body.useDatabase('write', node.span)
  const entity = runOf<bigint | null>(found)
  const store: Place['store'] = (frame, next) => {
    const rowid = entity(frame)
    if (rowid === null) return
    const { database } = frame.context.environment
    const table = database.table(owner)
    const changed = next(frame, () => table.value(rowid, position))
    if (table.has(rowid)) database.update(frame.context, owner, rowid, table.row(rowid).with(position, changed))
  }
  return { type, optional, store, stored: true }
}

function itemPlace(body: Body, node: NodeOf<'subscript'>): Place {
  const base = value(body, node.base)
  const { type } = base
  if (type.kind === 'map') {
    const [map, key] = [runOf<Dictionary>(base), valueAs(body, node.index, type.key)]
    const store: Place['store'] = (frame, next) => {
      const [entries, at] = [map(frame), key.run(frame)]
      entries.set(
        at,
        next(frame, () => entryAt(entries, at, type.key)),
      )
    }
    return { type: type.value, store }
  }
  if (type.kind !== 'list') return refuse('immutable', `The items of ${type.name} cannot be changed`, node.span)
  const [list, index] = [runOf<Value[]>(base), runOf<bigint>(valueAs(body, node.index, INTEGER))]
  const store: Place['store'] = (frame, next) => {
    const items = list(frame)
    const at = checkIndex(items, index(frame))
    items[at] = next(frame, () => items[at])
  }
  return { type: type.item, store }
}

function placeOf(body: Body, node: Expression): Place {
  if (node.kind === 'member') return attributePlace(body, node)
  if (node.kind === 'subscript') return itemPlace(body, node)
  const local = node.kind === 'name' ? body.local(node.name) : undefined
  return local
    ? variable(body, local, node.span)
    : refuse('immutable', 'This cannot be assigned to', value(body, node).span)
}

/** Records that a variable now holds a value of some type. */
export function noteValue(body: Body, local: Local, type: Type): void {
  body.forget(local)
  const notNull = local.type.kind === 'nullable' && !/^null/.test(type.kind)
  body.learn([...(local.deferred ? [`=${local.slot}.`] : []), ...(notNull ? [`${local.slot}.`] : [])])
}

/** `place op= operand`. It leaves the old value in the slot `before`, and the new one in `after`. */
function modify(body: Body, place: Place, operator: string, operand: () => Code, span: Span) {
  const [before, after] = [body.slot(), body.slot()]
  const type = place.local ? readLocal(body, place.local, span).type : place.type
  const code = convert(
    arithmetic(body, operator, { type, span, run: (frame) => frame.slots[before] }, operand(), span),
    type,
  )
  if (place.local) noteValue(body, place.local, code.type)
  const next = (frame: Frame, old: () => Value): Value => {
    frame.slots[before] = old()
    frame.slots[after] = code.run(frame)
    return frame.slots[after]
  }
  return { type, before, after, next }
}

export function assignment(body: Body, node: StatementOf<'assign'>): (frame: Frame) => void {
  const place = placeOf(body, node.target)
  if (node.operator !== '=') {
    const { next } = modify(body, place, node.operator.charAt(0), () => value(body, node.value), node.span)
    return (frame) => place.store(frame, next)
  }
  const { run, type } = valueAs(body, node.value, place.type)
  if (place.local) noteValue(body, place.local, type)
  return (frame) => place.store(frame, run)
}

export function increment(body: Body, { target, operator, postfix, span }: NodeOf<'increment'>): Code {
  const place = placeOf(body, target)
  if (!/^(integer|big_integer|decimal)$/.test(present(place.type).kind))
    refuse('type-mismatch', `Expected a number, found ${place.type.name}`, span)
  const { type, before, after, next } = modify(
    body,
    place,
    operator,
    () => ({ type: INTEGER, span, run: () => 1n }),
    span,
  )
  const slot = postfix ? before : after
  const run = (frame: Frame): Value => {
    frame.slots[slot] = null
    place.store(frame, next)
    return frame.slots[slot]
  }
  return { type: place.stored ? UNIT : place.optional ? nullable(type) : type, span, run }
}
