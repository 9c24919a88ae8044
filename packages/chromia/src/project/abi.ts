import { type Abi, type AbiField, type AbiFunction, type AbiType, isRecord } from '@quoin/core/adapter'
import { QuoinError } from '@quoin/serialization'

const INTEGER: AbiType = { kind: 'int', signed: true, bits: 64 }
const TEXT: AbiType = { kind: 'string', encoding: 'utf8' }
const RAW: AbiType = { kind: 'any' }

const SIMPLE: readonly (readonly [string, AbiType])[] = [
  ['boolean', { kind: 'bool' }],
  ['integer', INTEGER],
  ['rowid', INTEGER],
  ['block', INTEGER],
  ['transaction', INTEGER],
  // The least width that holds 131,072 digits.
  ['big_integer', { kind: 'int', signed: true, bits: 435_413 }],
  ['decimal', { kind: 'string', encoding: 'ascii' }],
  ['text', TEXT],
  ['json', TEXT],
  ['byte_array', { kind: 'bytes' }],
]

/** Types are written out in full, so each signature may have at most this many parts. */
const MAX_PARTS = 100_000

type Described = Readonly<Record<string, unknown>>

function malformed(problem: string): never {
  throw new QuoinError('INVALID_ABI', `Cannot read the app structure: ${problem}`, {})
}

const recordOf = (json: unknown, what: string): Described =>
  isRecord(json) ? json : malformed(`expected ${what} as an object`)
const textOf = (json: unknown, what: string): string =>
  typeof json === 'string' ? json : malformed(`expected ${what} as a string`)

function listOf(json: unknown, what: string): Described[] {
  return Array.isArray(json)
    ? json.map((item) => recordOf(item, `each of ${what}`))
    : malformed(`expected ${what} as an array`)
}

interface Definition {
  readonly section: string
  /** Without its module. */
  readonly name: string
  readonly described: Described
}

/** What `rell.get_app_structure` gives, read as Quoin's types. */
export class Structure {
  /** By the name that types use for them. */
  readonly #definitions = new Map<string, Definition>()
  readonly #simple = new Map(SIMPLE)
  readonly #open = new Set<string>()
  #parts = 0

  constructor(structure: unknown) {
    for (const [module, sections] of Object.entries(recordOf(Object(structure).modules, 'modules'))) {
      for (const section of ['entities', 'objects', 'structs', 'enums', 'operations', 'queries']) {
        for (const [name, json] of Object.entries(recordOf(recordOf(sections, 'a module')[section] ?? {}, section))) {
          this.#definitions.set(module ? `${module}:${name}` : name, {
            section,
            name,
            described: recordOf(json, 'a definition'),
          })
        }
      }
    }
  }

  /** What has no form of its own stays a raw GTV: `gtv`, `virtual<>`, and a struct inside itself. */
  type(json: unknown): AbiType {
    this.#parts = 0
    return this.#type(json)
  }

  #type(json: unknown): AbiType {
    if (++this.#parts > MAX_PARTS) malformed(`a type has more parts than the limit of ${MAX_PARTS}`)
    if (typeof json === 'string') return this.#named(json)
    const { type, key, value, fields, definition } = recordOf(json, 'a type')
    switch (type) {
      case 'nullable':
        return { kind: 'optional', value: this.#type(value) }
      case 'list':
      case 'set':
        return { kind: 'list', item: this.#type(value) }
      case 'map':
        // Its keys would pass for text, and only a map of text is a dict.
        return key === 'json' ? RAW : { kind: 'map', key: this.#type(key), value: this.#type(value) }
      case 'tuple': {
        const parts = listOf(fields, "a tuple's fields")
        if (parts.every(({ name }) => typeof name === 'string')) return { kind: 'struct', fields: this.#fields(parts) }
        return { kind: 'tuple', items: parts.map((part) => this.#type(part.type)) }
      }
      case 'struct':
        return this.#struct(textOf(definition, "a struct's definition"))
      default:
        return RAW
    }
  }

  #named(name: string): AbiType {
    const definition = this.#definitions.get(name)
    if (definition?.section === 'entities') return INTEGER
    if (definition?.section === 'structs') return this.#struct(name)
    if (definition?.section !== 'enums') return this.#simple.get(name) ?? RAW
    const values = listOf(definition.described.values, "an enum's values")
    return {
      kind: 'union',
      variants: values.map((value) => ({ name: textOf(value.name, 'a name'), type: { kind: 'unit' } })),
    }
  }

  #struct(key: string): AbiType {
    const definition = this.#definitions.get(key)
    if (!definition || this.#open.has(key)) return RAW
    const { attributes, parameters } = definition.described
    this.#open.add(key)
    const fields = this.#fields(listOf(attributes ?? parameters, 'attributes'))
    this.#open.delete(key)
    return { kind: 'struct', name: definition.name, fields }
  }

  #fields(parts: readonly Described[]): AbiField[] {
    return parts.map(({ name, type }) => ({ name: textOf(name, 'a name'), type: this.#type(type) }))
  }

  #routines(section: 'operations' | 'queries'): AbiFunction[] {
    const found = [...this.#definitions.values()].filter((definition) => definition.section === section)
    const routines = found.map(
      ({ described: { mount, parameters, type } }): AbiFunction => ({
        name: textOf(mount, 'a mount name'),
        access: section === 'queries' ? 'read' : 'write',
        inputs: listOf(parameters, 'parameters').map((each) => ({
          name: textOf(each.name, 'a name'),
          type: this.type(each.type),
        })),
        output: section === 'queries' ? this.type(type) : { kind: 'unit' },
      }),
    )
    // A node sorts its definitions, and a client from source is to equal one from a node.
    return routines.sort((left, right) => (left.name < right.name ? -1 : 1))
  }

  /** A query that shares its mount name with an operation gets `_query` after it. */
  abi(name: string): Abi {
    const operations = this.#routines('operations')
    const taken = new Set(operations.map((operation) => operation.name))
    const queries = this.#routines('queries').map((fn) =>
      taken.has(fn.name) ? { ...fn, name: `${fn.name}_query`, native: fn.name } : fn,
    )
    const functions = [...operations, ...queries]
    return {
      chain: 'chromia',
      kind: 'contract',
      name,
      functions,
      events: [],
      errors: [],
      constants: [],
      state: [],
      assets: [],
      fields: [],
    }
  }
}
