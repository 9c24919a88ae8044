import { equalBytes } from '../bytes.js'
import { type Epoch, LATEST_EPOCH } from './epoch.js'
import { ClarityError } from './errors.js'
import type { BareTuple } from './factories.js'
import { admitsType, leastSupertype, sameNames } from './subtyping.js'
import {
  type AtomType,
  asciiType,
  type BytesType,
  boolType,
  bufferType,
  type CallableType,
  type ClarityType,
  type Fields,
  intType,
  type ListType,
  listType,
  noType,
  type OptionalType,
  optionalType,
  principalType,
  type ResponseType,
  responseType,
  sortedTupleType,
  sortFields,
  type TupleType,
  uintType,
  utf8Type,
} from './types.js'

/** Every value has this one shape, and carries its type: `value.type.size` is what costs are charged on. */
interface Typed<Kind, Type, Content> {
  readonly kind: Kind
  readonly type: Type
  readonly value: Content
}

export type IntValue = Typed<'int', AtomType, bigint>
export type UintValue = Typed<'uint', AtomType, bigint>
export type BoolValue = Typed<'bool', AtomType, boolean>
/** `ADDRESS` or `ADDRESS.contract`, in canonical c32, so that equal principals are equal strings. */
export type PrincipalValue = Typed<'principal', AtomType, string>
/** A contract passed as a trait, or named by a constant. On the wire it is a principal. */
export type CallableValue = Typed<'callable', CallableType, string>
export type BufferValue = Typed<'buffer', BytesType<'buffer'>, Uint8Array>
export type AsciiValue = Typed<'ascii', BytesType<'ascii'>, string>
/** `type.length` counts the code points. */
export type Utf8Value = Typed<'utf8', BytesType<'utf8'>, string>
/** `type.length` can exceed the number of items, as after `filter` or a read from storage. */
export interface ListValue extends Typed<'list', ListType, readonly ClarityValue[]> {}
/** The fields are in the order of `type.names`. */
export interface TupleValue extends Typed<'tuple', TupleType, readonly ClarityValue[]> {}
export type NoneValue = Typed<'none', OptionalType, null>
export interface SomeValue extends Typed<'some', OptionalType, ClarityValue> {}
export interface OkValue extends Typed<'ok', ResponseType, ClarityValue> {}
export interface ErrValue extends Typed<'err', ResponseType, ClarityValue> {}

export type OptionalValue = NoneValue | SomeValue
export type ResponseValue = OkValue | ErrValue
export type SequenceValue = BufferValue | AsciiValue | Utf8Value | ListValue

/** An immutable Clarity value. */
export type ClarityValue =
  | IntValue
  | UintValue
  | BoolValue
  | PrincipalValue
  | CallableValue
  | SequenceValue
  | TupleValue
  | OptionalValue
  | ResponseValue

export const MAX_UINT = 0xffff_ffff_ffff_ffff_ffff_ffff_ffff_ffffn
export const MAX_INT = 0x7fff_ffff_ffff_ffff_ffff_ffff_ffff_ffffn
export const MIN_INT = -0x8000_0000_0000_0000_0000_0000_0000_0000n

// These constructors are the interpreter's: they enforce size and depth, and trust the content (range, characters,
// names, checksums). The ones of `Cl` check everything.

function typed<Kind extends ClarityValue['kind'], Type, Content>(
  kind: Kind,
  type: Type,
  value: Content,
): Typed<Kind, Type, Content> {
  return { kind, type, value }
}

export const TRUE: BoolValue = /* @__PURE__ */ typed('bool', boolType, true)
export const FALSE: BoolValue = /* @__PURE__ */ typed('bool', boolType, false)
export const NONE: NoneValue = /* @__PURE__ */ typed('none', /* @__PURE__ */ optionalType(noType), null)

export const intValue = (value: bigint): IntValue => typed('int', intType, value)
export const uintValue = (value: bigint): UintValue => typed('uint', uintType, value)
export const boolValue = (value: boolean): BoolValue => (value ? TRUE : FALSE)
export const principalValue = (principal: string): PrincipalValue => typed('principal', principalType, principal)
export const callableValue = (contract: string, type: CallableType): CallableValue => typed('callable', type, contract)
export const bufferValue = (bytes: Uint8Array): BufferValue => typed('buffer', bufferType(bytes.length), bytes)
export const asciiValue = (text: string): AsciiValue => typed('ascii', asciiType(text.length), text)
export const someValue = (value: ClarityValue): SomeValue => typed('some', optionalType(value.type), value)
export const okValue = (value: ClarityValue): OkValue => typed('ok', responseType(value.type, noType), value)
export const errValue = (value: ClarityValue): ErrValue => typed('err', responseType(noType, value.type), value)

