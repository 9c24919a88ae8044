import { concatBytes } from '@quoin/serialization'
import {
  equalValues,
  I256_MAX,
  I256_MIN,
  type PlainOp,
  U256_MAX,
  type Value,
} from '@quoin/serialization/ralph/internal'
import { type Range, reject } from '../report.js'
import type { BinaryOperator, Unary } from '../syntax/tree.js'
import { isScalarName, SCALARS, sameType, type Type } from './types.js'

interface Operator {
  /** The type of the result, if the operator takes these operands. */
  readonly result: (left: Type, right: Type) => Type | undefined
  /** Its instruction, by the left operand. The node finds that one is missing only when it generates code. */
  readonly ops: Readonly<Partial<Record<Type['kind'], PlainOp>>>
  /** The result on constants, or `undefined` if that overflows or divides by zero. */
  readonly fold: (left: Value, right: Value) => Value | undefined
}

type IntegerFold = (left: bigint, right: bigint) => bigint | undefined

const isInteger = (type: Type): boolean => type.kind === 'U256' || type.kind === 'I256'
const alike = (left: Type, right: Type) => (isInteger(left) && sameType(left, right) ? left : undefined)
const byCount = (left: Type, right: Type) => (isInteger(left) && right.kind === 'U256' ? left : undefined)
const comparable = (left: Type, right: Type) =>
  isScalarName(left.kind) && sameType(left, right) ? SCALARS.Bool : undefined
const both = (kind: Type['kind']) => (left: Type, right: Type) =>
  left.kind === kind && right.kind === kind ? left : undefined

function integer(type: 'U256' | 'I256', value: bigint | undefined): Value | undefined {
  const [low, high] = type === 'U256' ? [0n, U256_MAX] : [I256_MIN, I256_MAX]
  return value !== undefined && value >= low && value <= high ? { type, value } : undefined
}

function numeric(result: Operator['result'], ops: Operator['ops'], fold: IntegerFold): Operator {
  return {
    result,
    ops,
    fold: ({ type, value }, right) =>
      (type === 'U256' || type === 'I256') && ops[type] && typeof right.value === 'bigint'
        ? integer(type, fold(value, right.value))
        : undefined,
  }
}

const arithmetic = (name: 'Add' | 'Sub' | 'Mul' | 'Div' | 'Mod', fold: IntegerFold): Operator =>
  numeric(alike, { U256: `U256${name}`, I256: `I256${name}` }, fold)

const bitwise = (op: PlainOp, fold: IntegerFold, result = alike): Operator =>
  numeric(result, { U256: op, I256: op }, fold)

const wrapping = (op: PlainOp, fold: (left: bigint, right: bigint) => bigint): Operator =>
  numeric(alike, { U256: op }, (left, right) => BigInt.asUintN(256, fold(left, right)))

const order = (name: 'Lt' | 'Le' | 'Gt' | 'Ge', holds: (left: bigint, right: bigint) => boolean): Operator => ({
  result: comparable,
  ops: { U256: `U256${name}`, I256: `I256${name}` },
  fold: ({ value: left }, { value: right }) =>
    typeof left === 'bigint' && typeof right === 'bigint' ? { type: 'Bool', value: holds(left, right) } : undefined,
})

const equality = (name: 'Eq' | 'Neq'): Operator => ({
  result: comparable,
  ops: {
    Bool: `Bool${name}`,
    U256: `U256${name}`,
    I256: `I256${name}`,
    ByteVec: `ByteVec${name}`,
    Address: `Address${name}`,
  },
  fold: (left, right) => ({ type: 'Bool', value: equalValues(left, right) === (name === 'Eq') }),
})

/** These two jump over their right operand, so they have no instruction. */
const logical = (decisive: boolean): Operator => ({
  result: both('Bool'),
  ops: {},
  fold: (left, right) => (left.value === decisive ? left : right),
})

function floorDivide(left: bigint, right: bigint): bigint | undefined {
  if (right === 0n) return undefined
  return left / right - (left % right !== 0n && left < 0n !== right < 0n ? 1n : 0n)
}

