import { fromHex, quote, toHex } from '@quoin/serialization'
import { fromSignedBytes, toSignedBytes } from '@quoin/serialization/gtv'
import {
  checkBigInteger,
  checkDecimal,
  checkInteger,
  DECIMAL_SCALE,
  divideRounding,
  formatDecimal,
  MAX_DIGITS,
  ONE,
  parseDecimal,
} from '../numbers.js'
import { fail } from '../values.js'
import type { Library } from './entry.js'

const same = (value: bigint): bigint => value
const abs = (value: bigint): bigint => (value < 0n ? -value : value)
const sign = (value: bigint): bigint => (value < 0n ? -1n : value > 0n ? 1n : 0n)
const min = (left: bigint, right: bigint): bigint => (left < right ? left : right)
const max = (left: bigint, right: bigint): bigint => (left > right ? left : right)
const absInteger = (value: bigint): bigint => checkInteger(abs(value))
const toDecimal = (value: bigint): bigint => value * ONE
const truncate = (value: bigint): bigint => checkInteger(value / ONE)
const floor = (value: bigint): bigint => checkDecimal(value - (((value % ONE) + ONE) % ONE))
const nines = (digits: number): bigint => 10n ** BigInt(digits) - 1n
const notNumber = (text: string): never => fail(`Invalid number: ${quote(text)}`)
const checkRadix = (radix: bigint): number =>
  radix >= 2n && radix <= 36n ? Number(radix) : fail(`Invalid radix: ${radix}`)
const spell = (value: bigint, radix = 10n): string => value.toString(checkRadix(radix))

/** By halves, so that a long number takes few long multiplications. */
function valueOfDigits(digits: string, radix: number): bigint {
  if (digits.length <= 10) return BigInt(Number.parseInt(digits, radix))
  const half = digits.length >> 1
  return (
    valueOfDigits(digits.slice(0, -half), radix) * BigInt(radix) ** BigInt(half) +
    valueOfDigits(digits.slice(-half), radix)
  )
}

function parseWhole(text: string, radix = 10n): bigint {
  const base = checkRadix(radix)
  const [, minus, digits = ''] = /^(?:(-)|\+)?([0-9a-z]+)$/i.exec(text) ?? notNumber(text)
  if ([...digits].some((digit) => Number.parseInt(digit, 36) >= base)) notNumber(text)
  return checkBigInteger(valueOfDigits(digits, base)) * (minus ? -1n : 1n)
}

function parseInteger(text: string, radix?: bigint): bigint {
  const value = parseWhole(text, radix)
  return BigInt.asIntN(64, value) === value ? value : notNumber(text)
}

function parseUnsignedHex(text: string): bigint {
  const value = parseWhole(text, 16n)
  return text.startsWith('-') || value >> 64n ? notNumber(text) : BigInt.asIntN(64, value)
}

/** `bits` is a size that no result in range has, so that a hopeless power is never worked out. */
function power(base: bigint, exponent: bigint, bits: number): bigint {
  if (exponent < 0n) fail(`Negative exponent: ${exponent}`)
  if (abs(base) <= 1n) return exponent === 0n ? 1n : exponent % 2n === 0n ? abs(base) : base
  return BigInt(abs(base).toString(2).length - 1) * exponent > bits ? fail('Power overflow') : base ** exponent
}

function round(value: bigint, digits = 0n): bigint {
  const unit = 10n ** (BigInt(DECIMAL_SCALE) - max(min(digits, BigInt(DECIMAL_SCALE)), BigInt(-MAX_DIGITS)))
  return checkDecimal(divideRounding(value, unit) * unit)
}

/** One digit before the point, and up to twenty after it. */
function scientific(value: bigint): string {
  if (value === 0n) return '0'
  const dropped = Math.max(0, String(abs(value)).length - DECIMAL_SCALE - 1)
  const digits = String(divideRounding(abs(value), 10n ** BigInt(dropped)))
  const exponent = digits.length - 1 + dropped - DECIMAL_SCALE
  const mantissa = `${value < 0n ? '-' : ''}${digits[0]}.${digits.slice(1).replace(/0+$/, '') || '0'}`
  return exponent === 0 ? mantissa : `${mantissa}E${exponent > 0 ? '+' : ''}${exponent}`
}

function toUnsignedBytes(value: bigint): Uint8Array {
  if (value < 0n) fail('Value is negative')
  const digits = value === 0n ? '' : value.toString(16)
  return fromHex(digits.length % 2 === 0 ? digits : `0${digits}`)
}

const decimalOf = (text: string): bigint => parseDecimal(text) ?? notNumber(text)
const withDecimal = (pick: typeof min) => (whole: bigint, decimal: bigint) => pick(toDecimal(whole), decimal)

