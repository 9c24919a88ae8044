import { identify } from '../../vm/identity.js'
import { refuse } from '../refusal.js'
import { isName } from '../syntax/cursor.js'
import type { Token } from '../syntax/lexer.js'
import type { Arm, Statement, Variable } from '../tree.js'
import { type EnumType, isScalar, type Type } from '../types/model.js'
import { sameType } from '../types/relations.js'
import { variantNamed } from './composites.js'
import { type Context, mismatch, typeOf } from './context.js'
import { readExpression } from './expressions.js'
import { readStatement } from './statements.js'

/** What an arm tests, or the variable of the arm that takes the rest. */
type Head = Omit<Arm, 'body'> | Variable

function readVariantPattern(context: Context, type: EnumType): Head {
  const { cursor } = context
  const { fields, positional, index } = variantNamed(context, type, cursor.name())
  if (fields.length > 0) cursor.expect(positional ? '(' : '{')
  const named = fields.map((field) => {
    let word = positional ? cursor.name() : cursor.expect(field.name)
    if (!positional && cursor.take(':')) word = cursor.name()
    cursor.take(',')
    return { word, field }
  })
  if (fields.length > 0) cursor.expect(positional ? ')' : '}')
  return { test: index, bindings: named.reverse().map(({ word, field }) => context.declare(word, field.type)) }
}

function readHead(context: Context, type: Type): Head {
  const { cursor } = context
  if (type.kind !== 'enum' && !isName(cursor.current)) {
    const test = readExpression(context, type)
    const given = typeOf(test)
    return sameType(given.kind === 'range' ? given.parts[0] : given, type)
      ? { test, bindings: [] }
      : mismatch(type, test)
  }
  const word = cursor.name()
  if (type.kind === 'enum' && cursor.take('::')) {
    if (word.text !== type.name) refuse('type-mismatch', `Expected a variant of ${type.name}`, word)
    return readVariantPattern(context, type)
  }
  if (context.constants.has(word.text)) {
    const message = `This arm takes every value, and does not compare with the constant ${word.text}`
    context.warn('constant-as-pattern', message, word, 'Put the name in parentheses')
  }
  return context.declare(word, type)
}

function missingCase(type: Type, seen: ReadonlySet<unknown>): string | undefined {
  if (type.kind === 'enum') return type.variants.find((_, index) => !seen.has(index))?.name
  if (type.kind !== 'bool') return 'other values'
  return [true, false].find((value) => !seen.has(identify({ kind: 'bool', value })))?.toString()
}

export function readMatch(context: Context, first: Token): Statement {
  const { cursor } = context
  const value = readExpression(context)
  const type = typeOf(value)
  const span = cursor.since(first)
  if (type.kind !== 'enum' && !isScalar(type)) mismatch('an enum, an integer, a bool or a string', value)
  const arms: Arm[] = []
  const seen = new Set<unknown>()
  let otherwise: { variable: Variable; body: Statement } | undefined
  const readArm = (): void => {
    const start = cursor.current
    const head = readHead(context, type)
    const test = 'test' in head ? head.test : undefined
    const key = typeof test === 'object' && test.kind === 'constant' ? identify(test.value) : test
    if (seen.has(key)) refuse('duplicate-arm', 'An earlier arm has this pattern', cursor.since(start))
    seen.add(key)
    cursor.expect('=>')
    const body = readStatement(context)
    if ('test' in head) arms.push({ ...head, body })
    else otherwise = { variable: head, body }
  }
  cursor.expect('{')
  cursor.list('}', () => context.scoped(readArm), 'optional')
  const missing = otherwise ? undefined : missingCase(type, seen)
  if (missing) refuse('incomplete-match', `This match has no arm for ${missing}`, span, 'Add `_ => {}`')
  return { kind: 'match', value, arms, otherwise, span }
}
