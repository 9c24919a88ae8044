import type { Span } from '@quoin/core/engine'
import type { Opcode } from '../../client/opcodes.js'
import { refuse } from '../problems.js'
import type { Typed, Value } from './program.js'
import { type Scope, warn } from './scope.js'
import { BOOL, fits, formatType, STRING, type Type } from './types.js'
import { castTo, coerce, literalText, number, op, settled, text } from './values.js'

const ARITHMETIC: Readonly<Record<string, Opcode>> = {
  '+': 'ADD',
  '-': 'SUB',
  '*': 'MUL',
  '/': 'DIV',
  '%': 'MOD',
  '^': 'POW',
  '<<': 'SHL',
  '>>': 'SHR',
}
const ORDER: Readonly<Record<string, Opcode>> = { '<': 'LT', '<=': 'LTE', '>': 'GT', '>=': 'GTE' }
const LOGIC: Readonly<Record<string, Opcode>> = { '&&': 'AND', '||': 'OR', xor: 'XOR' }

const isNumeric = ({ kind }: Type): boolean => ['number', 'decimal', 'timestamp', 'any'].includes(kind)
const numberIn = (value: Value): bigint | undefined =>
  value.kind === 'constant' && value.value.type === 'Number' ? value.value.value : undefined

export function checkUnary(operator: string, operand: Typed, span: Span): Typed {
  // As in the official compiler, either sign negates a bool or a number.
  const { type } = operand
  if (type.kind === 'bool') return { type, value: op('NOT', operand.value), span }
  if (type.kind === 'number' || type.kind === 'decimal') return { type, value: op('NEGATE', operand.value), span }
  return refuse('type-mismatch', `${operator} cannot take ${formatType(type)}`, span)
}

/** Two numbers in one scale, and the type of their sum. */
function align(operator: string, left: Typed, right: Typed): [Value, Value, Type] | undefined {
  const [a, b] = [left.type, right.type]
  if (a.kind === 'decimal' && b.kind === 'number' && ARITHMETIC[operator]) return [left.value, right.value, a]
  if (a.kind === 'enum' && ORDER[operator] && fits(a, b)) return [left.value, right.value, a]
  if (!isNumeric(a) || !isNumeric(b) || (a.kind === 'decimal') !== (b.kind === 'decimal')) return undefined
  if (a.kind !== 'decimal' || b.kind !== 'decimal') return [left.value, right.value, a]
  const wider = a.places < b.places ? b : a
  return [coerce(left, wider), coerce(right, wider), wider]
}

function concatenate(left: Typed, right: Typed): Value {
  const [head, tail] = [literalText(left), literalText(right)]
  if (head !== undefined && tail !== undefined) return text(head + tail)
  return op('ADD', left.value, right.type.kind === 'string' ? right.value : castTo('String', settled(right)))
}

export function checkBinary(scope: Scope, operator: string, left: Typed, right: Typed, span: Span): Typed {
  const numbers = align(operator, left, right)
  const [arithmetic, order, logic] = [ARITHMETIC[operator], ORDER[operator], LOGIC[operator]]
  if (operator === '+' && left.type.kind === 'string') return { type: STRING, value: concatenate(left, right), span }
  if (numbers && order) return { type: BOOL, value: op(order, numbers[0], numbers[1]), span }
  if (numbers && arithmetic) {
    const [a, b, type] = numbers
    // A decimal times a number is right as it is, and so is a decimal plus a decimal.
    if (type.kind === 'decimal' && '+-%'.includes(operator) === (right.type.kind === 'number')) {
      warn(
        scope,
        'decimal-scale',
        `${operator} works on the smallest units of decimals, and does not rescale its result`,
        span,
      )
    }
    const [x, y] = [numberIn(a), numberIn(b)]
    const folded = x !== undefined && y !== undefined && operator === '+' ? number(x + y) : undefined
    return { type, value: folded ?? op(arithmetic, a, b), span, loose: type.kind === 'timestamp' }
  }
  // As in the official compiler, both sides are evaluated, and numbers are combined bit by bit.
  if (logic && fits(left.type, BOOL) && fits(right.type, BOOL))
    return { type: BOOL, value: op(logic, left.value, right.value), span }
  if (logic && left.type.kind === 'number' && right.type.kind === 'number')
    return { type: left.type, value: op(logic, left.value, right.value), span }
  if ((operator === '==' || operator === '!=') && (numbers || fits(left.type, right.type))) {
    // EQUAL tells a timestamp from the same number.
    const timed = numbers && (left.type.kind === 'timestamp' || right.type.kind === 'timestamp')
    const [a, b] = numbers ?? [settled(left), settled(right)]
    const equal = timed ? op('EQUAL', castTo('Number', a), castTo('Number', b)) : op('EQUAL', a, b)
    return { type: BOOL, value: operator === '==' ? equal : op('NOT', equal), span }
  }
  return refuse('type-mismatch', `${operator} cannot take ${formatType(left.type)} and ${formatType(right.type)}`, span)
}
