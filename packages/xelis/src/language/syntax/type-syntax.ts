import type { Span } from '@quoin/core/engine'
import { OPAQUE_TYPES } from '../../release/natives.js'
import { didYouMean, refuse } from '../refusal.js'
import { specialise } from '../types/generics.js'
import {
  type EnumType,
  type Field,
  isHashable,
  isIntKind,
  type StructType,
  showType,
  type Type,
  weightOf,
} from '../types/model.js'
import type { Cursor } from './cursor.js'
import type { Token } from './lexer.js'

/** The types that have names: structs, enums, and inside a declaration its type parameters. */
export type TypeNames = ReadonlyMap<string, Type>

/** Types that contain each other can double at each step, so their size when spelled out is bounded. */
const MAX_TYPE_WEIGHT = 2000
/** Counts of fields, variants, parameters and items are one byte in a module. */
const MAX_MEMBERS = 255

export function checkWeight<Checked extends Type>(type: Checked, span: Span): Checked {
  if (weightOf(type) <= MAX_TYPE_WEIGHT) return type
  return refuse('too-large', `This type is made of more than ${MAX_TYPE_WEIGHT} types`, span)
}

export function checkCount(count: number, what: string, span: Span): void {
  if (count > MAX_MEMBERS) refuse('too-large', `There may be at most ${MAX_MEMBERS} ${what}, not ${count}`, span)
}

function readArguments(cursor: Cursor, names: TypeNames, owner: Token, count: number): Type[] {
  cursor.expect('<')
  const given: Type[] = []
  do given.push(readType(cursor, names))
  while (cursor.take(','))
  cursor.closeAngle()
  if (given.length === count) return given
  return refuse('type-arguments', `${owner.text} takes ${count} type arguments, not ${given.length}`, owner)
}

/** The type that starts with a word that has been taken, without any `[]` after it. */
export function readNamedType(cursor: Cursor, names: TypeNames, word: Token): Type {
  const kind = word.text
  if (isIntKind(kind) || kind === 'bool' || kind === 'string' || kind === 'bytes' || kind === 'any') return { kind }
  if (kind === 'optional' || kind === 'range' || kind === 'map') {
    const [first = { kind: 'any' }, second = first] = readArguments(cursor, names, word, kind === 'map' ? 2 : 1)
    if (kind !== 'map') return { kind, parts: [first] }
    if (!isHashable(first)) refuse('invalid-key', `${showType(first)} cannot be the key of a map`, cursor.since(word))
    return { kind, parts: [first, second] }
  }
  if (kind === 'closure' || kind === 'fn') {
    cursor.expect('(')
    const parameters = cursor.list(')', () => readType(cursor, names))
    return { kind, parameters, returns: readReturnType(cursor, names) }
  }
  const named = names.get(kind)
  if (named) {
    const generic = 'generics' in named && named.generics > 0 && cursor.at('<')
    return generic ? specialise(named, readArguments(cursor, names, word, named.generics)) : named
  }
  if (!OPAQUE_TYPES.includes(kind)) {
    const hint = /^(u(8|16|32|64|128|256)|bool|string|bytes|any|optional|range|map)$/i.test(kind)
      ? `Write it in lower case: ${kind.toLowerCase()}`
      : (didYouMean(kind, [...names.keys(), ...OPAQUE_TYPES]) ?? 'A type must be declared before it is used')
    refuse('unknown-type', `There is no type ${kind}`, word, hint)
  }
  const parts = kind === 'Iterator' && cursor.at('<') ? readArguments(cursor, names, word, 1) : []
  return { kind: 'opaque', name: kind, parts }
}

export function readType(cursor: Cursor, names: TypeNames): Type {
  return cursor.nested(() => {
    const start = cursor.current
    let type: Type
    if (cursor.take('(')) {
      type = { kind: 'tuple', parts: cursor.list(')', () => readType(cursor, names), 'optional') }
      if (type.parts.length === 1) refuse('syntax', 'A tuple cannot have just one item', cursor.since(start))
      checkCount(type.parts.length, 'items in a tuple', start)
    } else {
      type = start.kind === 'word' ? readNamedType(cursor, names, cursor.advance()) : cursor.unexpected('a type')
    }
    while (cursor.take('[')) type = checkWeight({ kind: 'array', parts: [type] }, cursor.expect(']'))
    return checkWeight(type, start)
  })
}

export function readReturnType(cursor: Cursor, names: TypeNames): Type | undefined {
  return cursor.take('->') ? readType(cursor, names) : undefined
}

/** `name: type` pairs, up to and including a closing symbol. */
export function readFields(cursor: Cursor, names: TypeNames, close: string): (Field & { readonly span: Span })[] {
  const seen = new Set<string>()
  return cursor.list(close, (index) => {
    const span = cursor.name()
    checkCount(index + 1, 'fields or parameters', span)
    if (seen.has(span.text)) refuse('duplicate-name', `${span.text} is declared twice`, span)
    seen.add(span.text)
    cursor.expect(':')
    return { name: span.text, type: readType(cursor, names), span }
  })
}

/** A struct or an enum, from its keyword on. */
export function readTypeDeclaration(cursor: Cursor, declared: TypeNames): StructType | EnumType {
  const keyword = cursor.advance().text
  const word = cursor.name()
  const name = word.text
  if (declared.has(name)) refuse('duplicate-name', `There is already a type ${name}`, word)
  if (!/^[A-Z]/.test(name)) refuse('invalid-name', `The name of a type must start with a capital letter`, word)
  const parameters = cursor.take('<') ? cursor.list('>', () => cursor.name().text) : []
  const generics = parameters.length
  const own = parameters.map((parameter, index) => [parameter, { kind: 'generic', index }] as const)
  const names = generics === 0 ? declared : new Map<string, Type>([...declared, ...own])
  cursor.expect('{')
  if (keyword === 'struct')
    return checkWeight({ kind: 'struct', name, generics, fields: readFields(cursor, names, '}') }, word)
  const seen = new Set<string>()
  const readVariant = (index: number) => {
    const variant = cursor.name()
    checkCount(index + 1, 'variants', variant)
    if (seen.has(variant.text)) refuse('duplicate-name', `${variant.text} is declared twice`, variant)
    seen.add(variant.text)
    const positional = cursor.take('(')
    let fields: Field[] = []
    if (positional) fields = cursor.list(')', (place) => ({ name: String(place), type: readType(cursor, names) }))
    else if (cursor.take('{')) fields = readFields(cursor, names, '}')
    checkCount(fields.length + 1, 'parts of a variant', variant)
    return { name: variant.text, fields, positional }
  }
  return checkWeight({ kind: 'enum', name, generics, variants: cursor.list('}', readVariant, 'optional') }, word)
}
