import { type AbiField, type AbiType, formatValue, keysOf, toRecord } from '@quoin/core/adapter'
import { QuoinError } from '@quoin/serialization'
import { type Gtv, isGtvArray, isGtvDict } from '@quoin/serialization/gtv'

/** Only a map with keys of type `text` is a dict. A decimal is a string too, but an ASCII one. */
const hasTextKeys = (key: AbiType): boolean => key.kind === 'string' && key.encoding === 'utf8'

// The casts below hold because core has checked the value against its type.
/** A client value in the compact form, which operations and queries both take. */
export function toWire(type: AbiType, value: unknown): Gtv {
  switch (type.kind) {
    case 'bool':
      return value ? 1n : 0n
    case 'int':
      return type.bits > 64 ? { bigInteger: value as bigint } : (value as bigint)
    case 'optional':
      return value === null ? null : toWire(type.value, value)
    case 'list':
      return (value as unknown[]).map((item) => toWire(type.item, item))
    case 'tuple':
      return type.items.map((item, index) => toWire(item, Object(value)[index]))
    case 'struct': {
      const keys = keysOf(type.fields)
      return type.fields.map((field, index) => toWire(field.type, Object(value)[keys[index] ?? '']))
    }
    case 'map': {
      const pairs = Array.from(
        value as Map<unknown, unknown>,
        ([key, item]) => [toWire(type.key, key), toWire(type.value, item)] as const,
      )
      return hasTextKeys(type.key) ? new Map(pairs.map(([key, item]) => [String(key), item])) : pairs
    }
    case 'union':
      return BigInt(type.variants.findIndex(({ name }) => name === Object(value).kind))
    default:
      return value as Gtv
  }
}

function partsOf(fields: readonly AbiField[], gtv: Gtv): readonly (Gtv | undefined)[] | undefined {
  return isGtvDict(gtv)
    ? fields.map(({ name }) => gtv.get(name))
    : isGtvArray(gtv) && gtv.length === fields.length
      ? gtv
      : undefined
}

/** Gives `undefined` if the value is of another kind. */
function read(type: AbiType, gtv: Gtv): unknown {
  switch (type.kind) {
    case 'bool':
      return gtv === 0n || gtv === 1n ? gtv === 1n : undefined
    case 'int':
      return typeof gtv === 'bigint' ? gtv : Object(gtv).bigInteger
    case 'string':
      return typeof gtv === 'string' ? gtv : undefined
    case 'bytes':
      return gtv instanceof Uint8Array ? gtv.slice() : undefined
    case 'optional':
      return gtv === null ? null : read(type.value, gtv)
    case 'list':
      return isGtvArray(gtv) ? gtv.map((item) => fromWire(type.item, item)) : undefined
    case 'tuple':
      return isGtvArray(gtv) && gtv.length === type.items.length
        ? type.items.map((item, index) => fromWire(item, gtv[index]))
        : undefined
    case 'struct': {
      const parts = partsOf(type.fields, gtv)
      return (
        parts &&
        toRecord(
          type.fields,
          type.fields.map((field, index) => fromWire(field.type, parts[index])),
        )
      )
    }
    case 'map': {
      const pair: AbiType = { kind: 'tuple', items: [type.key, type.value] }
      const pairs = isGtvDict(gtv) ? [...gtv] : isGtvArray(gtv) ? gtv : undefined
      return pairs && new Map(pairs.map((each) => fromWire(pair, each) as [unknown, unknown]))
    }
    case 'union': {
      const variant =
        typeof gtv === 'bigint' ? type.variants[Number(gtv)] : type.variants.find(({ name }) => name === gtv)
      return variant && { kind: variant.name }
    }
    default:
      return structuredClone(gtv)
  }
}

/** The client value of a GTV in either form: compact, or pretty as a query gives it. It shares no memory with the GTV. */
export function fromWire(type: AbiType, gtv: Gtv | undefined): unknown {
  const value = gtv === undefined ? undefined : read(type, gtv)
  if (value !== undefined) return value
  const message = `Expected a value of kind ${type.kind}, got ${formatValue(gtv, 80)}: is the client older than the blockchain?`
  throw new QuoinError('INVALID_RESPONSE', message, {})
}
