import { refuse, type Span } from '@quoin/core/engine'
import type { Expression } from '../syntax/tree.js'
import { present, type Type } from '../types.js'
import type { AtScope, Body } from './body.js'
import type { Code } from './code.js'

/**
 * A checked expression inside an at-expression, with those inside it. A node turns whatever depends on a table's row
 * into SQL, and refuses a program where it cannot.
 */
export interface Part {
  readonly node: Expression
  readonly code: Code
  readonly parts: readonly Part[]
  readonly onRow: boolean
}

/** The library's functions that have an SQL form, by the start of their signatures. */
const TRANSLATED = [
  /^(abs|min|max|json|big_integer|decimal|(big_integer|decimal)\.from_text)\(/,
  /^integer\(value: decimal/,
  /^(integer|big_integer|decimal)#(abs|sign|min|max|pow|floor|ceil|round|to_(integer|big_integer|decimal|text))\b/,
  /^text#(0|empty|size|(upper|lower)_case|contains|(starts|ends)_with|(regex_)?replace|trim|like)\(/,
  /^text#(char_at|index_of|repeat|reversed|sub)\(/,
  /^byte_array#(0|empty|size|sub|to_hex|to_base64)\(/,
  /^(json#(?!keys)|rowid#|enum#value)/,
]

export const hasSqlForm = (signature: string): boolean => TRANSLATED.some((pattern) => pattern.test(signature))

/** Whether a column can have this type. */
export const isStorable = ({ kind }: Type): boolean =>
  /^(boolean|integer|big_integer|decimal|text|byte_array|rowid|json|enum|entity)$/.test(kind)

function untranslatable(what: string, span: Span): never {
  const hint = 'Select the rows first, and go on with a second at-expression over that list'
  return refuse('no-sql', `A node cannot turn ${what} into SQL`, span, hint)
}

function requireOperands(operator: string, { node, code, parts }: Part): void {
  const [left, right] = parts
  if (!left || !right) return
  if (operator.endsWith('in')) {
    const { type } = right.code
    if ((type.kind !== 'list' && type.kind !== 'set') || !isStorable(type.item))
      untranslatable(`'${operator}' with ${type.name}`, node.span)
  }
  for (const { onRow, code: operand } of operator === '+' && code.type.kind === 'text' ? parts : []) {
    if (onRow && /^(byte_array|enum|entity)$/.test(present(operand.type).kind))
      untranslatable(`the text of ${operand.type.name}`, operand.span)
  }
}

function requireSql(part: Part, afterIn = false): void {
  const { node, code, parts, onRow } = part
  // An at-expression has checked its own parts.
  if (!onRow || node.kind === 'at') return
  const called = node.kind === 'call' || node.kind === 'subscript'
  if (called ? !code.sql : code.sql === false) untranslatable(called ? 'this function' : 'this property', node.span)
  if (/^(tuple|map|create|increment)$/.test(node.kind) || (node.kind === 'list' && !afterIn))
    untranslatable(`this ${node.kind}`, node.span)
  if (node.kind === 'unary' && node.operator === '!!') untranslatable("'!!'", node.span)
  if (node.kind === 'when' && node.cases.every(({ conditions }) => conditions.length > 0))
    untranslatable("'when' without 'else'", node.span)
  if (node.kind === 'binary') requireOperands(node.operator, part)
  for (const inner of parts) requireSql(inner, node.kind === 'binary' && node.operator.endsWith('in'))
}

/** In a result, calls and literals run in Rell, on values that the database gives. */
function requireSelectable(part: Part): void {
  if (!/^(call|member|attribute|list|map|tuple)$/.test(part.node.kind)) requireSql(part)
  else for (const inner of part.parts) requireSelectable(inner)
}

/** Checks a piece of an at-expression, which the database must evaluate wholly unless it is a plain `result`. */
export function inSql<T>(body: Body, result: boolean, check: () => T): T {
  const start = body.parts.length
  const checked = check()
  for (const part of body.parts.slice(start)) (result ? requireSelectable : requireSql)(part)
  return checked
}

/** A row is seen only by its own statement and by the subqueries of that statement. */
export function requireVisible(body: Body, owner: AtScope, span: Span): void {
  const inner = body.ats.slice(body.ats.findLastIndex(({ uses }) => uses === owner.uses) + 1)
  if (!owner.database || inner.every(({ subquery }) => subquery)) return
  const hint = "Only 'entity @* { … }' directly inside 'exists', 'empty' or after 'in' may do so"
  refuse('no-sql', 'This at-expression cannot use the row of an outer one', span, hint)
}
