import { refuse } from '@quoin/core/engine'
import { itemsOf } from '../../vm/iteration.js'
import { type Condition, type Lookup, planJoin, type Relation, type Rows } from '../../vm/join.js'
import { requireUnique } from '../errors.js'
import { modifierNames } from '../resolve-type.js'
import { typeMeant } from '../scope.js'
import { isAssignable } from '../subtyping.js'
import type { AtNode, Expression, Item } from '../syntax/tree.js'
import { BOOLEAN, type EntityType, itemOf, nullable, present, simple, type Type } from '../types.js'
import type { AtScope, Body, Local } from './body.js'
import { type Code, convert, mismatch, ROWID, requireKnown } from './code.js'
import { value } from './expressions.js'
import { pathOf } from './intrinsics.js'
import { readField } from './members.js'
import { findLocal, implicitName, readLocal } from './names.js'
import { comparable, equality } from './operators.js'

/** The entity that a source names. A variable of the same name hides it only if it can be looped over. */
function entityNamed(body: Body, node: Expression): EntityType | undefined {
  const path = pathOf(node)
  const local = path && findLocal(body, path[0].name)
  if (!path || (local && (path.length > 1 || itemOf(present(local.type))))) return undefined
  const isEntity = (meaning: Parameters<typeof typeMeant>[0]) => typeMeant(meaning)?.kind === 'entity'
  const [first, ...rest] = path
  const start = body.site.scope.find(first, rest.length > 0 ? ({ kind }) => kind === 'namespace' : isEntity)
  const type = typeMeant(
    rest.reduce((outer, name) => (outer?.kind === 'namespace' ? outer.member(name, isEntity) : undefined), start),
  )
  return type?.kind === 'entity' ? type : undefined
}

export function addVariable(
  body: Body,
  at: AtScope,
  type: Type,
  item: Pick<Item, 'name' | 'span'>,
  implicit?: string,
): Local {
  const local = { slot: body.slot(), type, mutable: false, at }
  if (item.name !== undefined) body.declare({ name: item.name, span: item.span }, local)
  at.variables.push({ local, name: item.name ?? implicit, aliased: item.name !== undefined })
  return local
}

/** Checks an expression, and tells which variables of the at-expression it reads. */
function tracked(at: AtScope, check: () => Code): { code: Code; uses: number[] } {
  const start = at.uses.length
  return { code: check(), uses: at.uses.slice(start) }
}

/** A condition that is no boolean stands for `.attribute == value`, with the attribute of its name or of its type. */
function impliedAttribute(body: Body, at: AtScope, node: Expression, code: Code): Code | undefined {
  const all = at.variables.flatMap(({ local }) => {
    const type = present(local.type)
    const fields = type.kind === 'tuple' ? type.fields : 'attributes' in type ? type.attributes() : []
    const rowid = type.kind === 'entity' ? [{ name: 'rowid', type: simple('rowid'), position: ROWID }] : []
    return [...fields.map((field, position) => ({ ...field, position })), ...rowid].map((field) => ({
      ...field,
      local,
      mutable: true,
    }))
  })
  const fitting = all.filter(({ type }) => isAssignable(type, present(code.type)))
  const named = fitting.filter(({ name }) => name !== undefined && name === implicitName(body, node))
  if (code.type.kind === 'boolean' && (named.length === 0 || node.kind !== 'name')) return undefined
  const [only, other] =
    named.length > 0 ? named : fitting.filter(({ position }) => position !== ROWID || fitting.length === 1)
  if (!only || other)
    refuse(
      'wrong-arguments',
      `${other ? 'More than one' : 'No'} attribute matches ${code.type.name} here`,
      node.span,
      "Write '.name == value'",
    )
  return readField(body, readLocal(body, only.local, node.span), only, node.span)
}

function equalityOf(
  body: Body,
  sides: readonly [ReturnType<typeof tracked>, ReturnType<typeof tracked>],
  node: Expression,
): Condition {
  const [left, right] = sides
  const code = equality('==', left.code, right.code, node.span)
  const converted = comparable(left.code, right.code) ?? []
  const lookups = sides.flatMap((_, index): Lookup[] => {
    const [column, other, key] = [converted[index]?.column, sides[1 - index], converted[1 - index]]
    return column && other && key && !other.uses.includes(column.slot)
      ? [{ ...column, key: key.run, needs: other.uses }]
      : []
  })
  body.learn(code.whenTrue)
  return { test: code.run, uses: [...left.uses, ...right.uses], lookups }
}

