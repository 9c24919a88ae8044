import type { AbiType } from '@quoin/core'
import { type AbiField, keysOf, toRecord } from '@quoin/core/adapter'

/** Addresses and assets by the names that the page shows for them. */
export type Names = ReadonlyMap<string, string>

function parseJson(text: string): unknown {
  // JSON would round a long integer, so each is read as text first.
  return JSON.parse(
    text.replace(/"(?:[^"\\]|\\.)*"|(-?\d+)/g, (token, digits?: string) => (digits ? `"${digits}"` : token)),
  )
}

export function readFields(fields: readonly AbiField[], entered: unknown, names: Names): Record<string, unknown> {
  const keys = keysOf(fields)
  return toRecord(
    fields,
    fields.map(({ type }, index) => readValue(type, Object(entered)[keys[index] ?? ''], names)),
  )
}

/** The argument that some text stands for. Text that stands for none is passed on, for the client to refuse by name. */
function readValue(type: AbiType, entered: unknown, names: Names): unknown {
  const text = typeof entered === 'string' ? entered : undefined
  const structured = (): Record<string, unknown> => Object(text === undefined ? entered : parseJson(text || '[]'))
  switch (type.kind) {
    case 'int':
      return text !== undefined && /^-?\d[\d_]*$/.test(text.trim()) ? BigInt(text.replaceAll('_', '')) : entered
    case 'bool':
      return text === 'true' || text === 'false' ? text === 'true' : entered
    case 'bytes':
      return text === undefined || text.startsWith('0x') ? entered : new TextEncoder().encode(text)
    case 'address':
      return names.get(text?.trim() ?? '') ?? entered
    case 'optional': {
      if (text === '' || entered === null) return null
      const some = readValue(type.value, entered, names)
      return type.value.kind === 'optional' ? { some } : some
    }
    case 'result': {
      const { ok, value, error } = structured()
      return ok ? { ok, value: readValue(type.ok, value, names) } : { ok, error: readValue(type.error, error, names) }
    }
    case 'list':
      return Object.values(structured()).map((item) => readValue(type.item, item, names))
    case 'tuple':
      return type.items.map((item, index) => readValue(item, structured()[index], names))
    case 'map':
      return readValue({ kind: 'list', item: { kind: 'tuple', items: [type.key, type.value] } }, entered, names)
    case 'union': {
      const { kind, value } = text?.startsWith('{') === false ? { kind: text, value: undefined } : structured()
      const variant = type.variants.find(({ name }) => name === kind)
      return { kind, value: variant && readValue(variant.type, value, names) }
    }
    case 'struct':
      return readFields(type.fields, structured(), names)
    default:
      return entered
  }
}

/** Options from JSON, with integers as `bigint` and names as what they stand for. */
export function readOptions(text: string, names: Names): Record<string, unknown> {
  const revive = (_: string, value: unknown): unknown => {
    if (typeof value !== 'string') return value
    return /^-?\d+$/.test(value) ? BigInt(value) : (names.get(value) ?? value)
  }
  return Object(JSON.parse(JSON.stringify(parseJson(text.trim() || '{}')), revive))
}
