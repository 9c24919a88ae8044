import { checkNotEmpty, sortedTupleType } from './types.js'
import {
  asciiValue,
  boolValue,
  bufferValue,
  type ClarityValue,
  errValue,
  intValue,
  listValue,
  NONE,
  okValue,
  principalValue,
  someValue,
  typedTuple,
  typeOf,
  uintValue,
  utf8Value,
} from './values.js'

/** What a value's bytes say, without the type that the VM works out for it. Every `ClarityValue` is one. */
export type BareValue =
  | { readonly kind: 'int' | 'uint'; readonly value: bigint }
  | { readonly kind: 'bool'; readonly value: boolean }
  | { readonly kind: 'principal' | 'callable' | 'ascii' | 'utf8'; readonly value: string }
  | { readonly kind: 'buffer'; readonly value: Uint8Array }
  | { readonly kind: 'none'; readonly value: null }
  | { readonly kind: 'some' | 'ok' | 'err'; readonly value: BareValue }
  | { readonly kind: 'list'; readonly value: readonly BareValue[] }
  | BareTuple

export interface BareTuple {
  readonly kind: 'tuple'
  readonly type: { readonly names: readonly string[] }
  readonly value: readonly BareValue[]
}

/** Builds values from what the decoder has read and checked, so that it serves both kinds of value. */
export interface ValueFactory<Value> {
  readonly none: Value
  int(value: bigint): Value
  uint(value: bigint): Value
  bool(value: boolean): Value
  principal(principal: string): Value
  buffer(bytes: Uint8Array): Value
  ascii(text: string): Value
  utf8(text: string): Value
  some(value: Value): Value
  ok(value: Value): Value
  err(value: Value): Value
  list(items: readonly Value[]): Value
  /** `names` are sorted and distinct, and the fields come in their order. */
  tuple(names: readonly string[], fields: readonly Value[]): Value
}

/** Values for the VM. Working out their types refuses one that is too large, and a list of mixed items. */
export const typedValues: ValueFactory<ClarityValue> = {
  none: NONE,
  int: intValue,
  uint: uintValue,
  bool: boolValue,
  principal: principalValue,
  buffer: bufferValue,
  ascii: asciiValue,
  utf8: utf8Value,
  some: someValue,
  ok: okValue,
  err: errValue,
  list: listValue,
  tuple: (names, fields) => typedTuple(sortedTupleType(names, fields.map(typeOf)), fields),
}

/** Values for a client, which holds them against an ABI and so needs none of Clarity's type system. */
export const bareValues: ValueFactory<BareValue> = {
  none: { kind: 'none', value: null },
  int: (value) => ({ kind: 'int', value }),
  uint: (value) => ({ kind: 'uint', value }),
  bool: (value) => ({ kind: 'bool', value }),
  principal: (value) => ({ kind: 'principal', value }),
  buffer: (value) => ({ kind: 'buffer', value }),
  ascii: (value) => ({ kind: 'ascii', value }),
  utf8: (value) => ({ kind: 'utf8', value }),
  some: (value) => ({ kind: 'some', value }),
  ok: (value) => ({ kind: 'ok', value }),
  err: (value) => ({ kind: 'err', value }),
  list: (value) => ({ kind: 'list', value }),
  tuple(names, value) {
    checkNotEmpty(names)
    return { kind: 'tuple', type: { names }, value }
  },
}
