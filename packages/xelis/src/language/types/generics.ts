import { ANY, type EnumType, type Field, isFunction, partsOf, type StructType, type Type } from './model.js'
import { sameHead } from './relations.js'

/** The same type around other parts. A struct or an enum keeps its own. */
function mapParts(type: Type, change: (part: Type, index: number) => Type): Type {
  // As many parts come back as went in, which the compiler cannot see.
  if ('parts' in type) return { ...type, parts: type.parts.map(change) } as Type
  if (!isFunction(type)) return type
  const { parameters, returns } = type
  return { ...type, parameters: parameters.map(change), returns: returns && change(returns, parameters.length) }
}

export function substitute(type: Type, given: readonly Type[]): Type {
  return type.kind === 'generic' ? (given[type.index] ?? type) : mapParts(type, (part) => substitute(part, given))
}

/** A generic struct or enum with its type arguments filled in. */
export function specialise<Declared extends StructType | EnumType>(type: Declared, given: readonly Type[]): Declared {
  const fill = (fields: readonly Field[]): Field[] =>
    fields.map((field) => ({ name: field.name, type: substitute(field.type, given) }))
  if (type.kind === 'struct') return { ...type, generics: 0, fields: fill(type.fields) }
  return { ...type, generics: 0, variants: type.variants.map((each) => ({ ...each, fields: fill(each.fields) })) }
}

/** Notes in `found` what each type parameter in `declared` stands for in `actual`. The first finding holds. */
export function infer(declared: Type, actual: Type, found: (Type | undefined)[]): void {
  if (declared.kind === 'generic') {
    found[declared.index] ??= actual
  } else if (declared.kind !== 'enum' && (sameHead(declared, actual) || (isFunction(declared) && isFunction(actual)))) {
    const parts = partsOf(actual)
    partsOf(declared).forEach((part, index) => {
      if (parts[index]) infer(part, parts[index], found)
    })
  }
}

/** What `A` (0) or `B` (1) stands for in a receiver. A type without arguments stands for both itself. */
function argumentOf(receiver: Type, index: number): Type | undefined {
  if (receiver.kind === 'opaque' && receiver.name === 'Iterator') {
    return receiver.parts.length === 0 ? ANY : receiver.parts[index]
  }
  return 'parts' in receiver && receiver.kind !== 'opaque' ? receiver.parts[index] : receiver
}

/**
 * A type from a built-in's signature, as it reads for one receiver. Where the type and the receiver have one
 * constructor, the reference compiler steps into both, so `slice` on a `u8[][]` has the type `u8[]`. The types of
 * literals, and so a module's bytes, follow from that.
 */
export function bind(type: Type, receiver: Type | undefined): Type {
  if (!receiver) return type
  if (type.kind === 'self') return receiver
  if (type.kind === 'generic') return argumentOf(receiver, type.index) ?? type
  if (!('parts' in type && 'parts' in receiver && sameHead(type, receiver))) {
    return mapParts(type, (part) => bind(part, receiver))
  }
  return mapParts(type, (part, index) => {
    return bind(part, receiver.parts[type.kind === 'opaque' && part.kind === 'generic' ? part.index : index])
  })
}