function countCodePoints(text: string): number {
  let count = text.length
  for (let index = 0; index < text.length; index++) if ((text.charCodeAt(index) & 0xfc00) === 0xdc00) count--
  return count
}

/** Pass `codePoints` where it is already known. */
export function utf8Value(text: string, codePoints = countCodePoints(text)): Utf8Value {
  return typed('utf8', utf8Type(codePoints), text)
}

/** A list whose `type` the caller vouches for. */
export const typedList = (type: ListType, items: readonly ClarityValue[]): ListValue => typed('list', type, items)

/** A tuple whose `type` the caller vouches for. `fields` are in the order of `type.names`. */
export const typedTuple = (type: TupleType, fields: readonly ClarityValue[]): TupleValue => typed('tuple', type, fields)

/** The narrowest list type that holds `items`. Throws `TYPE_MISMATCH` where they have no common type. */
export function listTypeOf(items: readonly ClarityValue[]): ListType {
  let item: ClarityType = noType
  for (const { type } of items) {
    const joined: ClarityType | undefined = type === item ? item : leastSupertype(item, type)
    if (!joined)
      throw new ClarityError(
        'TYPE_MISMATCH',
        `the items of a list must have one type, and a ${type.kind} does not fit the ${item.kind} before it`,
      )
    item = joined
  }
  return listType(item, items.length)
}

/** A list of `items` as they are. The `list` native also sanitises them: see `sanitizedList`. */
export const listValue = (items: readonly ClarityValue[]): ListValue => typedList(listTypeOf(items), items)

/**
 * Builds tuples of the given `names`, which must be sorted and distinct, from fields in that order.
 * It remembers the last type, so a place that always builds the same shape allocates no type.
 */
export function tupleBuilder(names: readonly string[]): (fields: readonly ClarityValue[]) => TupleValue {
  let last: TupleType | undefined
  return (fields) => {
    if (!last || !hasFieldTypes(fields, last.fields)) last = sortedTupleType(names, fields.map(typeOf))
    return typedTuple(last, fields)
  }
}

function hasFieldTypes(fields: readonly ClarityValue[], types: readonly ClarityType[]): boolean {
  for (let index = 0; index < types.length; index++) if (fields[index]?.type !== types[index]) return false
  return true
}

/** A tuple of `fields` in any order. */
export function tupleValue(fields: Fields<ClarityValue>): TupleValue {
  const [names, values] = sortFields(fields)
  return typedTuple(sortedTupleType(names, values.map(typeOf)), values)
}

/** A tuple's field, if it has one of that name. */
export function fieldOf<Field>(
  tuple: Pick<BareTuple, 'type'> & { readonly value: readonly Field[] },
  name: string,
): Field | undefined {
  return tuple.value[tuple.type.names.indexOf(name)]
}

/** A tuple's fields with their names, sorted. */
export function entriesOf(tuple: TupleValue): [string, ClarityValue][] {
  return tuple.value.map((field, index) => [tuple.type.names[index] ?? '', field])
}

export const typeOf = (value: ClarityValue): ClarityType => value.type

/** Whether `value` may stand where `type` is declared. */
export function admits(type: ClarityType, value: ClarityValue, epoch: Epoch = LATEST_EPOCH): boolean {
  return admitsType(type, value.type, epoch)
}

function equalItems(left: readonly ClarityValue[], right: readonly ClarityValue[]): boolean {
  if (left.length !== right.length) return false
  return left.every((item, index) => {
    const other = right[index]
    return other !== undefined && equalValues(item, other)
  })
}

/** Equality as `is-eq` has it: by content, whatever the declared lengths. A callable never equals a principal. */
export function equalValues(a: ClarityValue, b: ClarityValue): boolean {
  if (a.kind !== b.kind) return false
  switch (a.kind) {
    case 'buffer':
      return b.kind === 'buffer' && equalBytes(a.value, b.value)
    case 'list':
      return b.kind === 'list' && equalItems(a.value, b.value)
    case 'tuple':
      return b.kind === 'tuple' && sameNames(a.type, b.type) && equalItems(a.value, b.value)
    case 'some':
    case 'ok':
    case 'err':
      return b.kind === a.kind && equalValues(a.value, b.value)
    case 'callable':
      return b.kind === 'callable' && a.value === b.value && a.type.id === b.type.id
    default:
      return a.value === b.value
  }
}
