import { toHex } from '../hex.js'
import { type Epoch, LATEST_EPOCH } from './epoch.js'
import { ClarityError } from './errors.js'
import { admitsType, sameNames } from './subtyping.js'
import { type ClarityType, type ListType, noType, sortedTupleType, type TupleType } from './types.js'
import {
  type ClarityValue,
  type ErrValue,
  errValue,
  fieldOf,
  type ListValue,
  listTypeOf,
  type OkValue,
  okValue,
  principalValue,
  type SomeValue,
  someValue,
  type TupleValue,
  typedList,
  typedTuple,
  typeOf,
} from './values.js'

type Convert = (type: ClarityType, value: ClarityValue) => ClarityValue | undefined

/** Converts each of `values`, and returns the same array where none changed. */
function convertAll(
  values: readonly ClarityValue[],
  types: ClarityType | readonly ClarityType[],
  convert: Convert,
): readonly ClarityValue[] | undefined {
  let changed: ClarityValue[] | undefined
  for (let index = 0; index < values.length; index++) {
    const value = values[index]
    const type = 'kind' in types ? types : types[index]
    const converted = value && type && convert(type, value)
    if (!converted) return undefined
    if (converted === value) continue
    changed ??= [...values]
    changed[index] = converted
  }
  return changed ?? values
}

/** The fields that `type` declares, converted. */
function convertFields(type: TupleType, tuple: TupleValue, convert: Convert): readonly ClarityValue[] | undefined {
  const declared = sameNames(type, tuple.type) ? tuple.value : type.names.flatMap((name) => fieldOf(tuple, name) ?? [])
  return declared.length === type.names.length ? convertAll(declared, type.fields, convert) : undefined
}

const WRAP = { some: someValue, ok: okValue, err: errValue }

function convertInner(
  type: ClarityType,
  wrapper: SomeValue | OkValue | ErrValue,
  convert: Convert,
): ClarityValue | undefined {
  const declared =
    wrapper.kind === 'some' ? type.kind === 'optional' && type.item : type.kind === 'response' && type[wrapper.kind]
  const inner = declared ? convert(declared, wrapper.value) : undefined
  return inner === wrapper.value ? wrapper : inner && WRAP[wrapper.kind](inner)
}

/** The common case of a long list, which needs no work: items of one simple type, as many as its type says. */
function isTightList({ item, length }: ListType, { type, value: items }: ListValue): boolean {
  if (item.depth > 1 || type.item !== item || type.length !== items.length || items.length > length) return false
  for (const each of items) if (each.type !== item) return false
  return items.length > 0
}

function tighten(type: ClarityType, value: ClarityValue): ClarityValue | undefined {
  switch (value.kind) {
    case 'list': {
      if (type.kind === 'list' && isTightList(type, value)) return value
      const items =
        type.kind === 'list' && value.value.length <= type.length && convertAll(value.value, type.item, tighten)
      if (!items) return undefined
      const tight = listTypeOf(items)
      // Items that fit one by one can still make a union of callables, which nothing admits.
      if (tight.item.kind === 'union' && !admitsType(type, tight)) return undefined
      return items === value.value && tight.item === value.type.item && tight.length === value.type.length
        ? value
        : typedList(tight, items)
    }
    case 'tuple': {
      if (type.kind !== 'tuple') return undefined
      const fields = convertFields(type, value, tighten)
      if (fields === value.value && fields.every((field, index) => field.type === value.type.fields[index]))
        return value
      return fields && typedTuple(sortedTupleType(type.names, fields.map(typeOf)), fields)
    }
    case 'some':
    case 'ok':
    case 'err':
      return convertInner(type, value, tighten)
    default:
      return type !== noType && admitsType(type, value.type) ? value : undefined
  }
}

/**
 * From epoch 2.4, drops the tuple fields that `type` does not declare and narrows the value's type to its content.
 * Gives `undefined` for a value that does not fit, and the same object where nothing changes.
 */
export function sanitize(
  type: ClarityType,
  value: ClarityValue,
  epoch: Epoch = LATEST_EPOCH,
): ClarityValue | undefined {
  return epoch >= 2.4 ? tighten(type, value) : value
}

/** A list as the `list` native builds it: its type is that of `items` as given, and each is then sanitised. */
export function sanitizedList(items: readonly ClarityValue[], epoch: Epoch = LATEST_EPOCH): ListValue {
  const type = listTypeOf(items)
  const clean = epoch >= 2.4 ? convertAll(items, type.item, tighten) : items
  if (!clean) throw new ClarityError('LIST_MISMATCH', 'the items of a list must have one type')
  return typedList(type, clean)
}

function widener(dropsExtras: boolean): Convert {
  return function widen(type, value): ClarityValue | undefined {
    switch (value.kind) {
      case 'list': {
        if (type.kind !== 'list' || value.value.length > type.length) return undefined
        const items = convertAll(value.value, type.item, widen)
        return items === value.value && value.type === type ? value : items && typedList(type, items)
      }
      case 'tuple': {
        if (type.kind !== 'tuple' || (!dropsExtras && value.value.length !== type.names.length)) return undefined
        const fields = convertFields(type, value, widen)
        return fields === value.value && value.type === type ? value : fields && typedTuple(type, fields)
      }
      case 'some':
      case 'ok':
      case 'err':
        return convertInner(type, value, widen)
      case 'callable':
        return type.kind === 'principal' ? principalValue(value.value) : undefined
      default:
        return type !== noType && admitsType(type, value.type) ? value : undefined
    }
  }
}

const widenExact = /* @__PURE__ */ widener(false)
const widenSanitizing = /* @__PURE__ */ widener(true)

/**
 * What the chain gets by encoding `value` and decoding it as `type`, without the bytes: lists and tuples take the
 * declared type, and a callable becomes a principal. Gives `undefined` where that decoding would fail on the type.
 */
export function asStored(
  type: ClarityType,
  value: ClarityValue,
  epoch: Epoch = LATEST_EPOCH,
): ClarityValue | undefined {
  return epoch >= 2.4 ? widenSanitizing(type, value) : widenExact(type, value)
}

/** Text that two values of one type share exactly when their consensus bytes are equal: a key for a `Map`. */
export function valueKey(value: ClarityValue): string {
  switch (value.kind) {
    case 'principal':
    case 'callable':
      return value.value
    case 'buffer':
      return toHex(value.value)
    case 'ascii':
    case 'utf8':
      return `${value.value.length}:${value.value}`
    case 'some':
    case 'ok':
    case 'err':
      return `${value.kind} ${valueKey(value.value)}`
    case 'list':
    case 'tuple': {
      let key = '('
      for (const item of value.value) key += `${valueKey(item)},`
      return `${key})`
    }
    default:
      return String(value.value)
  }
}
