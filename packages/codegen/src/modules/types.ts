import { type AbiField, type AbiType, keysOf } from '@quoin/core/adapter'
import { type Plan, shapeOf } from '../plan.js'
import { group, type Layout, list, union } from '../syntax/layout.js'
import { CORE, type Imports } from '../syntax/module.js'
import { propertyKey, stringLiteral } from '../syntax/text.js'

/** What a user passes takes more forms than what a contract gives back. */
export type Direction = 'input' | 'output'

export const STRUCTS_MODULE = './structs.js'

/** An array of fixed length is a tuple type up to this length, so that the compiler counts its items. */
const MAX_TUPLE = 16

/** Writes ABI types as TypeScript types, for one module. */
export class TypeWriter {
  readonly #plan: Plan
  readonly #imports: Imports

  constructor(plan: Plan, imports: Imports) {
    this.#plan = plan
    this.#imports = imports
  }

  type(type: AbiType, direction: Direction): Layout {
    const input = direction === 'input'
    const inner = (part: AbiType): Layout => this.type(part, direction)
    switch (type.kind) {
      case 'bool':
        return 'boolean'
      case 'unit':
        return 'undefined'
      case 'never':
        return 'never'
      case 'string':
        return 'string'
      case 'int':
        return input ? this.#imports.type(CORE, 'IntInput') : type.bits > 32 ? 'bigint' : 'number'
      case 'bytes':
        return input ? this.#imports.type(CORE, 'BytesInput') : 'Uint8Array'
      case 'address':
        return `${this.#imports.type(CORE, input ? 'AddressInput' : 'Address')}<${stringLiteral(this.#plan.chain)}>`
      case 'optional':
        if (type.value.kind === 'never') return 'null'
        return type.value.kind === 'optional'
          ? [group('{}', ';', [{ body: ['some: ', inner(type.value)] }]), ' | null']
          : [inner(type.value), ' | null']
      case 'result':
        return [this.#imports.type(CORE, 'Result'), '<', inner(type.ok), ', ', inner(type.error), '>']
      case 'tuple':
        return ['readonly ', list('[]', type.items.map(inner))]
      case 'list': {
        const item = inner(type.item)
        if (type.length !== undefined && type.length <= MAX_TUPLE && !isArray(type.item)) {
          return ['readonly ', list('[]', Array(type.length).fill(item))]
        }
        return [
          'readonly ',
          type.item.kind === 'optional' || type.item.kind === 'union' || isArray(type.item) ? ['(', item, ')'] : item,
          '[]',
        ]
      }
      case 'map':
        return ['ReadonlyMap<', inner(type.key), ', ', inner(type.value), '>']
      case 'union':
        return union(
          type.variants.map(({ name, type: held }) => {
            const value = held.kind === 'unit' ? [] : [{ body: ['value: ', inner(held)] }]
            return group('{}', ';', [{ body: `kind: ${stringLiteral(name)}` }, ...value])
          }),
        )
      case 'any':
        return 'unknown'
      case 'struct': {
        const named = type.name === undefined ? undefined : this.#plan.structs.get(shapeOf(type))
        return named ? this.#imports.type(STRUCTS_MODULE, named[direction]) : this.record(type.fields, direction)
      }
    }
  }

  /** An object with a key for each field. */
  record(fields: readonly AbiField[], direction: Direction): Layout {
    if (fields.length === 0) return direction === 'input' ? this.#imports.type(CORE, 'NoArgs') : NOTHING
    const keys = keysOf(fields)
    const items = fields.map(({ type, docs }, index) => ({
      docs,
      body: [propertyKey(keys[index] ?? ''), ': ', this.type(type, direction)],
    }))
    return group('{}', ';', items)
  }
}

/** An object type with no keys at all. */
export const NOTHING = 'Record<never, never>'

function isArray({ kind }: AbiType): boolean {
  return kind === 'list' || kind === 'tuple'
}
