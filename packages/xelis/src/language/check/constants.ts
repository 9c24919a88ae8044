import type { Span } from '@quoin/core/engine'
import {
  INT_BITS,
  isInt,
  type SilexInt,
  type SilexPrimitive,
  type SilexValue,
} from '@quoin/serialization/silex/internal'
import { cast, MAX, wrappingPower } from '../../release/integers.js'
import { identify, showPrimitive } from '../../vm/identity.js'
import { refuse } from '../refusal.js'
import type { Constant, Expression, Operator } from '../tree.js'
import { ANY, isScalar, showType, type Type } from '../types/model.js'

/** A module's constants take at most a megabyte, so none can have more parts or characters than this. */
const MAX_CONSTANT_WEIGHT = 1 << 20

function typeOfPrimitive(value: SilexPrimitive): Type {
  if (value.kind === 'null') return { kind: 'optional', parts: [ANY] }
  if (value.kind === 'range') return { kind: 'range', parts: [{ kind: value.value[0].kind }] }
  return value.kind === 'opaque' ? { kind: 'opaque', name: value.name, parts: [] } : { kind: value.kind }
}

export function primitive(value: SilexPrimitive, span: Span): Constant {
  return { kind: 'constant', value, type: typeOfPrimitive(value), span }
}

const weights = new WeakMap<SilexValue, number>()

function weightOf(cell: SilexValue): number {
  if (cell.kind === 'string' || cell.kind === 'bytes') return cell.value.length + 1
  if (cell.kind !== 'object' && cell.kind !== 'map') return 1
  const weight = weights.get(cell) ?? cell.value.flat().reduce((total, part) => total + weightOf(part), 1)
  weights.set(cell, weight)
  return weight
}

function bounded(constant: Constant): Constant {
  if (weightOf(constant.value) <= MAX_CONSTANT_WEIGHT) return constant
  return refuse('too-large', 'This constant is larger than a module may hold', constant.span)
}

function primitiveOf({ value, type, span }: Constant): SilexPrimitive {
  if (value.kind !== 'bytes' && value.kind !== 'object' && value.kind !== 'map') return value
  return refuse(
    'invalid-constant',
    `A constant ${showType(type)} cannot be used here`,
    span,
    'Put it in a variable first',
  )
}

/** A constant as another type. Unlike `as` at run time, it must fit. */
export function convert(constant: Constant, to: Type): Constant {
  const { span } = constant
  if (to.kind === 'optional') return constant.value.kind === 'null' ? constant : convert(constant, to.parts[0])
  const from = primitiveOf(constant)
  if (to.kind === 'range' && from.kind === 'range') {
    const [start, end] = from.value.map((bound) => convert(primitive(bound, span), to.parts[0]).value)
    if (start && end && isInt(start) && isInt(end)) return primitive({ kind: 'range', value: [start, end] }, span)
  }
  const value = isScalar(to) ? cast(from, to.kind) : undefined
  if (!value) refuse('type-mismatch', `Expected ${showType(to)}, found ${showType(constant.type)}`, span)
  if (isInt(from) && isInt(value) && from.value !== value.value) {
    refuse('out-of-range', `${from.value} does not fit in a ${value.kind}`, span)
  }
  return { ...constant, ...primitive(value, span) }
}

function calculate(operator: Operator, { kind, value: left }: SilexInt, right: bigint, span: Span): bigint | boolean {
  if ((operator === 'Div' || operator === 'Mod') && right === 0n) refuse('division-by-zero', 'Division by zero', span)
  const shift = (): bigint =>
    right < INT_BITS[kind] ? right : refuse('out-of-range', `A ${kind} cannot be shifted by ${right} bits`, span)
  const results: Partial<Record<Operator, () => bigint | boolean>> = {
    Add: () => left + right,
    Sub: () => left - right,
    Mul: () => left * right,
    Div: () => left / right,
    Mod: () => left % right,
    Pow: () => wrappingPower(kind, left, right),
    BitwiseAnd: () => left & right,
    BitwiseOr: () => left | right,
    BitwiseXor: () => left ^ right,
    BitwiseShl: () => (left << shift()) & MAX[kind],
    BitwiseShr: () => left >> shift(),
    Gt: () => left > right,
    Lt: () => left < right,
    Gte: () => left >= right,
    Lte: () => left <= right,
  }
  return results[operator]?.() ?? refuse('type-mismatch', 'This operator does not take integers', span)
}

