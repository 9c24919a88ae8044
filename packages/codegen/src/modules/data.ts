import { type AbiType, isRecord } from '@quoin/core/adapter'
import { byText } from '../names.js'
import { type Layout, list } from '../syntax/layout.js'
import type { Declaration } from '../syntax/module.js'
import { propertyKey, stringLiteral, templateLiteral } from '../syntax/text.js'

export function objectLiteral(members: readonly (readonly [key: string, value: Layout])[]): Layout {
  return list(
    '{}',
    members.map(([key, value]) => (key === value ? key : [propertyKey(key), ': ', value])),
  )
}

function membersOf(value: object): [string, unknown][] {
  return Object.entries(value).filter(([, member]) => member !== undefined)
}

/** JSON data as a literal. Text of several lines, such as a contract's source, keeps them. */
export function jsonLiteral(value: unknown): Layout {
  if (typeof value === 'string') return /\n./s.test(value) ? templateLiteral(value) : stringLiteral(value)
  if (Array.isArray(value)) {
    return value.every((item) => typeof item === 'number') ? numbers(value) : list('[]', value.map(jsonLiteral))
  }
  if (!isRecord(value)) return String(value)
  return list(
    '{}',
    membersOf(value).map(([key, member]) => [propertyKey(key), ': ', jsonLiteral(member)]),
  )
}

const NUMBERS_A_LINE = 16

/** A long run of numbers, such as a source map, fills its lines. */
function numbers(values: readonly unknown[]): Layout {
  const rows: string[] = []
  for (let at = 0; at < values.length; at += NUMBERS_A_LINE) rows.push(values.slice(at, at + NUMBERS_A_LINE).join(', '))
  return list('[]', rows)
}

/** The name under which a module declares a plain type once, for all its uses. */
function shortName(type: Readonly<Record<string, unknown>>): string | undefined {
  // Whatever has a `kind` inside an ABI's members, and outside their JSON, is an `AbiType`.
  const known = type as AbiType
  if (known.kind === 'int') return `${known.signed ? 'int' : 'uint'}${Number(known.bits)}`
  const plain = ['bool', 'unit', 'bytes', 'address'].includes(known.kind) && membersOf(type).length === 1
  return plain ? known.kind : undefined
}

/** Writes the parts of an ABI for one module. Doc comments are left out: they are in the types, and cost no bytes. */
export class AbiWriter {
  readonly #shared = new Map<string, Layout>()

  part(value: unknown): Layout {
    if (Array.isArray(value)) {
      return list(
        '[]',
        value.map((item) => this.part(item)),
      )
    }
    if (!isRecord(value)) return jsonLiteral(value)
    const name = shortName(value)
    if (name === undefined) return objectLiteral(this.members(value))
    if (!this.#shared.has(name)) this.#shared.set(name, jsonLiteral(value))
    return name
  }

  members(owner: object): [string, Layout][] {
    return membersOf(owner).flatMap(([key, value]): [string, Layout][] => {
      // An optional's `value` is a type. Any other `value`, like `native`, is data that may have keys of any name.
      const isJson = key === 'native' || (key === 'value' && !('kind' in owner))
      return key === 'docs' ? [] : [[key, isJson ? jsonLiteral(value) : this.part(value)]]
    })
  }

  /** The plain types that the parts written so far refer to. */
  get declarations(): Declaration[] {
    return [...this.#shared]
      .sort(([left], [right]) => byText(left, right))
      .map(([name, value]) => ({ kind: 'const', name, value: [value, ' as const'], local: true }))
  }
}
