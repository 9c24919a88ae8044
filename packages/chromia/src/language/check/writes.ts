import { refuse, type Span } from '@quoin/core/engine'
import type { Frame } from '../../vm/context.js'
import { itemsOf } from '../../vm/iteration.js'
import type { Rows } from '../../vm/join.js'
import { checkCardinality } from '../../vm/select.js'
import type { Value } from '../../vm/values.js'
import { typeMeant } from '../scope.js'
import type { Expression, NodeOf, StatementOf } from '../syntax/tree.js'
import { containerOf, type EntityType, present, type Type } from '../types.js'
import { assign, construct, matchAttributes } from './arguments.js'
import { addVariable, inAt, withRows } from './at-rows.js'
import type { Body, Local } from './body.js'
import { type Code, mismatch, runOf } from './code.js'
import { value } from './expressions.js'
import { readField } from './members.js'
import { readLocal } from './names.js'
import { arithmetic } from './operators.js'
import { inSql } from './sql.js'

function writable(body: Body, type: Type | undefined, span: Span): EntityType {
  body.useDatabase('write', span)
  if (type?.kind !== 'entity' && type?.kind !== 'object') return refuse('type-mismatch', 'Expected an entity', span)
  return type.system ? refuse('not-allowed', `Only the chain writes '${type.name}'`, span) : type
}

export function create(body: Body, { path, args, span }: NodeOf<'create'>): Code {
  const type = writable(
    body,
    typeMeant(body.site.scope.resolve(path, (meaning) => typeMeant(meaning)?.kind === 'entity')),
    span,
  )
  if (type.kind === 'object') refuse('not-allowed', 'An object exists from the start', span)
  const attributes = type.attributes()
  const insert = ({ context }: Frame, row: readonly Value[]) => context.environment.database.create(context, type, row)
  const [only, second] = args
  const first = only && !second && only.name === undefined ? value(body, only.value) : undefined
  const mirrors = (given: Type) => given.kind === 'struct' && given.mirror?.of === type
  if (first && mirrors(first.type)) return { type, span, run: (frame) => insert(frame, runOf<Value[]>(first)(frame)) }
  if (first?.type.kind === 'list' && mirrors(first.type.item)) {
    return {
      type: containerOf('list', type),
      span,
      run: (frame) => runOf<Value[][]>(first)(frame).map((row) => insert(frame, row)),
    }
  }
  const matched = matchAttributes(
    body,
    attributes,
    args,
    ({ name }) => !type.log || name !== 'transaction',
    first && [first],
  )
  if (type.log && matched.some(({ position }) => position === 0))
    refuse('not-allowed', "The chain sets the 'transaction' of a @log entity", span)
  const row = construct(attributes, matched, span)
  return { type, span, run: (frame) => insert(frame, row(frame)) }
}

/** Checks the target of `update` or `delete`. `work` gives what to compute for each row, before any row changes. */
function forTargets<T>(body: Body, node: Expression, work: (type: EntityType, local: Local) => (frame: Frame) => T) {
  const gather = (local: Local | undefined, rows: Rows) => {
    const type = writable(body, local?.type, node.span)
    const compute = local && work(type, local)
    const find = (frame: Frame): Map<bigint, T> => {
      const found = new Map<bigint, T>()
      rows(frame, () => {
        const rowid = local && frame.slots[local.slot]
        if (compute && typeof rowid === 'bigint' && !found.has(rowid)) found.set(rowid, compute(frame))
        return true
      })
      if (node.kind === 'at' && node.target) checkCardinality(node.cardinality, found.size)
      return found
    }
    return { type, find }
  }
  if (node.kind === 'at' && node.target)
    return withRows(body, node, (at, rows) => gather(at.database ? at.variables[0]?.local : undefined, rows))
  const source = value(body, node)
  const many = source.type.kind === 'list' || source.type.kind === 'set'
  const item = many ? source.type.item : present(source.type)
  if (item.kind !== 'entity' && item.kind !== 'object') mismatch(source, 'an entity, or a list or set of entities')
  return inAt(body, { database: true, subquery: false }, (at) => {
    // A variable with the entity's name goes first, as in `update user (score = user.score + 1)`.
    const name = item.name.split(/[:.]/).at(-1) ?? ''
    const local = addVariable(body, at, item, { name: undefined, span: node.span }, body.local(name) ? undefined : name)
    return gather(local, (frame, visit) => {
      for (const slot of at.hoisted) frame.slots[slot] = undefined
      for (const rowid of many ? itemsOf(source.type, source.run(frame)) : [source.run(frame)]) {
        frame.slots[local.slot] = rowid
        if (typeof rowid === 'bigint' && frame.context.environment.database.table(item).has(rowid)) visit()
      }
    })
  })
}

export function update(body: Body, { target, changes }: StatementOf<'update'>): (frame: Frame) => void {
  const { type, find } = forTargets(body, target, (entity, local) => {
    const all = inSql(body, false, () => matchAttributes(body, entity.attributes(), changes, ({ mutable }) => mutable))
    const assigned = all.map((matched) => {
      const {
        attribute,
        position,
        code,
        item: { operator = '=', span },
      } = matched
      if (!attribute.mutable) refuse('immutable', `'${attribute.name}' is not mutable`, span)
      if (operator === '=') return assign(matched)
      const old = readField(body, readLocal(body, local, span), { ...attribute, position }, span)
      return assign({ ...matched, code: arithmetic(body, operator.charAt(0), old, code, span) })
    })
    return (frame) => assigned.map(({ position, run }) => [position, run(frame)] as const)
  })
  return (frame) => {
    const { database } = frame.context.environment
    for (const [rowid, values] of find(frame)) {
      const row = database.table(type).row(rowid)
      for (const [position, next] of values) row[position] = next
      database.update(frame.context, type, rowid, row)
    }
  }
}

export function deletion(body: Body, { target, span }: StatementOf<'delete'>): (frame: Frame) => void {
  const { type, find } = forTargets(body, target, () => () => undefined)
  if (type.kind === 'object' || type.log)
    refuse('not-allowed', `${type.log ? 'A @log entity' : 'An object'} cannot be deleted`, span)
  return (frame) => frame.context.environment.database.delete(frame.context, type, [...find(frame).keys()])
}
