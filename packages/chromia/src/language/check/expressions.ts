import { refuse } from '@quoin/core/engine'
import type { Run } from '../../vm/context.js'
import type { Expression, NodeOf } from '../syntax/tree.js'
import { simple, type Type } from '../types.js'
import { increment } from './assignments.js'
import { atExpression } from './at.js'
import type { AtScope, Body } from './body.js'
import { call } from './calls.js'
import { ifExpression, whenExpression } from './choices.js'
import { type Code, convert, requireValue } from './code.js'
import { listLiteral, mapLiteral, subscript, tupleLiteral } from './collections.js'
import { asValue, attribute, dollar, reference } from './names.js'
import { binary, unary } from './operators.js'
import { create } from './writes.js'

type Checker<Kind extends Expression['kind']> = (body: Body, node: NodeOf<Kind>, hint: Type | undefined) => Code

const named = (body: Body, node: Expression): Code => asValue(body, reference(body, node), node.span)

/** The checkers call each other across modules, so the table is made once all of them are loaded. */
const checkers = (): { readonly [Kind in Expression['kind']]: Checker<Kind> } => ({
  literal: (_, { type, value, span }) => ({ type: simple(type), run: () => value, span, constant: value }),
  wildcard: (_, { span }) => refuse('syntax', "'*' stands only for an argument of a function", span),
  name: named,
  member: named,
  type: named,
  attribute,
  dollar,
  list: listLiteral,
  map: mapLiteral,
  tuple: tupleLiteral,
  subscript,
  call,
  create,
  unary,
  binary,
  increment,
  if: ifExpression,
  when: whenExpression,
  at: atExpression,
})
let table: ReturnType<typeof checkers> | undefined

/** The database gets each part of an at-expression that depends on no row as a parameter, which is evaluated once. */
function hoist(body: Body, at: AtScope, code: Code): Code {
  const slot = body.slot()
  at.hoisted.push(slot)
  const run: Run = (frame) => {
    if (frame.slots[slot] === undefined) frame.slots[slot] = code.run(frame)
    return frame.slots[slot]
  }
  return { ...code, run }
}

const rowReads = ({ ats }: Body): number =>
  ats.reduce((sum, { database, uses }) => sum + (database ? uses.length : 0), 0)

/** `hint` is the type that the context would like. It settles empty literals and overloads, and is not enforced. */
export function expression(body: Body, node: Expression, hint?: Type): Code {
  const at = body.ats.at(-1)
  const uses = at?.uses.length
  table ??= checkers()
  // The table pairs each kind with its own checker, which TypeScript cannot follow through the index.
  const check = table[node.kind] as Checker<Expression['kind']>
  const { parts: siblings } = body
  const reads = rowReads(body)
  body.parts = []
  const code = body.site.compilation.deeper(node.span, () => check(body, node, hint))
  if (at) siblings.push({ node, code, parts: body.parts, onRow: rowReads(body) > reads })
  body.parts = siblings
  if (code.type.kind === 'nothing') body.facts = undefined
  return at?.database && at.uses.length === uses && /^(call|at|create|increment|list|map)$/.test(node.kind)
    ? hoist(body, at, code)
    : code
}

export const value = (body: Body, node: Expression, hint?: Type): Code => requireValue(expression(body, node, hint))
export const valueAs = (body: Body, node: Expression, type: Type): Code => convert(expression(body, node, type), type)