function evaluate(operator: Operator, left: SilexPrimitive, right: SilexPrimitive, span: Span): SilexPrimitive {
  if (operator === 'Eq' || operator === 'Neq') {
    return { kind: 'bool', value: (identify(left) === identify(right)) === (operator === 'Eq') }
  }
  if (operator === 'Add' && (left.kind === 'string' || right.kind === 'string')) {
    return { kind: 'string', value: showPrimitive(left) + showPrimitive(right) }
  }
  if (left.kind === 'bool' && right.kind === 'bool' && /^(And|Or|BitwiseAnd|BitwiseOr|[GL]te?)$/.test(operator)) {
    const bitwise = operator === 'And' || operator === 'Or' ? (`Bitwise${operator}` as const) : operator
    const value = calculate(bitwise, { kind: 'u8', value: BigInt(left.value) }, BigInt(right.value), span)
    return { kind: 'bool', value: Boolean(value) }
  }
  if (!isInt(left) || !isInt(right) || right.kind !== (operator === 'Pow' ? 'u32' : left.kind)) {
    return refuse('type-mismatch', `This operator does not take a ${left.kind} and a ${right.kind}`, span)
  }
  const value = calculate(operator, left, right.value, span)
  if (typeof value === 'boolean') return { kind: 'bool', value }
  if (value < 0n || value > MAX[left.kind]) refuse('out-of-range', `The result does not fit in a ${left.kind}`, span)
  return { kind: left.kind, value }
}

const isConstant = (expression: Expression): expression is Constant => expression.kind === 'constant'

/** A constant's type is that of its first item, whatever was expected of it. */
function foldCollection(
  node: Expression & { readonly items: readonly Expression[] },
  items: readonly Constant[],
): Constant {
  const { span } = node
  const [first = ANY, second = ANY] = items.slice(0, 2).map((item) => item.type)
  const values = items.map((item) => item.value)
  if (node.kind === 'array') {
    return {
      kind: 'constant',
      value: { kind: 'object', value: values },
      type: { kind: 'array', parts: [first] },
      items,
      span,
    }
  }
  if (node.kind !== 'map')
    return { kind: 'constant', value: { kind: 'object', value: values }, type: node.type ?? ANY, span }
  const entries = new Map<unknown, readonly [SilexValue, SilexValue]>()
  for (const [index, value] of values.entries()) {
    const key = values[index - 1]
    if (key && index % 2 === 1) entries.set(identify(key), [key, value])
  }
  return {
    kind: 'constant',
    value: { kind: 'map', value: [...entries.values()] },
    type: { kind: 'map', parts: [first, second] },
    span,
  }
}

function foldPair(node: Expression & { readonly left: Expression }, left: Constant, right: Constant): Expression {
  const { span } = node
  if (node.kind === 'binary')
    return bounded(primitive(evaluate(node.operator, primitiveOf(left), primitiveOf(right), span), span))
  if (node.kind === 'index') {
    const item = left.items?.[Number(right.value.value)]
    const problem = left.items ? `This array has no item ${right.value.value}` : 'This constant cannot be indexed'
    return item ? { ...item, span } : refuse('out-of-range', problem, span)
  }
  if (node.kind !== 'range') return node
  if (isInt(left.value) && isInt(right.value))
    return primitive({ kind: 'range', value: [left.value, right.value] }, span)
  return refuse('type-mismatch', 'The bounds of a range must be integers', span)
}

/**
 * Works out what is constant. Gas depends on what is left to run, so this folds exactly what the reference compiler
 * does: never a tuple, a field, or the receiver of a method.
 */
export function fold(node: Expression): Expression {
  const { span, type } = node
  switch (node.kind) {
    case 'group':
    case 'not':
    case 'cast': {
      const inner = fold(node.inner)
      if (!isConstant(inner)) return { ...node, inner }
      if (node.kind === 'group') return inner
      return node.kind === 'cast'
        ? convert(inner, { kind: node.to })
        : primitive({ kind: 'bool', value: !inner.value.value }, span)
    }
    case 'typed': {
      if (!type || (!isScalar(type) && type.kind !== 'optional')) return node
      const inner = fold(node.inner)
      if (!isConstant(inner)) return { ...node, inner }
      return type.kind === 'optional' ? { ...node, inner: convert(inner, type) } : convert(inner, type)
    }
    case 'field':
      return { ...node, inner: fold(node.inner) }
    case 'array':
    case 'struct':
    case 'map':
      return node.items.every(isConstant) ? bounded(foldCollection(node, node.items)) : node
    case 'ternary': {
      const test = fold(node.test)
      const chosen = isConstant(test) && (test.value.value ? node.left : node.right)
      return chosen && isConstant(chosen) ? chosen : { ...node, test }
    }
    case 'range':
    case 'index':
    case 'binary':
    case 'assign': {
      const folded = { ...node, left: fold(node.left), right: fold(node.right) }
      return isConstant(folded.left) && isConstant(folded.right) ? foldPair(folded, folded.left, folded.right) : folded
    }
    default:
      return node
  }
}
