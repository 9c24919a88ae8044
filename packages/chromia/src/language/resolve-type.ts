import { refuse, type Span } from '@quoin/core/engine'
import type { Routine } from './app.js'
import { requireUnique } from './errors.js'
import { type Scope, typeMeant } from './scope.js'
import type { Modifier, TypeNode } from './syntax/tree.js'
import {
  containerOf,
  type EntityType,
  functionOf,
  holds,
  mapOf,
  nullable,
  type StructType,
  type Type,
  tupleOf,
  virtualOf,
} from './types.js'

export interface TypeContext {
  readonly scope: Scope
  /** What the type variables of a library signature stand for. */
  readonly variables?: ReadonlyMap<string, Type>
  /** Runs a check once the attributes of all structs can be read. */
  later(check: () => void): void
}

const isMutable = (type: Type): boolean =>
  ['list', 'set', 'map'].includes(type.kind) ||
  (type.kind === 'struct' && type.attributes().some(({ mutable }) => mutable))

/** Rejects a type that a set cannot hold, or a map cannot have as its key. */
export function requireKeyType(type: Type, span: Span): void {
  if (holds(type, isMutable))
    refuse('invalid-type', `${type.name} is mutable, so it cannot be a key or be in a set`, span)
}

/** Whether values of a type convert to and from GTV. */
export function isGtvType(type: Type, direction: 'to' | 'from'): boolean {
  const never = (part: Type) =>
    /^(unit|null|range|function|object|guid|signer|try_call_result|rell\..*)$/.test(part.kind)
  return !holds(type, (part) => never(part) || (direction === 'to' && part.kind === 'virtual'))
}

/** `struct<x>`: the attributes of an entity or object, or the parameters of an operation. */
export function mirrorOf(of: EntityType | Routine, mutable: boolean): StructType {
  return {
    kind: 'struct',
    name: `struct<${mutable ? 'mutable ' : ''}${of.name}>`,
    attributes: () =>
      ('parameters' in of ? of.parameters() : of.attributes()).map((attribute, position) => {
        // Only `create` fills in the transaction of a @log entity.
        const logged = 'log' in of && of.log && position === 0
        return { ...attribute, mutable, initial: logged ? undefined : attribute.initial }
      }),
    mirror: { of, mutable },
  }
}

function named(context: TypeContext, node: TypeNode & { kind: 'named' }): Type {
  const variable = context.variables?.get(node.path[0].name)
  if (variable) return variable
  const meaning = context.scope.resolve(
    node.path,
    (found) => found.kind === 'generic' || (typeMeant(found)?.kind ?? 'object') !== 'object',
  )
  const args = node.args.map((arg) => valueType(context, arg))
  if (meaning.kind !== 'generic') {
    const type = typeMeant(meaning)
    if (!type || type.kind === 'object') refuse('invalid-type', 'This is not a type', node.span)
    return args.length === 0 ? type : refuse('invalid-type', `${type.name} takes no type arguments`, node.span)
  }
  const [first, second] = args
  const count = meaning.name === 'map' ? 2 : 1
  if (!first || args.length !== count)
    refuse('invalid-type', `${meaning.name} takes ${count} type argument${count > 1 ? 's' : ''}`, node.span)
  if (meaning.name === 'set' || meaning.name === 'map') context.later(() => requireKeyType(first, node.span))
  return meaning.name === 'map' ? mapOf(first, second ?? first) : containerOf(meaning.name, first)
}

function virtual(context: TypeContext, node: TypeNode): Type {
  const full = resolveType(context, node)
  context.later(() => {
    const unfit = (part: Type) => part.kind === 'map' && part.key.kind !== 'text'
    if (!/^(list|set|map|tuple|struct)$/.test(full.kind) || !isGtvType(full, 'from') || holds(full, unfit)) {
      refuse('invalid-type', `${full.name} cannot be virtual`, node.span)
    }
  })
  return virtualOf(full)
}

export function resolveType(context: TypeContext, node: TypeNode): Type {
  switch (node.kind) {
    case 'named':
      return named(context, node)
    case 'virtual':
      return virtual(context, node.of)
    case 'nullable': {
      const value = valueType(context, node.of)
      return value.kind === 'nullable' && !context.variables
        ? refuse('invalid-type', 'A type cannot be nullable twice', node.span)
        : nullable(value)
    }
    case 'function':
      return functionOf(
        node.parameters.map((parameter) => valueType(context, parameter)),
        resolveType(context, node.result),
      )
    case 'tuple':
      requireUnique(node.fields, 'field')
      return tupleOf(node.fields.map(({ name, type }) => ({ name, type: valueType(context, type) })))
    case 'mirror': {
      const meaning =
        node.of.kind === 'named'
          ? context.scope.resolve(node.of.path, ({ kind }) => kind === 'type' || kind === 'operation')
          : undefined
      const of = meaning?.kind === 'operation' ? meaning : typeMeant(meaning)
      if (of?.kind === 'operation' || of?.kind === 'entity' || of?.kind === 'object') return mirrorOf(of, node.mutable)
      return refuse('invalid-type', 'struct<…> takes an entity, an object or an operation', node.span)
    }
  }
}

/** A type that has values. */
export function valueType(context: TypeContext, node: TypeNode): Type {
  const type = resolveType(context, node)
  return type.kind === 'unit' && !context.variables ? refuse('invalid-type', 'unit has no values', node.span) : type
}

/** The names of some modifiers, after rejecting those that are repeated or not `allowed`. */
export function modifierNames(modifiers: readonly Modifier[], allowed: readonly string[]): Set<string> {
  requireUnique(modifiers, 'modifier')
  for (const { name, span, args } of modifiers) {
    if (args.length > (name === '@size' ? 2 : Number(/^@(mount|extend|external|m.._size)$/.test(name))))
      refuse('invalid-modifier', `${name} has too many arguments`, span)
    if (name === '@native') refuse('unsupported', 'Native functions are not supported', span)
    if (!allowed.includes(name)) refuse('invalid-modifier', `${name} is not allowed here`, span)
  }
  return new Set(modifiers.map(({ name }) => name))
}
