import type { Span } from '@quoin/core/engine'
import { didYouMean, refuse } from '../refusal.js'
import type { Token } from '../syntax/lexer.js'
import { checkWeight } from '../syntax/type-syntax.js'
import type { Expression } from '../tree.js'
import { infer, specialise } from '../types/generics.js'
import { ANY, type EnumType, type Field, innerOf, isHashable, type StructType, type Type } from '../types/model.js'
import { accepts, converts, sameType } from '../types/relations.js'
import { convert, primitive } from './constants.js'
import { type Context, mismatch, typeOf } from './context.js'
import { readExpression } from './expressions.js'

/** A field, a key or a value: here a constant of another type is converted. */
export function coerce(wanted: Type, expression: Expression): Expression {
  const type = typeOf(expression)
  if (accepts(wanted, type)) return expression
  return expression.kind === 'constant' && converts(type, wanted)
    ? convert(expression, wanted)
    : mismatch(wanted, expression)
}

export function readParenthesised(context: Context, expected: Type | undefined): Expression {
  const { cursor } = context
  const open = cursor.advance()
  const hint = (index: number): Type | undefined => (expected?.kind === 'tuple' ? expected.parts[index] : expected)
  const items = cursor.list(')', (index) => readExpression(context, hint(index)))
  const span = cursor.since(open)
  const [inner, second] = items
  if (!inner)
    return { kind: 'constant', value: { kind: 'object', value: [] }, type: { kind: 'tuple', parts: [] }, span }
  if (!second && expected?.kind !== 'tuple') return { kind: 'group', inner, type: inner.type, span }
  return { kind: 'tuple', items, type: checkWeight({ kind: 'tuple', parts: items.map(typeOf) }, span), span }
}

export function readArray(context: Context, expected: Type | undefined): Expression {
  const { cursor } = context
  const open = cursor.advance()
  let itemType = expected?.kind === 'array' ? expected.parts[0] : undefined
  const readItem = (): Expression => {
    const item = readExpression(context, expected && innerOf(expected))
    const type = typeOf(item)
    itemType ??= type
    return itemType.kind === 'any' || sameType(itemType, type) ? item : mismatch(itemType, item)
  }
  const items = cursor.list(']', readItem, 'optional')
  const type: Type | undefined = items[0] && checkWeight({ kind: 'array', parts: [typeOf(items[0])] }, open)
  return { kind: 'array', items, type, span: cursor.since(open) }
}

export function readMap(context: Context, expected: Type | undefined): Expression {
  const { cursor } = context
  const open = cursor.advance()
  const parts: (Type | undefined)[] = expected?.kind === 'map' ? [...expected.parts] : []
  const readSide = (side: number): Expression => {
    const known = parts[side]
    const item = readExpression(context, known)
    parts[side] ??= typeOf(item)
    return known ? coerce(known, item) : item
  }
  const readEntry = (): Expression[] => {
    const key = readSide(0)
    cursor.expect(':')
    return [key, readSide(1)]
  }
  const items = cursor.list('}', readEntry, 'optional').flat()
  const [key = ANY, value = ANY] = parts
  const span = cursor.since(open)
  if (!isHashable(key)) refuse('invalid-key', 'A map cannot be the key of a map', span)
  return { kind: 'map', items, type: checkWeight({ kind: 'map', parts: [key, value] }, span), span }
}

/** The values of a struct or a variant, which must come in the order of their fields. */
function readValues(context: Context, fields: readonly Field[], positional: boolean, hinted: boolean): Expression[] {
  const { cursor } = context
  cursor.expect(positional ? '(' : '{')
  const readValue = ({ name, type }: Field): Expression => {
    if (!positional) {
      if (!cursor.at(name)) cursor.unexpected(`the field ${name}`, 'Fields are given in the order of their declaration')
      const word = cursor.advance()
      if (!cursor.take(':')) {
        const variable = context.variable(name) ?? refuse('unknown-name', `There is no variable ${name}`, word)
        return { kind: 'variable', variable, type: variable.type, span: word }
      }
    }
    return readExpression(context, hinted ? type : undefined)
  }
  const values = fields.map((field) => {
    const value = readValue(field)
    cursor.take(',')
    return value
  })
  cursor.expect(positional ? ')' : '}')
  return values
}

/** A generic type with the arguments that the values given for some of its fields imply. */
function complete<Declared extends StructType | EnumType>(
  type: Declared,
  fields: readonly Field[],
  values: readonly Expression[],
  span: Span,
): Declared {
  if (type.generics === 0 || fields.length === 0) return type
  const found: (Type | undefined)[] = []
  for (const [index, value] of values.entries()) infer(fields[index]?.type ?? ANY, typeOf(value), found)
  const unknown = (): never => refuse('type-arguments', `The type arguments of ${type.name} cannot be told here`, span)
  const given = Array.from({ length: type.generics }, (_, index) => found[index] ?? unknown())
  return checkWeight(specialise(type, given), span)
}

const coerceAll = (fields: readonly Field[], values: readonly Expression[]): Expression[] =>
  values.map((value, index) => coerce(fields[index]?.type ?? ANY, value))

export function readStruct(context: Context, declared: StructType, word: Token): Expression {
  const values = readValues(context, declared.fields, false, declared.generics === 0)
  const span = context.cursor.since(word)
  const type = complete(declared, declared.fields, values, span)
  return { kind: 'struct', items: coerceAll(type.fields, values), type, span }
}

/** A variant as it was declared: its fields keep their type parameters, whatever arguments the enum was given. */
export function variantNamed(context: Context, { name }: EnumType, word: Token) {
  const declared = context.types.get(name)
  const variants = declared?.kind === 'enum' ? declared.variants : []
  const names = variants.map((variant) => variant.name)
  const index = names.indexOf(word.text)
  const variant =
    variants[index] ??
    refuse('unknown-variant', `${name} has no variant ${word.text}`, word, didYouMean(word.text, names))
  return { ...variant, index }
}

export function readVariant(context: Context, declared: EnumType, word: Token, start: Span): Expression {
  const { fields, positional, index } = variantNamed(context, declared, word)
  const values = fields.length === 0 ? [] : readValues(context, fields, positional, declared.generics === 0)
  const span = context.cursor.since(start)
  const type = complete(declared, fields, values, span)
  const checked = coerceAll(type === declared ? fields : (type.variants[index]?.fields ?? []), values)
  return { kind: 'struct', items: [primitive({ kind: 'u8', value: BigInt(index) }, span), ...checked], type, span }
}
