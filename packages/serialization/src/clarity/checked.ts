import { fromHex } from '../hex.js'
import { ClarityError, notAValue } from './errors.js'
import { clarityName } from './names.js'
import { parsePrincipal } from './principals.js'
import { sanitizedList } from './storage.js'
import { checkedAscii, checkedUtf8 } from './text.js'
import type { Fields } from './types.js'
import {
  boolValue,
  bufferValue,
  type ClarityValue,
  errValue,
  intValue,
  MAX_INT,
  MAX_UINT,
  MIN_INT,
  NONE,
  okValue,
  principalValue,
  someValue,
  tupleValue,
  uintValue,
} from './values.js'

function inRange(value: bigint | number, least: bigint, most: bigint, type: string): bigint {
  if (typeof value === 'number' && !Number.isSafeInteger(value)) {
    throw new ClarityError('VALUE_OUT_OF_BOUNDS', `${value} is not a safe integer: pass a bigint`)
  }
  if (value < least || value > most)
    throw new ClarityError('VALUE_OUT_OF_BOUNDS', `${value} is outside the range of ${type}`)
  return BigInt(value)
}

function checked(value: ClarityValue): ClarityValue {
  if (typeof Object(value).kind !== 'string' || typeof value.type !== 'object') throw notAValue()
  return value
}

/**
 * Constructors that check everything, for values that come from outside. They throw `ClarityError`.
 *
 * @example
 * Cl.tuple({ amount: Cl.uint(5), memo: Cl.some(Cl.buffer('0x01')) })
 */
export const Cl = {
  int: (value: bigint | number) => intValue(inRange(value, MIN_INT, MAX_INT, 'int')),
  uint: (value: bigint | number) => uintValue(inRange(value, 0n, MAX_UINT, 'uint')),
  bool: boolValue,
  principal: (text: string) => principalValue(parsePrincipal(text)),
  /** Bytes, which are copied, or hex. */
  buffer: (bytes: Uint8Array | string) =>
    bufferValue(typeof bytes === 'string' ? fromHex(bytes) : new Uint8Array(bytes)),
  ascii: checkedAscii,
  utf8: checkedUtf8,
  none: () => NONE,
  some: (value: ClarityValue) => someValue(checked(value)),
  ok: (value: ClarityValue) => okValue(checked(value)),
  err: (value: ClarityValue) => errValue(checked(value)),
  list: (items: readonly ClarityValue[]) => sanitizedList(items.map(checked)),
  tuple(fields: Fields<ClarityValue>) {
    const entries = Symbol.iterator in fields ? [...fields] : Object.entries(fields)
    return tupleValue(entries.map(([name, field]) => [clarityName(name), checked(field)] as const))
  },
} as const
