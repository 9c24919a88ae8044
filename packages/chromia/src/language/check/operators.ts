import { refuse, type Span } from '@quoin/core/engine'
import { ARITHMETIC, COMPARISONS } from '../../vm/arithmetic.js'
import type { Frame, Run } from '../../vm/context.js'
import { rangeHas } from '../../vm/iteration.js'
import { toText } from '../../vm/text.js'
import { checkSize, compare, type Dictionary, equal, fail, type Value } from '../../vm/values.js'
import { membersOf } from '../builtins.js'
import { commonType, isOrdered } from '../subtyping.js'
import type { NodeOf } from '../syntax/tree.js'
import { BOOLEAN, INTEGER, itemOf, NOTHING, present, TEXT, type Type } from '../types.js'
import { type Body, merge } from './body.js'
import { type Code, convert, mismatch, runOf, tryConvert, widened } from './code.js'
import { expression, value, valueAs } from './expressions.js'
import { applyLibrary } from './library-calls.js'

const COLLECTION_OPERATORS: Readonly<Record<string, string>> = {
  '+': 'add_all_copy',
  '-': 'remove_all_copy',
  '&': 'retain_all_copy',
}

function inapplicable(operator: string, left: Code, right: Code, span: Span): never {
  return refuse('type-mismatch', `'${operator}' does not apply to ${left.type.name} and ${right.type.name}`, span)
}

function concatenation(left: Code, right: Code): Run {
  return (frame) => {
    const text = toText(left.type, left.run(frame)) + toText(right.type, right.run(frame))
    checkSize(text.length)
    return text
  }
}

/** In SQL, an operator gives null if an operand is null. */
function operate<T extends Value>(body: Body, left: Code, right: Code, apply: (left: T, right: T) => Value): Run {
  const [a, b] = [runOf<T>(left), runOf<T>(right)]
  if (!body.inDatabase) return (frame) => apply(a(frame), b(frame))
  return (frame) => {
    const [x, y] = [a(frame), b(frame)]
    return x === null || y === null ? null : apply(x, y)
  }
}

export function arithmetic(body: Body, operator: string, left: Code, right: Code, span: Span): Code {
  if (operator === '+' && (left.type.kind === 'text' || right.type.kind === 'text'))
    return { type: TEXT, span, run: concatenation(left, right) }
  const method = left.type.kind === 'map' && operator === '+' ? 'put_all_copy' : COLLECTION_OPERATORS[operator]
  const overloads = method ? membersOf(left.type, '#', method) : []
  if (overloads.length > 0) return applyLibrary(body, overloads, left.type, left, [{ code: right }], span)
  const type = commonType(left.type, right.type)
  const apply = type && ARITHMETIC[type.kind]?.[operator]
  if (!apply) return inapplicable(operator, left, right, span)
  return { type, span, run: operate(body, convert(left, type), convert(right, type), apply) }
}

/** Both sides of `==` in one type, or `undefined` if they cannot be equal. */
export function comparable(left: Code, right: Code): [Code, Code] | undefined {
  const [a, b] = [widened(left), widened(right)]
  const type = commonType(a.type, b.type)
  const needlessNull =
    [a, b].some((side) => side.type.kind === 'null') && [a, b].some((side) => !/^null/.test(side.type.kind))
  return type && !needlessNull && type.kind !== 'object' ? [convert(a, type), convert(b, type)] : undefined
}

export function equality(operator: string, left: Code, right: Code, span: Span): Code {
  const [a, b] = comparable(left, right) ?? inapplicable(operator, left, right, span)
  const identity = operator.length === 3
  if (
    identity &&
    ![a, b].some(({ type }) =>
      /^(list|set|map|tuple|struct|range|virtual|function|rell.test.*)$/.test(present(type).kind),
    )
  )
    inapplicable(operator, left, right, span)
  const same = identity ? Object.is : equal
  const known = (side: Code, other: Code) => (/^null/.test(other.type.kind) ? [] : (side.implies ?? []))
  const ifEqual = [...known(left, right), ...known(right, left)]
  const ifDifferent = right.type.kind === 'null' ? left.implies : left.type.kind === 'null' ? right.implies : undefined
  const wanted = operator.startsWith('=')
  const [whenTrue, whenFalse] = wanted ? [ifEqual, ifDifferent] : [ifDifferent, ifEqual]
  return { type: BOOLEAN, span, whenTrue, whenFalse, run: (frame) => same(a.run(frame), b.run(frame)) === wanted }
}

