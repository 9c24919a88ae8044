// The notation in which the reference's tests write values, and the functions that it gives only to those tests.
import { hex } from '@scure/base'
import { type Type, UNIT, virtualPart } from '../../packages/chromia/src/language/types.js'
import { type Library, typed } from '../../packages/chromia/src/vm/library/entry.js'
import { toText } from '../../packages/chromia/src/vm/text.js'
import { Dictionary, type Gtv, GtvValue, type Value } from '../../packages/chromia/src/vm/values.js'

const SHORT: Readonly<Record<string, string>> = {
  integer: 'int',
  big_integer: 'bigint',
  decimal: 'dec',
  function: 'fn',
  'rell.test.op': 'op',
}
const ESCAPES: Readonly<Record<string, string>> = { '\t': '\\t', '\r': '\\r', '\n': '\\n', '\b': '\\b', '\\': '\\\\' }

function gtvText(gtv: Gtv): string {
  if (gtv instanceof Uint8Array) return `x"${hex.encode(gtv).toUpperCase()}"`
  if (gtv === null || typeof gtv !== 'object') return typeof gtv === 'string' ? JSON.stringify(gtv) : String(gtv)
  if ('bigInteger' in gtv) return `${gtv.bigInteger}L`
  if ('length' in gtv) return `[${gtv.map(gtvText).join(', ')}]`
  return `[${
    [...gtv]
      .sort(([a], [b]) => (a < b ? -1 : 1))
      .map(([key, item]) => `${JSON.stringify(key)}: ${gtvText(item)}`)
      .join(', ') || ':'
  }]`
}

/** The type with the layout of a virtual value, and the names of its virtual parts. */
function layoutOf(name: string, full: Type): Type {
  const part = <T extends { readonly type: Type }>(field: T) => ({ ...field, type: virtualPart(field.type) })
  if (full.kind === 'struct') return { ...full, name, attributes: () => full.attributes().map(part) }
  if (full.kind === 'tuple') return { ...full, fields: full.fields.map(part) }
  if (full.kind === 'map') return { ...full, name, value: virtualPart(full.value) }
  return 'item' in full ? { ...full, name, item: virtualPart(full.item) } : full
}

/** Inside a collection, a tuple's fields have no names. */
export function strictText(type: Type, value: Value, inCollection = false): string {
  if (value === null || value === undefined) return toText(type, value)
  if (type.kind === 'nullable') return strictText(type.value, value, inCollection)
  if (type.kind === 'virtual')
    return (
      (type.full.kind === 'tuple' ? 'virtual' : '') + strictText(layoutOf(type.name, type.full), value, inCollection)
    )
  if (value instanceof GtvValue) return `gtv[${gtvText(value.gtv)}]`
  if (value instanceof Uint8Array) return `byte_array[${hex.encode(value)}]`
  if (value instanceof Dictionary && type.kind === 'map') {
    return `${type.name}[${value
      .entries()
      .map(([key, item]) => `${strictText(type.key, key)}=${strictText(type.value, item)}`)
      .join()}]`
  }
  const parts = value instanceof Dictionary ? value.keys() : Array.isArray(value) ? value : []
  if (type.kind === 'list' || type.kind === 'set')
    return `${type.name}[${Array.from(parts, (item) => strictText(type.item, item, true)).join()}]`
  if (type.kind === 'tuple' || type.kind === 'struct') {
    const fields = (type.kind === 'tuple' ? type.fields : type.attributes()).map(
      (field, index) =>
        `${field.name && !(inCollection && type.kind === 'tuple') ? `${field.name}=` : ''}${strictText(field.type, parts[index])}`,
    )
    return type.kind === 'tuple' ? `(${fields.join()})` : `${type.name}[${fields.join()}]`
  }
  if (type.kind === 'range') return `range[${parts.join()}]`
  if (type.kind === 'rell.meta') return `rell.${toText(type, value)}`
  if (type.kind === 'entity' || type.kind === 'object') return toText(type, value)
  const escaped = (character: string) =>
    ESCAPES[character] ?? `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`
  const text = type.kind === 'text' ? String(value).replace(/[^ -[\]-~]/g, escaped) : toText(type, value)
  return `${SHORT[type.kind] ?? (type.name === 'gtv_type' ? 'rell:gtv_type' : type.name)}[${text}]`
}

const same = (value: Value) => value

export const hiddenLibrary: Library = {
  '_type_of(value: lazy<A>): text': typed(
    ({ args: [type = UNIT] }) =>
      () =>
        type.name,
  ),
  '_strict_str(value: anything): text': typed(
    ({ args: [type = UNIT] }) =>
      (value: Value) =>
        strictText(type, value),
  ),
  '_nop(value: A): A': same,
  '_nop_print(value: A): A': typed(
    ({ args: [type = UNIT] }) =>
      function (value: Value) {
        this.print(toText(type, value))
        return value
      },
  ),
  '_nullable(value: A): A?': same,
  '_nullable_int(value: integer?): integer?': same,
  '_nullable_text(value: text?): text?': same,
}
