import { INT_BITS, type IntKind } from '@quoin/serialization/silex/internal'
import type { CastTarget } from '../../release/opcodes.js'

export interface Field {
  readonly name: string
  readonly type: Type
}

export interface Variant {
  readonly name: string
  readonly fields: readonly Field[]
  /** Its fields have places, not names. */
  readonly positional: boolean
}

/** `generics` counts the type parameters that have yet to be given. Two structs or enums of one name are one type. */
export interface StructType {
  readonly kind: 'struct'
  readonly name: string
  readonly generics: number
  readonly fields: readonly Field[]
}

export interface EnumType {
  readonly kind: 'enum'
  readonly name: string
  readonly generics: number
  readonly variants: readonly Variant[]
}

/** Only where the type is spelled `closure` may a closure be written in place. */
export interface FunctionType {
  readonly kind: 'closure' | 'fn'
  readonly parameters: readonly Type[]
  readonly returns: Type | undefined
}

export type Type =
  | { readonly kind: IntKind | 'bool' | 'string' | 'bytes' | 'any' }
  /** What a call of another contract gives: any value, or none. */
  | { readonly kind: 'reply' }
  /** The receiver of a built-in method. */
  | { readonly kind: 'self' }
  | { readonly kind: 'generic'; readonly index: number }
  | { readonly kind: 'array' | 'optional' | 'range'; readonly parts: readonly [Type] }
  | { readonly kind: 'map'; readonly parts: readonly [Type, Type] }
  | { readonly kind: 'tuple'; readonly parts: readonly Type[] }
  | { readonly kind: 'opaque'; readonly name: string; readonly parts: readonly Type[] }
  | StructType
  | EnumType
  | FunctionType

export const ANY: Type = { kind: 'any' }
export const BOOL: Type = { kind: 'bool' }
export const U32: Type = { kind: 'u32' }
export const U64: Type = { kind: 'u64' }

export const isIntKind = (kind: string): kind is IntKind => Object.hasOwn(INT_BITS, kind)

export function isScalar(type: Type): type is { readonly kind: CastTarget } {
  return isIntKind(type.kind) || type.kind === 'bool' || type.kind === 'string'
}

/** Whether it stands for any type. */
export const isOpen = ({ kind }: Type): boolean => kind === 'any' || kind === 'generic' || kind === 'self'

export const isFunction = (type: Type): type is FunctionType => type.kind === 'closure' || type.kind === 'fn'

/** What an array, an optional or a range holds. Any other type is its own. */
export function innerOf(type: Type): Type {
  return type.kind === 'array' || type.kind === 'optional' || type.kind === 'range' ? type.parts[0] : type
}

/** The types that a type is made of. */
export function partsOf(type: Type): readonly Type[] {
  if ('parts' in type) return type.parts
  if (type.kind === 'struct') return type.fields.map((field) => field.type)
  if (type.kind === 'enum') return type.variants.flatMap(({ fields }) => fields.map((field) => field.type))
  return isFunction(type) ? [...type.parameters, ...(type.returns ? [type.returns] : [])] : []
}

export function isHashable(type: Type): boolean {
  return type.kind !== 'map' && (type.kind === 'opaque' || isFunction(type) || partsOf(type).every(isHashable))
}

const weights = new WeakMap<Type, number>()

/** How many types it takes to spell one out in full. */
export function weightOf(type: Type): number {
  const weight = weights.get(type) ?? partsOf(type).reduce((total, part) => total + weightOf(part), 1)
  weights.set(type, weight)
  return weight
}

export function showType(type: Type): string {
  const list = (types: readonly Type[]): string => types.map(showType).join(', ')
  switch (type.kind) {
    case 'generic':
      return `T${type.index}`
    case 'reply':
      return 'void<any>'
    case 'array':
      return `${showType(type.parts[0])}[]`
    case 'optional':
    case 'range':
    case 'map':
      return `${type.kind}<${list(type.parts)}>`
    case 'tuple':
      return `(${list(type.parts)})`
    case 'closure':
    case 'fn':
      return `${type.kind}(${list(type.parameters)})${type.returns ? ` -> ${showType(type.returns)}` : ''}`
    default:
      return 'name' in type ? type.name : type.kind
  }
}