function membership(operator: string, left: Code, right: Code, span: Span): Code {
  const container = right.type.kind === 'virtual' ? right.type.full : right.type
  const item =
    container.kind === 'map' ? container.key : container.kind === 'byte_array' ? undefined : itemOf(right.type)
  const virtualList = right.type.kind === 'virtual' && container.kind === 'list'
  const needle =
    item?.kind === 'nothing'
      ? left
      : item && (tryConvert(left, virtualList ? INTEGER : item) ?? inapplicable(operator, left, right, span))
  if (!needle) return inapplicable(operator, left, right, span)
  const [items, entries] = [runOf<Value[]>(right), runOf<Dictionary>(right)]
  const has = (found: Value, frame: Frame): boolean => {
    if (virtualList) return items(frame)[Number(found)] !== undefined
    if (container.kind === 'range') return rangeHas(items(frame), found)
    return container.kind === 'list' ? items(frame).some((other) => equal(other, found)) : entries(frame).has(found)
  }
  const wanted = operator === 'in'
  return { type: BOOLEAN, span, run: (frame) => has(needle.run(frame), frame) === wanted }
}

function logical(body: Body, { operator, span, ...node }: NodeOf<'binary'>): Code {
  const and = operator === 'and'
  const left = valueAs(body, node.left, BOOLEAN)
  const [right, after] = body.branch(and ? left.whenTrue : left.whenFalse, () => valueAs(body, node.right, BOOLEAN))
  const learned = [...(after ?? [])].filter((fact) => !body.facts?.has(fact))
  const either = (a: readonly string[] = [], b: readonly string[] = []) => [...a, ...b, ...learned]
  const both = (a: readonly string[] = [], b: readonly string[] = []) => a.filter((fact) => b.includes(fact))
  const whenTrue = (and ? either : both)(left.whenTrue, right.whenTrue)
  const whenFalse = (and ? both : either)(left.whenFalse, right.whenFalse)
  const run: Run = and ? (frame) => left.run(frame) && right.run(frame) : (frame) => left.run(frame) || right.run(frame)
  return { type: BOOLEAN, span, whenTrue, whenFalse, run }
}

function elvis(body: Body, node: NodeOf<'binary'>, hint: Type | undefined): Code {
  const left = widened(value(body, node.left))
  if (!/^null/.test(left.type.kind)) mismatch(left, 'a value that may be null')
  const own = left.type.kind === 'null' ? NOTHING : present(left.type)
  const [right, otherwise] = body.branch(undefined, () =>
    value(body, node.right, hint ?? (own === NOTHING ? undefined : own)),
  )
  body.learn(left.implies)
  body.facts = merge(body.facts, otherwise)
  const type = commonType(own, right.type) ?? inapplicable('?:', left, right, node.span)
  const [first, second] = [convert({ ...left, type: own }, type), convert(right, type)]
  return { type, span: node.span, run: (frame) => first.run(frame) ?? second.run(frame) }
}

export function binary(body: Body, node: NodeOf<'binary'>, hint: Type | undefined): Code {
  const { operator, span } = node
  if (operator === 'and' || operator === 'or') return logical(body, node)
  if (operator === '?:') return elvis(body, node, hint)
  const before = body.facts
  const left = value(body, node.left)
  if (operator.endsWith('in')) body.subquery = node.right
  // What a `!!` in the left operand shows does not count in the right one.
  const shown = [...(body.facts ?? [])].filter((fact) => !before?.has(fact))
  body.unlearn((fact) => shown.includes(fact))
  const right = value(body, node.right, /^[=!]/.test(operator) ? left.type : undefined)
  body.learn(shown)
  if (/^[=!]/.test(operator)) return equality(operator, left, right, span)
  if (operator.endsWith('in')) return membership(operator, left, right, span)
  const test = COMPARISONS[operator]
  if (!test) return arithmetic(body, operator, left, right, span)
  const type = commonType(left.type, right.type)
  if (!type || !isOrdered(type) || type.kind === 'boolean') return inapplicable(operator, left, right, span)
  const run = operate(body, convert(left, type), convert(right, type), (a, b) => test(compare(a, b)))
  return { type: BOOLEAN, span, run }
}

export function unary(body: Body, { operator, span, ...node }: NodeOf<'unary'>): Code {
  if (operator === 'not') {
    const { run, whenTrue, whenFalse } = valueAs(body, node.operand, BOOLEAN)
    return { type: BOOLEAN, span, whenTrue: whenFalse, whenFalse: whenTrue, run: (frame) => !run(frame) }
  }
  const operand = expression(body, node.operand)
  const { run, implies } = operand
  if (operator === '+' || operator === '-') {
    const subtract = ARITHMETIC[operand.type.kind]?.['-'] ?? mismatch(operand, 'a number')
    const zero = runOf<never>({ run: () => 0n })
    const number = runOf<never>(operand)
    const constant = operator === '-' && typeof operand.constant === 'bigint' ? -operand.constant : operand.constant
    return {
      type: operand.type,
      span,
      constant,
      run: operator === '+' ? run : (frame) => subtract(zero(frame), number(frame)),
    }
  }
  const { type } = widened(operand)
  if (type.kind !== 'nullable') mismatch(operand, 'a value that may be null')
  if (operator === '??') return { type: BOOLEAN, span, whenTrue: implies, run: (frame) => run(frame) !== null }
  body.learn(implies)
  return { type: type.value, span, path: operand.path, run: (frame) => run(frame) ?? fail('Null value') }
}
