import { ByteReader, concatBytes } from '@quoin/serialization'
import {
  asBool,
  asBytes,
  asNumber,
  equalObjects,
  fromRawBytes,
  readObject,
  type VMObject,
  vmBool,
  vmBytes,
  vmNumber,
  vmString,
} from '@quoin/serialization/phantasma/internal'
import type { Opcode } from '../client/opcodes.js'
import { halt, MAX_NUMBER_BITS, pastLimit } from './limits.js'

const LARGEST = 1n << BigInt(MAX_NUMBER_BITS)
const tooLarge = (): never => pastLimit('The width of a number in bits', MAX_NUMBER_BITS)

function number(value: bigint): VMObject {
  return value < LARGEST && value > -LARGEST ? { type: 'Number', value } : tooLarge()
}

function operand(object: VMObject): bigint {
  const value = asNumber(object)
  return value < LARGEST && value > -LARGEST ? value : tooLarge()
}

/** A shift or an exponent, which the chain holds in 32 bits. */
function count(value: bigint): bigint {
  return BigInt.asIntN(32, value) === value ? value : halt('Overflow', `${value} does not fit in 32 bits`)
}

/** By a negative count, it shifts the other way. */
const shiftLeft = (value: bigint, by: bigint): bigint =>
  by > MAX_NUMBER_BITS && value !== 0n ? tooLarge() : value << by

const divisor = (value: bigint): bigint => (value === 0n ? halt('DivisionByZero', 'division by zero') : value)

function power(base: bigint, exponent: bigint): bigint {
  if (exponent < 0n) halt('NegativeExponent', `an exponent cannot be ${exponent}`)
  const bits = (base < 0n ? -base : base).toString(2).length - 1
  return bits * Number(count(exponent)) > MAX_NUMBER_BITS ? tooLarge() : base ** exponent
}

type Binary = (left: VMObject, right: VMObject) => VMObject

const arithmetic =
  (apply: (a: bigint, b: bigint) => bigint): Binary =>
  (a, b) =>
    number(apply(operand(a), operand(b)))
const comparison =
  (apply: (a: bigint, b: bigint) => boolean): Binary =>
  (a, b) =>
    vmBool(apply(asNumber(a), asNumber(b)))

function logic(apply: (a: bigint, b: bigint) => bigint, onEnums = false): Binary {
  return (left, right) => {
    const { type } = left
    if (type !== right.type || !(type === 'Bool' || type === 'Number' || (onEnums && type === 'Enum'))) {
      halt('InvalidCast', `a logical operation cannot take a ${type} and a ${right.type}`)
    }
    const [a, b] = [asNumber(left), asNumber(right)]
    if (BigInt.asIntN(64, a) !== a || BigInt.asIntN(64, b) !== b) halt('Overflow', 'a logical operation takes 64 bits')
    return type === 'Number' ? vmNumber(apply(a, b)) : vmBool(apply(a, b) !== 0n)
  }
}

const add = arithmetic((a, b) => a + b)

export const BINARY: Partial<Record<Opcode, Binary>> = {
  ADD(left, right) {
    if (left.type !== 'String') return add(left, right)
    return right.type === 'String'
      ? vmString(left.value + right.value)
      : halt('InvalidCast', `a ${right.type} cannot be added to a string`)
  },
  SUB: arithmetic((a, b) => a - b),
  MUL: arithmetic((a, b) => a * b),
  DIV: arithmetic((a, b) => a / divisor(b)),
  MOD: arithmetic((a, b) => a % divisor(b)),
  SHL: arithmetic((a, b) => shiftLeft(a, count(b))),
  SHR: arithmetic((a, b) => shiftLeft(a, -count(b))),
  MIN: arithmetic((a, b) => (a - b < 0n ? a : b)),
  MAX: arithmetic((a, b) => (a - b > 0n ? a : b)),
  POW: arithmetic(power),
  AND: logic((a, b) => a & b, true),
  OR: logic((a, b) => a | b),
  XOR: logic((a, b) => a ^ b),
  EQUAL: (left, right) => vmBool(equalObjects(left, right)),
  LT: comparison((a, b) => a < b),
  GT: comparison((a, b) => a > b),
  LTE: comparison((a, b) => a <= b),
  GTE: comparison((a, b) => a >= b),
  CAT(left, right) {
    if (left.type === 'None' || right.type === 'None') return left.type === 'None' ? right : left
    if (left.type !== right.type) halt('InvalidCast', `a ${left.type} and a ${right.type} cannot be joined`)
    return fromRawBytes(concatBytes([asBytes(left), asBytes(right)]), left.type)
  },
}

function bytesOfAtLeast(source: VMObject, length: number): Uint8Array {
  const bytes = asBytes(source)
  return length <= bytes.length ? bytes : halt('OutOfRange', `${length} bytes were asked of ${bytes.length}`)
}

/** Each takes the numbers that follow its two registers. */
export const UNARY: Partial<Record<Opcode, (source: VMObject, first: number, second: number) => VMObject>> = {
  NOT: (source) => vmBool(!asBool(source)),
  SIGN: (source) => vmNumber(Math.sign(Number(asNumber(source)))),
  NEGATE(source) {
    const negatable = ['Number', 'String', 'Timestamp', 'Bytes'].includes(source.type)
    return negatable ? number(-asNumber(source)) : halt('InvalidCast', `a ${source.type} cannot be negated`)
  },
  ABS(source) {
    const value = asNumber(source)
    return number(value < 0n ? -value : value)
  },
  INC: (source) => number(asNumber(source) + 1n),
  DEC: (source) => number(asNumber(source) - 1n),
  SIZE(source) {
    if (source.type === 'String') return vmNumber(source.value.length)
    const measured = source.type === 'Bytes' || source.type === 'Struct' || source.type === 'Object'
    return vmNumber(measured ? asBytes(source).length : Number(source.type !== 'None'))
  },
  COUNT: (source) => vmNumber(source.type === 'Struct' ? source.value.size : Number(source.type !== 'None')),
  UNPACK(source) {
    const bytes = asBytes(source)
    return bytes.length > 0
      ? readObject(new ByteReader(bytes))
      : halt('InvalidCast', 'there is no value to unpack: was it ever stored?')
  },
  LEFT: (source, length) => vmBytes(bytesOfAtLeast(source, length).slice(0, length)),
  RIGHT(source, length) {
    const bytes = bytesOfAtLeast(source, length)
    return vmBytes(bytes.slice(bytes.length - length))
  },
  RANGE(source, index, length) {
    const bytes = bytesOfAtLeast(source, length)
    if (index + length > bytes.length && index >= bytes.length) halt('OutOfRange', 'the range is empty')
    return fromRawBytes(bytes.slice(index, index + length), source.type)
  },
}
