import { MAX_NAME_LENGTH } from './names.js'
import type { ClarityType } from './types.js'

/** The least `size` that a value of `type` can have. */
export function minSize(type: ClarityType): number {
  switch (type.kind) {
    case 'buffer':
    case 'ascii':
    case 'utf8':
      return 4
    case 'list':
      return type.typeSize
    case 'optional':
      return 2
    case 'response':
      return 1 + Math.min(minSize(type.ok), minSize(type.err))
    case 'tuple':
      return type.fields.reduce((size, field) => size - field.size + minSize(field), type.size)
    default:
      return type.size
  }
}

/** The most consensus bytes that a value of `type` can take; `undefined` where the type leaves that open. */
export function maxEncodedSize(type: ClarityType): number | undefined {
  switch (type.kind) {
    case 'noType':
    case 'union':
      return undefined
    case 'bool':
      return 1
    case 'principal':
    case 'trait':
    case 'contract':
      return 23 + MAX_NAME_LENGTH
    case 'optional':
      return 1 + (maxEncodedSize(type.item) ?? 0)
    case 'response': {
      const larger = Math.max(maxEncodedSize(type.ok) ?? 0, maxEncodedSize(type.err) ?? 0)
      return larger === 0 ? undefined : 1 + larger
    }
    case 'list': {
      const item = maxEncodedSize(type.item)
      return item && 5 + item * type.length
    }
    case 'tuple': {
      let total = type.names.reduce((size, name) => size + 1 + name.length, 5)
      for (const field of type.fields) {
        const size = maxEncodedSize(field)
        if (size === undefined) return undefined
        total += size
      }
      return total
    }
    default:
      return 1 + type.size
  }
}
