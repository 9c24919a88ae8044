import { fromHex, toHex } from '@quoin/serialization'
import { INT_BITS, INT_KINDS, type IntKind } from '@quoin/serialization/silex/internal'
import { MAX, wrappingPower } from '../../release/integers.js'
import { refused } from '../faults.js'
import { divisor } from '../instructions/operators.js'
import { methodsOf, type Native, type Natives } from '../native.js'
import { asBytes, asIndex, asInt, bytes, int, NULL, type Slot, text } from '../values.js'

const smaller = (left: bigint, right: bigint): bigint => (left < right ? left : right)

export const bigEndian = (kind: IntKind, value: bigint): Uint8Array =>
  fromHex(value.toString(16).padStart(INT_BITS[kind] / 4, '0'))

export const fromBigEndian = (data: Uint8Array): bigint => BigInt(`0x${toHex(data)}`)

/** The true result of each operator. A power that no type can hold is given as one that none does. */
const EXACT = {
  add: (left: bigint, right: bigint) => left + right,
  sub: (left: bigint, right: bigint) => left - right,
  mul: (left: bigint, right: bigint) => left * right,
  div: (left: bigint, right: bigint) => left / divisor(right),
  rem: (left: bigint, right: bigint) => left % divisor(right),
  pow: (left: bigint, right: bigint) => left ** (right > 256n ? 256n : right),
}

/** A result that no type can hold. */
const TOO_LARGE = 1n << 256n

/**
 * The chain multiplies a u256 by 64-bit words and sees an overflow only in a carry. Where whole words fall off the top
 * it sees none, and `checked_mul` gives the wrapped product.
 */
function wideProduct(left: bigint, right: bigint): bigint {
  let product = 0n
  for (let shift = 0n; shift < 256n; shift += 64n) {
    product += (BigInt.asUintN(64, left >> shift) * BigInt.asUintN(256 - Number(shift), right)) << shift
    if (product >= TOO_LARGE) return TOO_LARGE
  }
  return product
}

/** The chain squares a u256 once more than the power needs, and gives up if that overflows. */
function widePower(base: bigint, exponent: bigint): bigint {
  let [result, square] = [1n, base]
  for (let rest = exponent; rest > 0n; rest >>= 1n) {
    if (rest & 1n) result = wideProduct(result, square)
    square = wideProduct(square, square)
    if (result === TOO_LARGE || square === TOO_LARGE) return TOO_LARGE
  }
  return result
}

const WIDE = { ...EXACT, mul: wideProduct, pow: widePower }

/** By halving, as on the chain, so that a u256 meets the same missed overflows. */
function squareRoot(value: bigint, multiply: typeof wideProduct): bigint {
  let high = (value >> 1n) + 1n
  for (let low = 0n; low <= high; ) {
    const middle = (low + high) >> 1n
    if (multiply(middle, middle) > value) high = middle - 1n
    else low = middle + 1n
  }
  return high
}

/** The digits that a u256 is charged for in each base from 2 to 16. */
const U256_DIGITS = [256, 162, 128, 110, 99, 91, 86, 81, 78, 75, 72, 69, 67, 66, 64]

function digitsGas(bits: number, base: number, value: bigint): number {
  const bitsPerDigit = 31 - Math.clz32(base)
  if (bits < 256) return Math.ceil(bits / bitsPerDigit) + (base === 1 << bitsPerDigit ? 0 : 1)
  return value === 0n ? 0 : (U256_DIGITS[base - 2] ?? Math.floor(256 / bitsPerDigit) + 1)
}

function nativesOf(kind: IntKind): Natives {
  const [bits, max] = [INT_BITS[kind], MAX[kind]]
  const own = (slot: Slot): bigint => asInt(kind, slot)
  const binary = (slot: Slot): string => own(slot).toString(2).padStart(bits, '0')
  const counting =
    (count: (digits: string) => number): Native =>
    (_, value) =>
      int('u32', count(binary(value)))
  const rotate = (value: Slot, left: number): Slot =>
    int(kind, ((own(value) << BigInt(left)) | (own(value) >> BigInt(bits - left))) & max)
  const power: Native = (_, base, exponent) => int(kind, wrappingPower(kind, own(base), asInt('u32', exponent)))
  const read = (data: Uint8Array): Slot => {
    if (data.length * 8 !== bits) throw refused('invalid bytes size')
    return int(kind, fromBigEndian(data))
  }
  const checked = kind === 'u256' ? WIDE : EXACT
  const arithmetic = Object.entries(checked).flatMap(([name, compute]): [string, Native][] => {
    const finishing =
      (finish: (exact: bigint) => Slot): Native =>
      (_, left, right) =>
        finish(compute(own(left), asInt(name === 'pow' ? 'u32' : kind, right)))
    return [
      [`checked_${name}`, finishing((exact) => (exact < 0n || exact > max ? NULL : int(kind, exact)))],
      [`saturating_${name}`, finishing((exact) => int(kind, exact < 0n ? 0n : smaller(exact, max)))],
      [`wrapping_${name}`, finishing((exact) => int(kind, exact & max))],
    ]
  })
  return {
    [`${kind}::from_be_bytes`]: (_, data) => read(asBytes(data)),
    [`${kind}::from_le_bytes`]: (_, data) => read(asBytes(data).toReversed()),
    ...methodsOf(kind, {
      ...Object.fromEntries(arithmetic),
      pow: power,
      wrapping_pow: power,
      wrapping_mul: (_, left, right) => int(kind, (own(left) * own(right)) & max),
      checked_shl: (_, value, by) => (asIndex(by) < bits ? int(kind, (own(value) << asInt('u32', by)) & max) : NULL),
      checked_shr: (_, value, by) => (asIndex(by) < bits ? int(kind, own(value) >> asInt('u32', by)) : NULL),
      rotate_left: (_, value, by) => rotate(value, asIndex(by) % bits),
      rotate_right: (_, value, by) => rotate(value, bits - (asIndex(by) % bits)),
      reverse_bits: (_, value) => int(kind, BigInt(`0b${[...binary(value)].reverse().join('')}`)),
      leading_ones: counting((digits) => `${digits}0`.indexOf('0')),
      leading_zeros: counting((digits) => `${digits}1`.indexOf('1')),
      trailing_ones: counting((digits) => bits - 1 - digits.lastIndexOf('0')),
      trailing_zeros: counting((digits) => bits - 1 - digits.lastIndexOf('1')),
      count_ones: counting((digits) => digits.replaceAll('0', '').length),
      count_zeros: counting((digits) => digits.replaceAll('1', '').length),
      to_be_bytes: (_, value) => bytes(bigEndian(kind, own(value))),
      to_le_bytes: (_, value) => bytes(bigEndian(kind, own(value)).reverse()),
      min: (_, left, right) => int(kind, smaller(own(left), own(right))),
      max: (_, left, right) => int(kind, -smaller(-own(left), -own(right))),
      sqrt: (_, value) => int(kind, squareRoot(own(value), checked.mul)),
      to_string(vm, value, radix) {
        const [number, base] = [own(value), asIndex(radix)]
        if (base < 2 || base > 36) throw refused('base must be >= 2 and <= 36')
        vm.charge(digitsGas(bits, base, number))
        return text(number.toString(base))
      },
    }),
  }
}

export const integerNatives = (): Natives => Object.assign({}, ...INT_KINDS.map(nativesOf))