function conditionsOf(body: Body, at: AtScope, node: Expression, whole = true): Condition[] {
  if (node.kind === 'binary' && node.operator === 'and')
    return [node.left, node.right].flatMap((side) => conditionsOf(body, at, side, false))
  if (node.kind === 'binary' && node.operator === '==') {
    const left = tracked(at, () => value(body, node.left))
    return [equalityOf(body, [left, tracked(at, () => value(body, node.right, left.code.type))], node)]
  }
  const own = tracked(at, () => value(body, node))
  const start = at.uses.length
  const attribute = whole && own.uses.length === 0 ? impliedAttribute(body, at, node, own.code) : undefined
  if (attribute) return [equalityOf(body, [{ code: attribute, uses: at.uses.slice(start) }, own], node)]
  body.learn(own.code.whenTrue)
  return [{ test: convert(own.code, BOOLEAN).run, uses: own.uses, lookups: [] }]
}

/** `entity`, or `entity @* { … }` as a source: a join with conditions of its own. */
function joinOf(body: Body, node: Expression) {
  const [inner, extra] =
    node.kind === 'at' && node.cardinality === '@*' && !node.what && !node.limit && !node.offset ? node.from : []
  const source = inner && !extra && inner.name === undefined ? inner.value : node
  const type = entityNamed(body, source)
  return type && { type, name: pathOf(source)?.at(-1)?.name, on: node.kind === 'at' ? node.where : [] }
}

function databaseRows(body: Body, at: AtScope, node: AtNode): Rows {
  body.useDatabase('read', node.span)
  const relations = node.from.map((item, index): Relation => {
    const { type, name, on } =
      joinOf(body, item.value) ?? refuse('type-mismatch', 'Entities cannot be joined with collections', item.span)
    const outer = modifierNames(item.modifiers, index > 0 ? ['@outer'] : []).has('@outer')
    const { slot } = addVariable(body, at, outer ? nullable(type) : type, item, name)
    const [conditions] = body.branch([`${slot}.`], () => {
      // Inside its own conditions, `.name` and `$` mean this entity.
      body.ats.push({ ...at, variables: at.variables.slice(-1).map((variable) => ({ ...variable, aliased: false })) })
      const checked = on.flatMap((condition) => conditionsOf(body, body.ats.at(-1) ?? at, condition))
      body.ats.pop()
      return checked
    })
    return { type, slot, outer, conditions }
  })
  requireUnique(
    at.variables.map(({ name }) => ({ name, span: node.span })),
    'alias',
  )
  return planJoin(
    relations,
    node.where.flatMap((condition) => conditionsOf(body, at, condition)),
  )
}

function collectionRows(body: Body, at: AtScope, node: AtNode, item: Item, source: Code): Rows {
  modifierNames(item.modifiers, [])
  const { slot } = addVariable(
    body,
    at,
    itemOf(requireKnown(source.type, source.span)) ?? mismatch(source, 'an entity, or something to loop over'),
    item,
  )
  const conditions = node.where.flatMap((condition) => conditionsOf(body, at, condition))
  return (frame, visit) => {
    for (const next of itemsOf(source.type, source.run(frame))) {
      frame.context.charge(1)
      frame.slots[slot] = next
      if (conditions.every(({ test }) => test(frame)) && !visit()) return
    }
  }
}

/** Checks what is inside an at-expression. Its variables, and what it shows about them, end with it. */
export function inAt<T>(body: Body, database: boolean, check: (at: AtScope) => T): T {
  const at: AtScope = { database, variables: [], uses: [], hoisted: [] }
  body.ats.push(at)
  const [result] = body.branch(undefined, () => body.block(() => check(at)))
  body.ats.pop()
  return result
}

/** Checks the sources and conditions of an at-expression, and then what `rest` does with its rows. */
export function withRows<T>(body: Body, node: AtNode, rest: (at: AtScope, rows: Rows) => T): T {
  const [first, second] = node.from
  const collection =
    first && !second && !entityNamed(body, first.value) ? ([first, value(body, first.value)] as const) : undefined
  return inAt(body, !collection, (at) => {
    const rows = collection ? collectionRows(body, at, node, ...collection) : databaseRows(body, at, node)
    return rest(at, (frame, visit) => {
      for (const slot of at.hoisted) frame.slots[slot] = undefined
      rows(frame, visit)
    })
  })
}
