import type { Json } from '@quoin/core/adapter'
import { toId } from '../client/addresses.js'
import type { App, Constant, Defined, Module } from '../language/app.js'
import { type Attribute, type EntityType, present, type Type } from '../language/types.js'
import { toText } from '../vm/text.js'
import type { Value } from '../vm/values.js'

/** A type as a node's app structure writes it. */
export function typeStructure(type: Type): Json {
  switch (type.kind) {
    case 'nullable':
      return { type: type.kind, value: typeStructure(type.value) }
    case 'list':
    case 'set':
      return { type: type.kind, value: typeStructure(type.item) }
    case 'virtual':
      return { type: type.kind, value: typeStructure(type.full) }
    case 'map':
      return { type: type.kind, key: typeStructure(type.key), value: typeStructure(type.value) }
    case 'tuple':
      return {
        type: type.kind,
        fields: type.fields.map((field) => ({ name: field.name ?? null, type: typeStructure(field.type) })),
      }
    case 'function':
      return { type: type.kind, params: type.parameters.map(typeStructure), result: typeStructure(type.result) }
    case 'struct': {
      if (!type.mirror) return type.name
      const { of, mutable } = type.mirror
      return { type: type.kind, definition_type: of.kind.toUpperCase(), definition: of.name, mutable: Number(mutable) }
    }
    default:
      return type.name
  }
}

const parameter = ({ name, type }: Attribute) => ({ name, type: typeStructure(type) })
const attribute = (found: Attribute): Json => ({ ...parameter(found), mutable: Number(found.mutable) })

function entity(type: EntityType): Json {
  const attributes = type.attributes()
  const common = { mount: type.mount, attributes: attributes.map(attribute) }
  const named = (positions: readonly number[]): Json => ({
    attributes: positions.flatMap((position) => attributes[position]?.name ?? []),
  })
  return type.kind === 'object'
    ? common
    : { ...common, log: Number(type.log), keys: type.keys().map(named), indexes: type.indexes().map(named) }
}

function constantJson(type: Type, value: Value): Json {
  if (value === null || typeof value === 'boolean') return value === null ? null : Number(value)
  if (value instanceof Uint8Array) return toId(value)
  const exact = typeof value === 'bigint' && present(type).kind !== 'decimal' && Number.isSafeInteger(Number(value))
  return exact ? Number(value) : toText(type, value)
}

function constant(definition: Constant): Json {
  const { type, constant: value } = definition.code()
  const known = value !== undefined && present(type).kind !== 'enum'
  return { type: typeStructure(type), ...(known ? { value: constantJson(type, value) } : {}) }
}

/** The section of its module in which a definition is listed, and its entry there. */
function entryOf(definition: Defined): [string, Json] {
  if (definition.kind === 'constant') return ['constants', constant(definition)]
  if (definition.kind === 'type') {
    const { type } = definition
    if (type.kind === 'entity' || type.kind === 'object')
      return [type.kind === 'entity' ? 'entities' : 'objects', entity(type)]
    if (type.kind === 'struct') return ['structs', { attributes: type.attributes().map(attribute) }]
    return ['enums', { values: type.kind === 'enum' ? type.values.map((name) => ({ name })) : [] }]
  }
  const { kind, mount } = definition
  const [parameters, type] = [definition.parameters().map(parameter), typeStructure(definition.result())]
  if (kind === 'operation') return ['operations', { mount, parameters }]
  return kind === 'query' ? ['queries', { mount, type, parameters }] : ['functions', { type, parameters }]
}

function moduleStructure({ name, abstract, definitions }: Module): Json {
  const sections = new Map<string, [string, Json][]>()
  for (const definition of definitions.filter(({ qualified }) => /\w$/.test(qualified))) {
    const [section, entry] = entryOf(definition)
    sections.set(section, [...(sections.get(section) ?? []), [definition.qualified, entry]])
  }
  return {
    name,
    ...(abstract ? { abstract: 1 } : {}),
    ...Object.fromEntries(Array.from(sections, ([section, entries]) => [section, Object.fromEntries(entries)])),
  }
}

/** What a node answers to the query `rell.get_app_structure`, as JSON. */
export function appStructure(app: App): Json {
  return { modules: Object.fromEntries(app.modules.map((module) => [module.name, moduleStructure(module)])) }
}