function ceilDivide(left: bigint, right: bigint): bigint | undefined {
  const negated = floorDivide(-left, right)
  return negated === undefined ? undefined : -negated
}

function power(base: bigint, exponent: bigint): bigint | undefined {
  if (exponent <= 256n) return base ** exponent
  return base >= -1n && base <= 1n ? base ** (2n + (exponent & 1n)) : undefined
}

function wrappingPower(base: bigint, exponent: bigint): bigint {
  let result = 1n
  for (const bit of exponent.toString(2)) result = (result * result * (bit === '1' ? base : 1n)) & U256_MAX
  return result
}

/** Unlike a processor's, this shift rounds a negative number towards zero. */
function shiftRight(value: bigint, count: bigint): bigint {
  return count > 256n ? 0n : value / (1n << count)
}

let table: Readonly<Record<BinaryOperator, Operator>> | undefined

export function operatorOf(symbol: BinaryOperator): Operator {
  table ??= {
    '||': logical(true),
    '&&': logical(false),
    '==': equality('Eq'),
    '!=': equality('Neq'),
    '<': order('Lt', (a, b) => a < b),
    '<=': order('Le', (a, b) => a <= b),
    '>': order('Gt', (a, b) => a > b),
    '>=': order('Ge', (a, b) => a >= b),
    '|': bitwise('NumericBitOr', (a, b) => a | b),
    '^': bitwise('NumericXor', (a, b) => a ^ b),
    '&': bitwise('NumericBitAnd', (a, b) => a & b),
    '<<': bitwise('NumericSHL', (a, b) => (a === 0n ? a : b < 256n ? a << b : undefined), byCount),
    '>>': bitwise('NumericSHR', shiftRight, byCount),
    '+': arithmetic('Add', (a, b) => a + b),
    '-': arithmetic('Sub', (a, b) => a - b),
    '*': arithmetic('Mul', (a, b) => a * b),
    '/': arithmetic('Div', floorDivide),
    '%': arithmetic('Mod', (a, b) => (b === 0n || (a === I256_MIN && b === -1n) ? undefined : a % b)),
    '\\': numeric(alike, { U256: 'U256RoundInfinityDiv', I256: 'I256RoundInfinityDiv' }, ceilDivide),
    '**': numeric(byCount, { U256: 'U256Exp', I256: 'I256Exp' }, power),
    '|+|': wrapping('U256ModAdd', (a, b) => a + b),
    '|-|': wrapping('U256ModSub', (a, b) => a - b),
    '|*|': wrapping('U256ModMul', (a, b) => a * b),
    '|**|': wrapping('U256ModExp', wrappingPower),
    '++': {
      result: both('ByteVec'),
      ops: { ByteVec: 'ByteVecConcat' },
      fold: (left, right) =>
        left.type === 'ByteVec' && right.type === 'ByteVec'
          ? { type: 'ByteVec', value: concatBytes([left.value, right.value]) }
          : undefined,
    },
  }
  return table[symbol]
}

function conversionHint(symbol: BinaryOperator, left: Type, right: Type): string | undefined {
  if (isInteger(left) && isInteger(right))
    return 'Convert with `toU256!` or `toI256!`; a signed literal is written `1i`'
  return symbol === '+' && left.kind === 'ByteVec' ? 'Bytes are joined with `++`' : undefined
}

export function binaryType(symbol: BinaryOperator, left: Type, right: Type, range: Range): Type {
  const message = (): string => `\`${symbol}\` does not apply to ${left.name} and ${right.name}`
  const result = operatorOf(symbol).result(left, right)
  return result ?? reject('type-mismatch', message(), range, conversionHint(symbol, left, right))
}

export function unaryType(unary: Unary, operand: Type): Type {
  const wanted = unary.operator === '!' ? 'Bool' : 'I256'
  if (operand.kind === wanted) return operand
  return reject('type-mismatch', `\`${unary.operator}\` takes ${wanted}, not ${operand.name}`, unary)
}

export function foldUnary(operand: Value): Value | undefined {
  if (operand.type === 'Bool') return { type: 'Bool', value: !operand.value }
  return operand.type === 'I256' ? integer('I256', -operand.value) : undefined
}
