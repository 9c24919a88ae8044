import { fromHex, quote, toHex } from '@quoin/serialization'
import type { AbiType, Json } from './model.js'
import { keysOf } from './names.js'

/** A client value as the JavaScript that would write it, cut at about `limit` characters. */
export function formatValue(value: unknown, limit = 400): string {
  if (limit < 0) return '…'
  if (typeof value === 'bigint') return `${value}n`
  if (typeof value === 'string') return quote(value, Math.max(limit, 200))
  if (value instanceof Uint8Array) return `0x${toHex(value.subarray(0, 80))}${value.length > 80 ? '…' : ''}`
  if (typeof value !== 'object' || value === null) return typeof value === 'function' ? 'a function' : String(value)
  if (value instanceof Map) return `new Map(${formatValue([...value], limit)})`
  const list = Array.isArray(value)
  let text = ''
  for (const [key, item] of Object.entries(value)) {
    if (text) text += ', '
    if (text.length > limit) {
      text += '…'
      break
    }
    text += (list ? '' : `${/^\w+$/.test(key) ? key : quote(key)}: `) + formatValue(item, limit - text.length - 8)
  }
  return list ? `[${text}]` : text ? `{ ${text} }` : '{}'
}

/** A client value as JSON: integers become decimal strings, and bytes `0x` hex. */
export function valueToJson(value: unknown): Json {
  if (typeof value === 'bigint' || typeof value === 'number') return String(value)
  if (value instanceof Uint8Array) return `0x${toHex(value)}`
  if (Array.isArray(value) || value instanceof Map) return [...value].map(valueToJson)
  if (typeof value === 'string' || typeof value === 'boolean') return value
  if (typeof value !== 'object' || value === null) return null
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, valueToJson(item)]))
}

/** The reverse of `valueToJson`, for values that are known to fit their type. */
export function valueFromJson(type: AbiType, json: Json | undefined): unknown {
  if (json === undefined || json === null) return type.kind === 'unit' ? undefined : null
  const part = (inner: AbiType, key: string | number): unknown => valueFromJson(inner, Object(json)[key])
  switch (type.kind) {
    case 'int':
      return (type.bits > 32 ? BigInt : Number)(String(json))
    case 'bytes':
      return fromHex(String(json))
    case 'optional':
      return type.value.kind === 'optional' ? { some: part(type.value, 'some') } : valueFromJson(type.value, json)
    case 'result':
      return Object(json).ok
        ? { ok: true, value: part(type.ok, 'value') }
        : { ok: false, error: part(type.error, 'error') }
    case 'list':
      return Object.keys(json).map((index) => part(type.item, index))
    case 'tuple':
      return type.items.map(part)
    case 'map':
      return new Map(
        Object.values(json).map(([key, item]) => [valueFromJson(type.key, key), valueFromJson(type.value, item)]),
      )
    case 'union': {
      const variant = type.variants.find(({ name }) => name === Object(json).kind)
      return !variant || variant.type.kind === 'unit'
        ? json
        : { kind: variant.name, value: part(variant.type, 'value') }
    }
    case 'struct': {
      const keys = keysOf(type.fields)
      return Object.fromEntries(type.fields.map((field, index) => [keys[index], part(field.type, keys[index] ?? '')]))
    }
    default:
      return json
  }
}
