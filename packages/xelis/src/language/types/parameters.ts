import type { ParameterType } from '@quoin/serialization/silex/internal'
import { OPAQUE_TYPES } from '../../release/natives.js'
import { isIntKind, partsOf, type Type } from './model.js'

const U16 = { kind: 'u16' } as const

/** The form in which a module declares a parameter's type. */
export function parameterType(type: Type): ParameterType {
  switch (type.kind) {
    case 'generic':
    case 'self':
    case 'reply':
      return { kind: 'any' }
    case 'array':
    case 'optional':
      return { kind: type.kind, item: parameterType(type.parts[0]) }
    case 'range': {
      const { kind } = type.parts[0]
      // A range of anything else has no values, so no argument fits it.
      return isIntKind(kind) ? { kind: 'range', of: kind } : { kind: 'oneOf', variants: [] }
    }
    case 'map':
      return { kind: 'map', key: parameterType(type.parts[0]), value: parameterType(type.parts[1]) }
    case 'tuple':
    case 'struct':
      return { kind: 'tuple', items: partsOf(type).map(parameterType) }
    case 'enum':
      return {
        kind: 'oneOf',
        variants: type.variants.map(({ fields }) => fields.map((each) => parameterType(each.type))),
      }
    case 'opaque':
      return { kind: 'opaque', id: OPAQUE_TYPES.indexOf(type.name) }
    case 'closure':
      return { kind: 'tuple', items: [U16, { kind: 'bool' }, U16] }
    case 'fn':
      return U16
    default:
      return { kind: type.kind }
  }
}
