import { checkBigInteger, checkDecimal, checkInteger, divideRounding, ONE } from './numbers.js'
import { checkSize, fail, type Value } from './values.js'

export type Operation = (left: never, right: never) => Value

const divisor = (value: bigint): bigint => (value === 0n ? fail('Division by zero') : value)

function whole(check: (value: bigint) => bigint): Record<string, (left: bigint, right: bigint) => bigint> {
  return {
    '+': (left, right) => check(left + right),
    '-': (left, right) => check(left - right),
    '*': (left, right) => check(left * right),
    '/': (left, right) => check(left / divisor(right)),
    '%': (left, right) => left % divisor(right),
  }
}

function concatenate(left: Uint8Array, right: Uint8Array): Uint8Array {
  checkSize(left.length + right.length)
  const joined = new Uint8Array(left.length + right.length)
  joined.set(left)
  joined.set(right, left.length)
  return joined
}

/** By the kind of both operands, and the operator. */
export const ARITHMETIC: Readonly<Record<string, Readonly<Record<string, Operation>>>> = {
  integer: whole(checkInteger),
  big_integer: whole(checkBigInteger),
  decimal: {
    ...whole(checkDecimal),
    '*': (left: bigint, right: bigint) => checkDecimal(divideRounding(left * right, ONE)),
    '/': (left: bigint, right: bigint) => checkDecimal(divideRounding(left * ONE, divisor(right))),
  },
  byte_array: { '+': concatenate },
}

export const COMPARISONS: Readonly<Record<string, (order: number) => boolean>> = {
  '<': (order) => order < 0,
  '<=': (order) => order <= 0,
  '>': (order) => order > 0,
  '>=': (order) => order >= 0,
}
