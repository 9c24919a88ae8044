import type { AbiField, AbiType } from '@quoin/core/adapter'
import { INT_BITS, isOpaqueName, opaqueSize } from '@quoin/serialization/silex/internal'
import type { Field, Type, Variant } from '../language/types/model.js'

function allOf<Item>(items: readonly (Item | undefined)[]): Item[] | undefined {
  const present = items.filter((item) => item !== undefined)
  return present.length === items.length ? present : undefined
}

export function abiFields(fields: readonly Field[]): AbiField[] | undefined {
  return allOf(
    fields.map(({ name, type }) => {
      const converted = abiType(type)
      return converted && { name, type: converted }
    }),
  )
}

function variantOf({ name, fields, positional }: Variant): AbiField | undefined {
  const parts = abiFields(fields)
  if (!parts?.length) return parts && { name, type: { kind: 'unit' } }
  return {
    name,
    type: positional ? { kind: 'tuple', items: parts.map(({ type }) => type) } : { kind: 'struct', fields: parts },
  }
}

function opaqueType(name: string): AbiType | undefined {
  if (name === 'Address') return { kind: 'address' }
  if (name === 'Hash') return { kind: 'address', contract: '' }
  if (!isOpaqueName(name)) return undefined
  return {
    kind: 'struct',
    name: `opaque ${name}`,
    fields: [{ name: 'bytes', type: { kind: 'bytes', length: opaqueSize(name) } }],
  }
}

/** How a client sees a type, or `undefined` where no client can hold its values: a closure, a storage, a proof. */
export function abiType(type: Type): AbiType | undefined {
  const parts = 'parts' in type ? allOf(type.parts.map(abiType)) : []
  const [first, second] = parts ?? []
  switch (type.kind) {
    case 'bool':
    case 'bytes':
    case 'any':
      return { kind: type.kind }
    case 'string':
      return { kind: 'string', encoding: 'utf8' }
    case 'generic':
    case 'self':
    case 'reply':
      return { kind: 'any' }
    case 'closure':
    case 'fn':
      return undefined
    case 'opaque':
      return opaqueType(type.name)
    case 'array':
      return first && { kind: 'list', item: first }
    // Silex has one null, however many optionals hold it.
    case 'optional':
      return first?.kind === 'optional' ? first : first && { kind: 'optional', value: first }
    case 'range':
      return first && { kind: 'struct', name: 'range', fields: ['start', 'end'].map((name) => ({ name, type: first })) }
    case 'map':
      return first && second && { kind: 'map', key: first, value: second }
    case 'tuple':
      return parts && { kind: 'tuple', items: parts }
    case 'struct': {
      const fields = abiFields(type.fields)
      return fields && { kind: 'struct', name: type.name, fields }
    }
    case 'enum': {
      const variants = allOf(type.variants.map(variantOf))
      return variants && { kind: 'union', variants }
    }
    default:
      return { kind: 'int', signed: false, bits: INT_BITS[type.kind] }
  }
}
