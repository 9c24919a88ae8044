import { fail } from './values.js'

export const DECIMAL_SCALE = 20
/** The decimal 1. */
export const ONE = 100_000_000_000_000_000_000n
/** A big integer, and the whole part of a decimal, have at most this many digits. */
export const MAX_DIGITS = 131_072

export function checkInteger(value: bigint): bigint {
  return BigInt.asIntN(64, value) === value ? value : fail('Integer overflow')
}

/** The exact bound is large, so it is worked out only for values that come near it. */
function fits(value: bigint, digits: number): boolean {
  return BigInt.asIntN(digits * 3, value) === value || (value < 0n ? -value : value) < 10n ** BigInt(digits)
}

export function checkBigInteger(value: bigint): bigint {
  return fits(value, MAX_DIGITS) ? value : fail('Big integer overflow')
}

export function checkDecimal(value: bigint): bigint {
  return fits(value, MAX_DIGITS + DECIMAL_SCALE) ? value : fail('Decimal overflow')
}

/** Rounds to the nearest integer, and a half away from zero. */
export function divideRounding(dividend: bigint, divisor: bigint): bigint {
  const twice = (2n * dividend) / divisor
  return (twice + (twice < 0n ? -1n : 1n)) / 2n
}

/** Reads a decimal, or gives `undefined` if the text is none or is out of range. */
export function parseDecimal(text: string): bigint | undefined {
  const [, sign, whole = '', fraction = '', exponent = '0'] =
    /^([-+]?)(\d*)(?:\.(\d+))?(?:[eE]([-+]?\d+))?$/.exec(text) ?? []
  if (whole + fraction === '' || Math.abs(Number(exponent)) >= 2 ** 31) return undefined
  const digits = (whole + fraction).replace(/^0+/, '')
  const shift = Number(exponent) - fraction.length + DECIMAL_SCALE
  if (digits === '' || digits.length + shift < 0) return 0n
  if (digits.length + shift > MAX_DIGITS + DECIMAL_SCALE) return undefined
  const value = BigInt(`${sign}${digits}`)
  const scaled = shift < 0 ? divideRounding(value, 10n ** BigInt(-shift)) : value * 10n ** BigInt(shift)
  return fits(scaled, MAX_DIGITS + DECIMAL_SCALE) ? scaled : undefined
}

export function formatDecimal(value: bigint): string {
  const digits = (value < 0n ? -value : value).toString().padStart(DECIMAL_SCALE + 1, '0')
  const fraction = digits.slice(-DECIMAL_SCALE).replace(/0+$/, '')
  return `${value < 0n ? '-' : ''}${digits.slice(0, -DECIMAL_SCALE)}${fraction && `.${fraction}`}`
}
