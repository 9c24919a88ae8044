// Analysis leaves a few ways for a value of the wrong type to reach a built-in, so each is checked as it is taken apart.
import type {
  ClarityValue,
  IntValue,
  ListValue,
  OptionalValue,
  ResponseValue,
  SequenceValue,
  TupleValue,
  UintValue,
} from '@quoin/serialization/clarity/internal'
import { halt, show, unreachable, wrongType } from './halts.js'

/** An item that the compiler has made sure of: an argument of a checked arity, or a local in its slot. */
export function nth<Item>(items: readonly Item[], index: number): Item {
  // The cast spares the hottest reads of the interpreter a test for `undefined`.
  return items[index] as Item
}

export const uintOf = (value: ClarityValue): bigint => (value.kind === 'uint' ? value.value : wrongType('uint', value))

export const boolOf = (value: ClarityValue): boolean => (value.kind === 'bool' ? value.value : wrongType('bool', value))

export function principalOf(value: ClarityValue): string {
  return value.kind === 'principal' ? value.value : wrongType('principal', value)
}

export function asciiOf(value: ClarityValue, maxLength: number): string {
  return value.kind === 'ascii' && value.value.length <= maxLength
    ? value.value
    : wrongType(`(string-ascii ${maxLength})`, value)
}

export function bytesOf(value: ClarityValue, maxLength = Number.POSITIVE_INFINITY): Uint8Array {
  if (value.kind === 'buffer' && value.value.length <= maxLength) return value.value
  return wrongType(Number.isFinite(maxLength) ? `(buff ${maxLength})` : 'a buffer', value)
}

/** A buffer of exactly this length, though its declared type also admits shorter ones. */
export function exactBytesOf(value: ClarityValue, length: number): Uint8Array {
  return value.kind === 'buffer' && value.value.length === length ? value.value : wrongType(`${length} bytes`, value)
}

export function notOneOf(expected: string, found: ClarityValue): never {
  return halt('UnionTypeValueError', `expected ${expected}, found ${show(found)}`)
}

export function integerOf(value: ClarityValue): IntValue | UintValue {
  return value.kind === 'uint' || value.kind === 'int' ? value : notOneOf('int or uint', value)
}

const unexpected = (expected: string, found: ClarityValue) => unreachable(`expected ${expected}, found ${show(found)}`)

export function sequenceOf(value: ClarityValue): SequenceValue {
  const { kind } = value
  return kind === 'list' || kind === 'buffer' || kind === 'ascii' || kind === 'utf8'
    ? value
    : unexpected('a sequence', value)
}

export const listOf = (value: ClarityValue): ListValue => (value.kind === 'list' ? value : unexpected('a list', value))

export function tupleOf(value: ClarityValue): TupleValue {
  return value.kind === 'tuple' ? value : unexpected('a tuple', value)
}

export function optionalOf(value: ClarityValue): OptionalValue {
  return value.kind === 'some' || value.kind === 'none' ? value : unexpected('an optional', value)
}

export function responseOf(value: ClarityValue): ResponseValue {
  return value.kind === 'ok' || value.kind === 'err' ? value : unexpected('a response', value)
}

export function wrapperOf(value: ClarityValue): OptionalValue | ResponseValue {
  return value.kind === 'some' || value.kind === 'none' ? value : responseOf(value)
}

export const isContractId = (principal: string): boolean => principal.includes('.')
