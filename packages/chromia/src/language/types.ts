import type { Span } from '@quoin/core/engine'
import type { Run } from '../vm/context.js'
import type { Routine } from './app.js'

/** Types without parts. `nothing` is the item of an empty literal, and the result of a call that cannot return. */
export const SIMPLE_TYPES = [
  'unit',
  'null',
  'nothing',
  'boolean',
  'integer',
  'big_integer',
  'decimal',
  'text',
  'byte_array',
  'rowid',
  'json',
  'gtv',
  'range',
  'guid',
  'signer',
  'rell.meta',
  'rell.time.format',
  'rell.test.op',
  'rell.test.tx',
  'rell.test.block',
  'rell.test.failure',
] as const
export type SimpleKind = (typeof SIMPLE_TYPES)[number]

/** Two types are the same when their names are. */
export type Type = { readonly name: string } & (
  | { readonly kind: SimpleKind }
  | { readonly kind: 'nullable'; readonly value: Type }
  | { readonly kind: 'list' | 'set' | 'try_call_result'; readonly item: Type }
  | { readonly kind: 'map'; readonly key: Type; readonly value: Type }
  | { readonly kind: 'tuple'; readonly fields: readonly Field[] }
  | { readonly kind: 'function'; readonly parameters: readonly Type[]; readonly result: Type }
  | { readonly kind: 'enum'; readonly values: readonly string[] }
  | { readonly kind: 'virtual'; readonly full: Type }
  | StructType
  | EntityType
)

export interface Field {
  readonly name: string | undefined
  readonly type: Type
}

/** An attribute, or a parameter. */
export interface Attribute {
  readonly name: string
  readonly type: Type
  readonly mutable: boolean
  readonly span: Span
  /** Checks the default value on first use. What it gives runs in any frame. */
  readonly initial?: (() => Run) | undefined
  /** The bounds of `@size`, `@min_size` and `@max_size`. */
  readonly size?: { readonly min: number; readonly max: number } | undefined
}

/** Attributes are read on demand, because definitions may refer to each other. */
export interface StructType {
  readonly kind: 'struct'
  readonly name: string
  attributes(): readonly Attribute[]
  /** What a `struct<…>` was made from. */
  readonly mirror?: { readonly of: EntityType | Routine; readonly mutable: boolean }
}

/** An object is stored as an entity with one row. */
export interface EntityType {
  readonly kind: 'entity' | 'object'
  readonly name: string
  readonly mount: string
  readonly log: boolean
  /** `block` and `transaction`, which only the chain writes. */
  readonly system: boolean
  attributes(): readonly Attribute[]
  /** Positions of attributes. */
  keys(): readonly (readonly number[])[]
  indexes(): readonly (readonly number[])[]
}

export const simple = (kind: SimpleKind): Type => ({ kind, name: kind })
export const UNIT: Type = { kind: 'unit', name: 'unit' }
const NULL: Type = { kind: 'null', name: 'null' }
export const NOTHING: Type = { kind: 'nothing', name: 'nothing' }
export const BOOLEAN: Type = { kind: 'boolean', name: 'boolean' }
export const INTEGER: Type = { kind: 'integer', name: 'integer' }
export const TEXT: Type = { kind: 'text', name: 'text' }

export function nullable(value: Type): Type {
  if (value.kind === 'nullable' || value.kind === 'null') return value
  if (value.kind === 'nothing') return NULL
  return { kind: 'nullable', value, name: value.kind === 'function' ? `(${value.name})?` : `${value.name}?` }
}

export const present = (type: Type): Type => (type.kind === 'nullable' ? type.value : type)
export const containerOf = (kind: 'list' | 'set' | 'try_call_result', item: Type): Type => ({
  kind,
  item,
  name: `${kind}<${item.name}>`,
})
export const mapOf = (key: Type, value: Type): Type => ({
  kind: 'map',
  key,
  value,
  name: `map<${key.name},${value.name}>`,
})
export const virtualOf = (full: Type): Type => ({ kind: 'virtual', full, name: `virtual<${full.name}>` })

export function tupleOf(fields: readonly Field[]): Type {
  const names = fields.map(({ name, type }) => (name ? `${name}:${type.name}` : type.name))
  return { kind: 'tuple', fields, name: `(${names.join(',')}${fields.length === 1 && !fields[0]?.name ? ',' : ''})` }
}

export function functionOf(parameters: readonly Type[], result: Type): Type {
  return {
    kind: 'function',
    parameters,
    result,
    name: `(${parameters.map(({ name }) => name).join(',')})->${result.name}`,
  }
}

/** The type that a part of a virtual value has: parts with parts of their own are virtual too. */
export function virtualPart(type: Type): Type {
  if (type.kind === 'nullable') return nullable(virtualPart(type.value))
  return ['list', 'set', 'map', 'tuple', 'struct'].includes(type.kind) ? virtualOf(type) : type
}

/** The types that a value of this type holds directly. */
export function partsOf(type: Type): readonly Type[] {
  switch (type.kind) {
    case 'nullable':
      return [type.value]
    case 'list':
    case 'set':
    case 'try_call_result':
      return [type.item]
    case 'map':
      return [type.key, type.value]
    case 'tuple':
      return type.fields.map((field) => field.type)
    case 'struct':
      return type.attributes().map((attribute) => attribute.type)
    case 'virtual':
      return [type.full]
    default:
      return []
  }
}

/** Whether the type, or one that it holds at any depth, passes the test. */
export function holds(type: Type, test: (type: Type) => boolean, seen = new Set<string>()): boolean {
  if (seen.has(type.name)) return false
  seen.add(type.name)
  return test(type) || partsOf(type).some((part) => holds(part, test, seen))
}

/** What a loop over this type yields. */
export function itemOf(type: Type): Type | undefined {
  switch (type.kind) {
    case 'list':
    case 'set':
      return type.item
    case 'map':
      return tupleOf([
        { name: undefined, type: type.key },
        { name: undefined, type: type.value },
      ])
    case 'range':
    case 'byte_array':
      return INTEGER
    case 'virtual': {
      const { full } = type
      if (full.kind === 'map') return itemOf(mapOf(full.key, virtualPart(full.value)))
      return full.kind === 'list' || full.kind === 'set' ? virtualPart(full.item) : undefined
    }
    default:
      return undefined
  }
}
