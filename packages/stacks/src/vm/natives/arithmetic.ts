import {
  type ClarityValue,
  type IntValue,
  intValue,
  MAX_INT,
  MAX_UINT,
  MIN_INT,
  type UintValue,
  uintValue,
} from '@quoin/serialization/clarity/internal'
import type { CostName } from '../../costs/index.js'
import { halt, wrongType } from '../halts.js'
import { integerOf, notOneOf, nth, uintOf } from '../operands.js'
import type { Native, Natives } from '../site.js'
import { binary, measured, unary } from './shapes.js'

type Integer = IntValue | UintValue
type Operation = (left: Integer, right: bigint) => Integer

const like = ({ kind }: Integer, value: bigint): Integer => (kind === 'uint' ? uintValue(value) : intValue(value))

/** The chain names a range error after the operation, not the direction: a sum overflows, a difference underflows. */
function fitted(sample: Integer, value: bigint, reason: 'ArithmeticOverflow' | 'ArithmeticUnderflow'): Integer {
  if (sample.kind === 'uint') {
    if (value >= 0n && value <= MAX_UINT) return uintValue(value)
  } else if (value >= MIN_INT && value <= MAX_INT) return intValue(value)
  return halt(reason, `${value} is outside the range of ${sample.kind}`)
}

function wrapped(sample: Integer, value: bigint): Integer {
  return sample.kind === 'uint' ? uintValue(BigInt.asUintN(128, value)) : intValue(BigInt.asIntN(128, value))
}

function sameKind(sample: Integer, value: ClarityValue): bigint {
  return (value.kind === 'uint' || value.kind === 'int') && value.kind === sample.kind
    ? value.value
    : wrongType(sample.kind, value)
}

/** Applies `operation` from left to right. `alone` handles a single argument. */
function chained(cost: CostName, operation: Operation, alone = (only: Integer) => only): Native {
  const pair = binary(cost, (left, right) => {
    const first = integerOf(left)
    return operation(first, sameKind(first, right))
  })
  const any = measured(
    cost,
    { min: 1 },
    (values) => values.length,
    (values) => {
      const first = integerOf(nth(values, 0))
      const rest = values.slice(1).map((value) => sameKind(first, value))
      return rest.length === 0 ? alone(first) : rest.reduce(operation, first)
    },
  )
  return { ...any, compile: (site, entrance) => (site.count === 2 ? pair : any).compile(site, entrance) }
}

function paired(cost: CostName, operation: Operation): Native {
  return binary(cost, (left, right) => {
    const first = integerOf(left)
    return right.kind === first.kind
      ? operation(first, sameKind(first, right))
      : notOneOf('two ints or two uints', left)
  })
}

function divisor(dividend: Integer, value: bigint): bigint {
  if (value === 0n) halt('DivisionByZero', `${dividend.value} is divided by zero`)
  // The one quotient that is out of range gets the same name on chain.
  if (value === -1n && dividend.value === MIN_INT) halt('DivisionByZero', 'the least int is divided by -1')
  return value
}

const MAX_EXPONENT = 0xffff_ffffn

function power(base: Integer, exponent: bigint): Integer {
  const { value } = base
  if (value === 0n) return like(base, exponent === 0n ? 1n : 0n)
  if (value === 1n) return base
  if (exponent < 0n || exponent > MAX_EXPONENT) halt('Arithmetic', `the exponent ${exponent} is not a 32-bit uint`)
  if (value === -1n) return like(base, exponent % 2n === 0n ? 1n : -1n)
  if (exponent >= 128n)
    halt('ArithmeticOverflow', `${value} to the power ${exponent} is outside the range of ${base.kind}`)
  return fitted(base, value ** exponent, 'ArithmeticOverflow')
}

function squareRoot(value: bigint): bigint {
  if (value < 0n) halt('Arithmetic', `${value} has no square root`)
  if (value < 2n) return value
  // Newton's method descends to the root from any estimate above it.
  let root = BigInt(Math.ceil(Math.sqrt(Number(value)) * (1 + 1e-12)))
  for (let next = (root + value / root) >> 1n; next < root; next = (root + value / root) >> 1n) root = next
  return root
}

function logarithm(value: bigint): bigint {
  return value < 1n ? halt('Arithmetic', `${value} has no logarithm`) : BigInt(value.toString(2).length - 1)
}

function mapped(cost: CostName, operation: (value: bigint) => bigint): Native {
  return unary(cost, (value) => {
    const operand = integerOf(value)
    return wrapped(operand, operation(operand.value))
  })
}

/** The count is taken modulo 128, and bits that are shifted out are lost. */
function shift(cost: CostName, operation: (value: bigint, count: bigint) => bigint): Native {
  return binary(cost, (value, count) => {
    const operand = integerOf(value)
    return wrapped(operand, operation(operand.value, uintOf(count) & 127n))
  })
}

const xor: Operation = (left, right) => like(left, left.value ^ right)

export const ARITHMETIC: Natives = {
  '+': chained('add', (left, right) => fitted(left, left.value + right, 'ArithmeticOverflow')),
  '-': chained(
    'sub',
    (left, right) => fitted(left, left.value - right, 'ArithmeticUnderflow'),
    (only) => fitted(only, -only.value, 'ArithmeticUnderflow'),
  ),
  '*': chained('mul', (left, right) => fitted(left, left.value * right, 'ArithmeticOverflow')),
  '/': chained('div', (left, right) => like(left, left.value / divisor(left, right))),
  mod: paired('mod', (left, right) => like(left, left.value % divisor(left, right))),
  pow: paired('pow', power),
  sqrti: mapped('sqrti', squareRoot),
  log2: mapped('log2', logarithm),
  xor: paired('xor', xor),
  'bit-xor': chained('xor', xor),
  'bit-and': chained('bitwiseAnd', (left, right) => like(left, left.value & right)),
  'bit-or': chained('bitwiseOr', (left, right) => like(left, left.value | right)),
  'bit-not': mapped('bitwiseNot', (value) => ~value),
  'bit-shift-left': shift('bitwiseLeftShift', (value, count) => value << count),
  'bit-shift-right': shift('bitwiseRightShift', (value, count) => value >> count),
  'to-int': unary('intCast', (value) => fitted(intValue(0n), uintOf(value), 'ArithmeticOverflow')),
  'to-uint': unary('intCast', (value) => fitted(uintValue(0n), sameKind(intValue(0n), value), 'ArithmeticUnderflow')),
}
