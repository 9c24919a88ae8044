import { isGtvArray, isGtvDict } from '@quoin/serialization/gtv'
import { hex } from '@scure/base'
import type { Type } from '../language/types.js'
import { formatDecimal } from './numbers.js'
import { Closure, Dictionary, type Gtv, GtvValue, type Value } from './values.js'

function gtvText(gtv: Gtv): string {
  if (gtv instanceof Uint8Array) return `"${hex.encode(gtv).toUpperCase()}"`
  if (typeof gtv === 'string') return JSON.stringify(gtv)
  if (gtv === null || typeof gtv === 'bigint') return String(gtv)
  if (isGtvArray(gtv)) return `[${gtv.map(gtvText).join()}]`
  if (!isGtvDict(gtv)) return `${gtv.bigInteger}L`
  const entries = [...gtv].sort(([left], [right]) => (left < right ? -1 : 1))
  return `{${entries.map(([key, item]) => `${JSON.stringify(key)}:${gtvText(item)}`).join()}}`
}

function partsText(type: Type, parts: readonly Value[]): string {
  if (type.kind === 'list') return `[${Array.from(parts, (item) => toText(type.item, item)).join(', ')}]`
  if (type.kind === 'range') return `range(${parts.join()})`
  if (type.kind === 'try_call_result')
    return `${type.name}{${parts[1] === null ? `value=${toText(type.item, parts[0])}` : `error=${parts[1]}`}}`
  if (type.kind === 'rell.test.failure') return String(parts[0])
  if (type.kind === 'rell.meta') return `meta[${parts[1]}]`
  if (type.kind === 'rell.test.op')
    return `${parts[0]}(${Array.isArray(parts[1]) ? parts[1].map((arg) => toText(type, arg)).join() : ''})`
  if (type.kind !== 'tuple' && type.kind !== 'struct') return type.name
  const fields = type.kind === 'tuple' ? type.fields : type.attributes()
  const text = fields
    .map((field, index) => `${field.name ? `${field.name}=` : ''}${toText(field.type, parts[index])}`)
    .join()
  return type.kind === 'tuple' ? `(${text})` : `${type.name}{${text}}`
}

/** A value as `print` and `+` write it. */
export function toText(type: Type, value: Value): string {
  if (value === null || value === undefined) return type.kind === 'unit' ? 'unit' : 'null'
  if (type.kind === 'nullable') return toText(type.value, value)
  if (type.kind === 'virtual') return `virtual${toText(type.full, value)}`
  if (typeof value === 'bigint') {
    if (type.kind === 'enum') return type.values[Number(value)] ?? ''
    if (type.kind === 'entity' || type.kind === 'object')
      return type.kind === 'entity' ? `${type.name}[${value}]` : type.name
    return type.kind === 'decimal' ? formatDecimal(value) : String(value)
  }
  if (typeof value !== 'object') return String(value)
  if (value instanceof Uint8Array) return `0x${hex.encode(value)}`
  if (value instanceof GtvValue) return gtvText(value.gtv)
  if (value instanceof Closure) return value.text
  if (!(value instanceof Dictionary)) return partsText(type, value)
  if (type.kind === 'map')
    return `{${value
      .entries()
      .map(([key, item]) => `${toText(type.key, key)}=${toText(type.value, item)}`)
      .join(', ')}}`
  return `[${value
    .keys()
    .map((item) => toText('item' in type ? type.item : type, item))
    .join(', ')}]`
}