export const numberLibrary: Library = {
  'abs(a: integer): integer': absInteger,
  'abs(a: big_integer): big_integer': abs,
  'abs(a: decimal): decimal': abs,
  'min(a: integer, b: integer): integer': min,
  'min(a: big_integer, b: big_integer): big_integer': min,
  'min(a: decimal, b: decimal): decimal': min,
  'max(a: integer, b: integer): integer': max,
  'max(a: big_integer, b: big_integer): big_integer': max,
  'max(a: decimal, b: decimal): decimal': max,

  'integer.MIN_VALUE: integer': () => -(2n ** 63n),
  'integer.MAX_VALUE: integer': () => 2n ** 63n - 1n,
  'integer(value: text, radix?: integer): integer': parseInteger,
  'integer(value: decimal): integer': truncate,
  'integer.from_text(value: text, radix?: integer): integer': parseInteger,
  'integer.from_hex(value: text): integer': parseUnsignedHex,
  'integer#abs(): integer': absInteger,
  'integer#sign(): integer': sign,
  'integer#min(value: integer): integer': min,
  'integer#min(value: big_integer): big_integer': min,
  'integer#min(value: decimal): decimal': /* @__PURE__ */ withDecimal(min),
  'integer#max(value: integer): integer': max,
  'integer#max(value: big_integer): big_integer': max,
  'integer#max(value: decimal): decimal': /* @__PURE__ */ withDecimal(max),
  'integer#pow(exponent: integer): integer': (base: bigint, exponent: bigint) =>
    checkInteger(power(base, exponent, 64)),
  'integer#to_big_integer(): big_integer': same,
  'integer#to_decimal(): decimal': toDecimal,
  'integer#to_text|str(radix?: integer): text': spell,
  'integer#to_hex(): text': (value: bigint) => BigInt.asUintN(64, value).toString(16),

  'big_integer.PRECISION: integer': () => BigInt(MAX_DIGITS),
  'big_integer.MIN_VALUE: big_integer': () => -nines(MAX_DIGITS),
  'big_integer.MAX_VALUE: big_integer': () => nines(MAX_DIGITS),
  'big_integer(s: text): big_integer': parseWhole,
  'big_integer(value: integer): big_integer': same,
  'big_integer.from_text(value: text, radix?: integer): big_integer': parseWhole,
  'big_integer.from_hex(value: text): big_integer': (text: string) => parseWhole(text, 16n),
  'big_integer.from_bytes(value: byte_array): big_integer': (bytes: Uint8Array) =>
    bytes.length > 0 ? checkBigInteger(fromSignedBytes(bytes)) : fail('A big integer has at least one byte'),
  'big_integer.from_bytes_unsigned(value: byte_array): big_integer': (bytes: Uint8Array) =>
    checkBigInteger(BigInt(`0x0${toHex(bytes)}`)),
  'big_integer#abs(): big_integer': abs,
  'big_integer#sign(): integer': sign,
  'big_integer#min(value: big_integer): big_integer': min,
  'big_integer#min(value: decimal): decimal': /* @__PURE__ */ withDecimal(min),
  'big_integer#max(value: big_integer): big_integer': max,
  'big_integer#max(value: decimal): decimal': /* @__PURE__ */ withDecimal(max),
  'big_integer#pow(exponent: integer): big_integer': (base: bigint, exponent: bigint) =>
    checkBigInteger(power(base, exponent, MAX_DIGITS * 4)),
  'big_integer#to_bytes(): byte_array': toSignedBytes,
  'big_integer#to_bytes_unsigned(): byte_array': toUnsignedBytes,
  'big_integer#to_integer(): integer': checkInteger,
  'big_integer#to_decimal(): decimal': toDecimal,
  'big_integer#to_text(radix?: integer): text': spell,
  'big_integer#to_hex(): text': (value: bigint) => value.toString(16),

  'decimal.PRECISION: integer': () => BigInt(MAX_DIGITS + DECIMAL_SCALE),
  'decimal.SCALE: integer': () => BigInt(DECIMAL_SCALE),
  'decimal.INT_DIGITS: integer': () => BigInt(MAX_DIGITS),
  'decimal.MIN_VALUE: decimal': () => 1n,
  'decimal.MAX_VALUE: decimal': () => nines(MAX_DIGITS + DECIMAL_SCALE),
  'decimal(value: text): decimal': decimalOf,
  'decimal(value: integer): decimal': toDecimal,
  'decimal(value: big_integer): decimal': toDecimal,
  'decimal.from_text(value: text): decimal': decimalOf,
  'decimal#abs(): decimal': abs,
  'decimal#sign(): integer': sign,
  'decimal#min(value: decimal): decimal': min,
  'decimal#max(value: decimal): decimal': max,
  'decimal#floor(): decimal': floor,
  'decimal#ceil(): decimal': (value: bigint) => -floor(-value),
  'decimal#round(digits?: integer): decimal': round,
  'decimal#to_integer(): integer': truncate,
  'decimal#to_big_integer(): big_integer': (value: bigint) => value / ONE,
  'decimal#to_text(scientific?: boolean): text': (value: bigint, short?: boolean) =>
    short ? scientific(value) : formatDecimal(value),

  'rowid(value: integer): rowid': (value: bigint) => (value < 0n ? fail(`Negative value: ${value}`) : value),
  'rowid#to_integer(): integer': same,
}
