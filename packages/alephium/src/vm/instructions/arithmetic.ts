import { I256_MAX, I256_MIN, type Op, U256_MAX, type Value } from '@quoin/serialization/ralph/internal'
import { fail } from '../failures.js'
import type { Frame } from '../frame.js'
import { GAS } from '../gas.js'
import { showValue } from '../notation.js'
import { i256, u256 } from '../values.js'
import { type Entry, entry, type Family } from './entry.js'

type IntegerType = 'U256' | 'I256'

/** Gives nothing where there is no result. Whether a result fits its type is checked after. */
type Operator = (left: bigint, right: bigint) => bigint | undefined

const fits = (type: IntegerType, value: bigint): boolean =>
  type === 'U256' ? value >= 0n && value <= U256_MAX : value >= I256_MIN && value <= I256_MAX

const popInteger = (frame: Frame, type: IntegerType): bigint => (type === 'U256' ? frame.popU256() : frame.popI256())
const wrap = (value: bigint): bigint => BigInt.asUintN(256, value)
const magnitude = (value: bigint): bigint => (value < 0n ? -value : value)

function refuse(op: Op, left: Value, right: Value): never {
  fail('ArithmeticError', `Arithmetic error: ${op}(${showValue(left)}, ${showValue(right)})`)
}

function checked(type: IntegerType, gas: number, operator: Operator): Entry<{ readonly op: Op }> {
  return entry(gas, (frame, instruction) => {
    const right = popInteger(frame, type)
    const left = popInteger(frame, type)
    const value = operator(left, right)
    if (value !== undefined && fits(type, value)) frame.push({ type, value })
    else refuse(instruction.op, { type, value: left }, { type, value: right })
  })
}

/** An instruction for both integer types. A shift's right operand is a U256; any other is of the left one's type. */
function numeric(operator: Operator, rightType?: 'U256'): Entry<{ readonly op: Op }> {
  return entry(GAS.low, (frame, { op }) => {
    const right = frame.pop()
    const left = frame.pop()
    if (left.type !== 'U256' && left.type !== 'I256') refuse(op, left, right)
    if (right.type !== (rightType ?? left.type) || typeof right.value !== 'bigint') refuse(op, left, right)
    const value = operator(left.value, right.value)
    frame.push(value !== undefined && fits(left.type, value) ? { type: left.type, value } : refuse(op, left, right))
  })
}

const add: Operator = (left, right) => left + right
const subtract: Operator = (left, right) => left - right
const multiply: Operator = (left, right) => left * right
const divide: Operator = (left, right) => (right === 0n ? undefined : left / right)

/** The remainder fails wherever the division does, so also for the least I256 by -1. */
const remainder: Operator = (left, right) =>
  right === 0n || (right === -1n && left === I256_MIN) ? undefined : left % right

const divideAwayFromZero: Operator = (left, right) => {
  if (right === 0n) return undefined
  const quotient = (magnitude(left) + magnitude(right) - 1n) / magnitude(right)
  return left < 0n === right < 0n ? quotient : -quotient
}

const shiftLeft: Operator = (value, bits) => (value === 0n ? 0n : bits < 256n ? value << bits : undefined)

/** Unlike most machines' shift, this rounds a negative number towards zero. */
const shiftRight: Operator = (value, bits) => (bits > 256n ? 0n : value < 0n ? -(-value >> bits) : value >> bits)

const power: Operator = (base, exponent) => {
  if (exponent <= 256n) return base ** exponent
  return magnitude(base) > 1n ? undefined : base ** (2n + (exponent % 2n))
}

const wrappingPower: Operator = (base, exponent) =>
  [...exponent.toString(2)].reduce((result, bit) => wrap(result * result * (bit === '1' ? base : 1n)), 1n)

function exponential(type: IntegerType, operator: Operator): Entry {
  return entry(0, (frame) => {
    const exponent = frame.popU256()
    const base = popInteger(frame, type)
    const value = operator(base, exponent)
    if (value === undefined || !fits(type, value))
      fail('ArithmeticError', `Exp overflow: ${type}(${base}) ** ${exponent}`)
    const exponentBytes = exponent === 0n ? 0 : Math.ceil(exponent.toString(16).length / 2)
    frame.charge(10 + 50 * exponentBytes)
    frame.push({ type, value })
  })
}

function modular(gas: number, sign: '+' | '*'): Entry {
  return entry(0, (frame) => {
    const modulus = frame.popU256()
    const right = frame.popU256()
    const left = frame.popU256()
    if (modulus === 0n) fail('ArithmeticError', `(U256(${left}) ${sign} U256(${right})) % U256(0)`)
    frame.charge(gas)
    frame.push(u256((sign === '+' ? left + right : left * right) % modulus))
  })
}

export const arithmetic = {
  U256Add: checked('U256', GAS.veryLow, add),
  U256Sub: checked('U256', GAS.veryLow, subtract),
  U256Mul: checked('U256', GAS.low, multiply),
  U256Div: checked('U256', GAS.low, divide),
  U256Mod: checked('U256', GAS.low, remainder),
  U256RoundInfinityDiv: checked('U256', GAS.low, divideAwayFromZero),
  U256Exp: exponential('U256', power),

  I256Add: checked('I256', GAS.veryLow, add),
  I256Sub: checked('I256', GAS.veryLow, subtract),
  I256Mul: checked('I256', GAS.low, multiply),
  I256Div: checked('I256', GAS.low, divide),
  I256Mod: checked('I256', GAS.low, remainder),
  I256RoundInfinityDiv: checked('I256', GAS.low, divideAwayFromZero),
  I256Exp: exponential('I256', power),

  U256ModAdd: checked('U256', GAS.mid, (left, right) => wrap(left + right)),
  U256ModSub: checked('U256', GAS.mid, (left, right) => wrap(left - right)),
  U256ModMul: checked('U256', GAS.mid, (left, right) => wrap(left * right)),
  U256ModExp: exponential('U256', wrappingPower),
  AddModN: modular(GAS.veryLow + GAS.low, '+'),
  MulModN: modular(GAS.mid + GAS.low, '*'),

  NumericBitAnd: numeric((left, right) => left & right),
  NumericBitOr: numeric((left, right) => left | right),
  NumericXor: numeric((left, right) => left ^ right),
  NumericSHL: numeric(shiftLeft, 'U256'),
  NumericSHR: numeric(shiftRight, 'U256'),

  I256ToU256: entry(GAS.veryLow, (frame) => {
    const value = frame.popI256()
    frame.push(value >= 0n ? u256(value) : fail('InvalidConversion', i256(value), 'U256'))
  }),
  U256ToI256: entry(GAS.veryLow, (frame) => {
    const value = frame.popU256()
    frame.push(value <= I256_MAX ? i256(value) : fail('InvalidConversion', u256(value), 'I256'))
  }),
} satisfies Family
