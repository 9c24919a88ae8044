import { fromHex, QuoinError } from '@quoin/serialization'
import {
  I256_MAX,
  I256_MIN,
  type LockupScript,
  parseAddress,
  U256_MAX,
  type Value,
} from '@quoin/serialization/ralph/internal'
import { type Range, reject } from '../report.js'
import { isDigit, type Scanner } from './scanner.js'
import type { Literal } from './tree.js'

// As on the node, spaces may stand before the suffix of a decimal number, and no word boundary need follow it.
const NUMBER = /(-?)(?:0x([0-9a-fA-F]+)|([0-9_]+)(?:\.([0-9_]+))?(?:e(-?\d+))?( *)(alph(?!\w))?)([iu]?)/y
const BYTES = /#([0-9a-zA-Z]*)/y
const ADDRESS = /@([0-9a-zA-Z]+(?::\d+)?)/y
const ALPH_DECIMALS = 18
/** 2^256 has 78 digits. */
const MAX_DIGITS = 78

function match(scanner: Scanner, pattern: RegExp): RegExpExecArray | null {
  pattern.lastIndex = scanner.index
  const found = pattern.exec(scanner.text)
  if (found) scanner.moveTo(scanner.index + found[0].trimEnd().length)
  return found
}

/** `digits` times ten to the `exponent`, which must be whole. Anything too long for 256 bits comes out as too large. */
function scale(digits: string, exponent: number, range: Range): bigint {
  if (digits === '' || Math.abs(exponent) >= 2 ** 31) reject('invalid-literal', 'This is not a number', range)
  const significant = digits.replace(/^0+/, '')
  if (significant === '') return 0n
  if (exponent < 0 && /[^0]/.test(significant.slice(exponent))) {
    reject('invalid-literal', 'This number is not whole', range, 'Ralph has only integers: scale it, as in `1.5e18`')
  }
  if (significant.length + exponent > MAX_DIGITS) return U256_MAX + 1n
  return BigInt(exponent < 0 ? significant.slice(0, exponent) : significant + '0'.repeat(exponent))
}

function number(scanner: Scanner): Value | undefined {
  const { at } = scanner
  const found = match(scanner, NUMBER)
  if (!found) return undefined
  const [, sign, hex, whole = '', written = '', power = '0', , alph, suffix] = found
  const range = { at, end: scanner.end }
  const fraction = written.replaceAll('_', '')
  const exponent = Number(power) - fraction.length + (alph ? ALPH_DECIMALS : 0)
  const digitsRange = { at: sign ? at + 1 : at, end: range.end }
  const size = hex ? BigInt(`0x${hex}`) : scale(whole.replaceAll('_', '') + fraction, exponent, digitsRange)
  const value = sign ? -size : size
  const type = value < 0n || suffix === 'i' ? 'I256' : 'U256'
  if (value < I256_MIN || value > (type === 'I256' ? I256_MAX : U256_MAX)) {
    reject('invalid-literal', `This number does not fit into ${type}`, range)
  }
  return { type, value }
}

function lockupScript(text: string, range: Range, message?: string): LockupScript {
  try {
    return parseAddress(text)
  } catch (error) {
    if (!(error instanceof QuoinError)) throw error
    return reject('invalid-literal', message ?? error.message, range)
  }
}

function bytes(scanner: Scanner): Value {
  const at = scanner.at + 1
  const text = match(scanner, BYTES)?.[1] ?? ''
  if (text.length % 2 === 0 && /^[0-9a-fA-F]*$/.test(text)) return { type: 'ByteVec', value: fromHex(text) }
  const range = { at, end: scanner.end }
  const message = '`#` is followed by pairs of hex digits, or by the address of a contract'
  const script = lockupScript(text, range, message)
  return script.kind === 'p2c'
    ? { type: 'ByteVec', value: script.contractId }
    : reject('invalid-literal', message, range)
}

function address(scanner: Scanner): Value | undefined {
  const at = scanner.at + 1
  const text = match(scanner, ADDRESS)?.[1]
  if (text === undefined) return undefined
  const range = { at, end: scanner.end }
  // A literal may name any group from 0 to 9, although a network has only four.
  const [, owner, group] = /^(.*):(\d)$/.exec(text) ?? []
  const value = lockupScript(owner ? `${owner}:0` : text, range)
  if (!('group' in value)) return { type: 'Address', value }
  if (group) return { type: 'Address', value: { ...value, group: Number(group) } }
  return reject(
    'invalid-literal',
    'A groupless address needs its group here',
    range,
    `Add \`:${value.group}\` for its default group`,
  )
}

function text(scanner: Scanner): Value | undefined {
  const { mark, index } = scanner
  scanner.moveTo(index + 1)
  if (!scanner.sees('`')) {
    scanner.moveTo(mark)
    return undefined
  }
  const start = scanner.index + 1
  const close = scanner.text.indexOf('`', start)
  if (close < 0) reject('syntax', 'This text has no closing backtick', scanner.range(index, start))
  scanner.moveTo(close + 1)
  return { type: 'ByteVec', value: new TextEncoder().encode(scanner.text.slice(start, close)) }
}

function value(scanner: Scanner): Value | undefined {
  const first = scanner.text[scanner.index]
  if (first === '-' || first === '_' || isDigit(scanner.code)) return number(scanner)
  if (first === '#') return bytes(scanner)
  if (first === '@') return address(scanner)
  if (first === 'b') return text(scanner)
  if (scanner.takeKeyword('true')) return { type: 'Bool', value: true }
  return scanner.takeKeyword('false') ? { type: 'Bool', value: false } : undefined
}

/** The literal ahead, if there is one. */
export function literal(scanner: Scanner): Literal | undefined {
  const { at } = scanner
  const found = value(scanner)
  return found && { kind: 'literal', at, end: scanner.end, value: found }
}
