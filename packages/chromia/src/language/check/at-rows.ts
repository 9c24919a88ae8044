import { refuse, type Span } from '@quoin/core/engine'
import { itemsOf } from '../../vm/iteration.js'
import { type Condition, type Lookup, planJoin, type Relation, type Rows } from '../../vm/join.js'
import { modifierNames } from '../resolve-type.js'
import { typeMeant } from '../scope.js'
import type { AtNode, Expression, Item } from '../syntax/tree.js'
import { BOOLEAN, type EntityType, INTEGER, itemOf, nullable, present, simple, TEXT, type Type } from '../types.js'
import type { AtScope, Body, Local } from './body.js'
import { type Code, convert, mismatch, requireKnown } from './code.js'
import { value } from './expressions.js'
import { pathOf } from './intrinsics.js'
import { fieldsOf, readField } from './members.js'
import { attributeOf, implicitName, readLocal } from './names.js'
import { comparable, equality } from './operators.js'
import { inSql } from './sql.js'

/** The entity that a source names. No variable hides it. */
function entityNamed(body: Body, node: Expression): EntityType | undefined {
  const path = pathOf(node)
  const type = typeMeant(path && body.site.scope.follow(path, (meaning) => typeMeant(meaning)?.kind === 'entity'))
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

interface Candidate {
  readonly name: string | undefined
  readonly type: Type
  read(): Code
}

/** What a condition that names no attribute may be compared with. */
function candidatesOf(body: Body, local: Local, span: Span): Candidate[] {
  const owner = local.at?.database || body.facts?.has(`${local.slot}.`) ? present(local.type) : local.type
  const named = (name: string, type: Type): Candidate => ({
    name,
    type,
    read: () => attributeOf(body, local, { name, span }),
  })
  if (owner.kind === 'enum') return [named('name', TEXT), named('value', INTEGER)]
  const fields = fieldsOf(owner).map(({ name, type }, position): Candidate => {
    const field = { position, type, mutable: false }
    return name
      ? named(name, type)
      : { name, type, read: () => readField(body, readLocal(body, local, span), field, span) }
  })
  return owner.kind === 'entity' ? [...fields, named('rowid', simple('rowid'))] : fields
}

/** A condition that is no boolean stands for `.attribute == value`, with the attribute of its name or of its type. */
function impliedAttribute(body: Body, at: AtScope, node: Expression, { type }: Code): Code | undefined {
  const all = at.variables.flatMap(({ local }) => candidatesOf(body, local, node.span))
  const own = implicitName(body, node)
  const named = all.filter(({ name }) => name !== undefined && name === own)
  if (type.kind === 'boolean' && named.length === 0) return undefined
  const [only, other] = (named.length > 0 ? named : all).filter((field) => field.type.name === type.name)
  if (only && !other) return only.read()
  const problem = `${other ? 'More than one' : 'No'} attribute${named.length > 0 ? ` '${own}'` : ''} has the type ${type.name}`
  return refuse('wrong-arguments', problem, node.span, "Write '.name == value'")
}

/** Learns what holds for the rows that pass a condition. */
function assume(body: Body, at: AtScope, facts: readonly string[] = []): void {
  at.assumed.push(...facts.filter((fact) => !body.facts?.has(fact)))
  body.learn(facts)
}

function equalityOf(
  body: Body,
  at: AtScope,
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
  assume(body, at, code.whenTrue)
  return { test: code.run, uses: [...left.uses, ...right.uses], lookups }
}

function conditionsOf(body: Body, at: AtScope, node: Expression, whole = true): Condition[] {
  if (node.kind === 'binary' && node.operator === 'and')
    return [node.left, node.right].flatMap((side) => conditionsOf(body, at, side, false))
  if (node.kind === 'binary' && node.operator === '==') {
    const left = tracked(at, () => value(body, node.left))
    return [equalityOf(body, at, [left, tracked(at, () => value(body, node.right, left.code.type))], node)]
  }
  const own = tracked(at, () => value(body, node))
  const start = at.uses.length
  const attribute = whole && own.uses.length === 0 ? impliedAttribute(body, at, node, own.code) : undefined
  if (attribute) return [equalityOf(body, at, [{ code: attribute, uses: at.uses.slice(start) }, own], node)]
  assume(body, at, own.code.whenTrue)
  return [{ test: convert(own.code, BOOLEAN).run, uses: own.uses, lookups: [] }]
}

function whereOf(body: Body, at: AtScope, nodes: readonly Expression[]): Condition[] {
  return nodes.flatMap((node) => {
    const conditions = inSql(body, false, () => conditionsOf(body, at, node))
    if (!body.analysesDeeply) body.unlearn((fact) => at.assumed.includes(fact))
    return conditions
  })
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
    if (index === 0 && item.value.kind === 'at') refuse('syntax', 'The first source cannot be a join', item.span)
    const outer = modifierNames(item.modifiers, index > 0 ? ['@outer'] : []).has('@outer')
    const { slot } = addVariable(body, at, outer ? nullable(type) : type, item, name)
    // Inside its own conditions, `.name` and `$` mean this entity, which has a row.
    const own = { ...at, assumed: [], variables: at.variables.slice(-1).map((each) => ({ ...each, aliased: false })) }
    const conditions = within(body, own, () => {
      body.learn([`${slot}.`])
      return whereOf(body, own, on)
    })
    body.unlearn((fact) => fact === `${slot}.`)
    return { type, slot, outer, conditions }
  })
  return planJoin(relations, whereOf(body, at, node.where))
}

function collectionRows(body: Body, at: AtScope, node: AtNode, item: Item, source: Code): Rows {
  modifierNames(item.modifiers, [])
  const { slot } = addVariable(
    body,
    at,
    itemOf(requireKnown(source.type, source.span)) ?? mismatch(source, 'an entity, or something to loop over'),
    item,
  )
  const conditions = whereOf(body, at, node.where)
  return (frame, visit) => {
    for (const next of itemsOf(source.type, source.run(frame))) {
      frame.context.charge(1)
      frame.slots[slot] = next
      if (conditions.every(({ test }) => test(frame)) && !visit()) return
    }
  }
}

/** What is learned from the conditions ends with them. What a `!!` shows does not. */
function within<T>(body: Body, at: AtScope, check: () => T): T {
  const before = body.facts
  body.ats.push(at)
  const result = check()
  body.ats.pop()
  body.facts ??= before
  body.unlearn((fact) => at.assumed.includes(fact))
  return result
}

/** Checks what is inside an at-expression. Its variables end with it. */
export function inAt<T>(body: Body, kind: Pick<AtScope, 'database' | 'subquery'>, check: (at: AtScope) => T): T {
  const at: AtScope = { ...kind, variables: [], uses: [], hoisted: [], assumed: [] }
  return within(body, at, () => body.block(() => check(at)))
}

/** Checks the sources and conditions of an at-expression, and then what `rest` does with its rows. */
export function withRows<T>(body: Body, node: AtNode, rest: (at: AtScope, rows: Rows) => T): T {
  const [first, second] = node.from
  const inner = body.subquery === node && node.cardinality === '@*' && body.inDatabase
  const collection =
    first && !second && !entityNamed(body, first.value) ? ([first, value(body, first.value)] as const) : undefined
  return inAt(body, { database: !collection, subquery: inner && !collection }, (at) => {
    const rows = collection ? collectionRows(body, at, node, ...collection) : databaseRows(body, at, node)
    return rest(at, (frame, visit) => {
      for (const slot of at.hoisted) frame.slots[slot] = undefined
      rows(frame, visit)
    })
  })
}
