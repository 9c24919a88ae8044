import type { Span } from '@quoin/core/engine'
import { refuse } from '../refusal.js'
import type { Token } from '../syntax/lexer.js'
import { readType } from '../syntax/type-syntax.js'
import type { Block, Expression, Pattern, Statement } from '../tree.js'
import { ANY, BOOL, innerOf, isOpen, showType, type Type } from '../types/model.js'
import { resembles } from '../types/relations.js'
import { primitive } from './constants.js'
import { type Context, expectType, mismatch, typeOf } from './context.js'
import { readExpression } from './expressions.js'
import { readMatch } from './match.js'
import { warnOfFallback } from './warnings.js'

/** The names in a pattern, before its type is known. */
type Shape = Token | { readonly items: readonly Shape[]; readonly span: Span }

function readShape(context: Context): Shape {
  const { cursor } = context
  const start = cursor.current
  if (cursor.take('(')) {
    return { items: cursor.nested(() => cursor.list(')', () => readShape(context))), span: cursor.since(start) }
  }
  if (/^_./.test(start.text)) refuse('invalid-name', "A variable's name must start with a letter", start)
  return cursor.name()
}

/** A tuple's items leave the stack last first, so that is the order of their registers. */
function declarePattern(context: Context, shape: Shape, type: Type, initial?: Expression): Pattern {
  if (!('items' in shape)) return shape.text === '_' ? null : context.declare(shape, type, initial)
  const { items, span } = shape
  const parts = type.kind === 'tuple' ? type.parts : isOpen(type) ? items.map(() => ANY) : undefined
  if (parts?.length !== items.length || items.length === 0) {
    refuse('type-mismatch', `${showType(type)} cannot be taken apart into ${items.length} items`, span)
  }
  return items.toReversed().map((item, index) => declarePattern(context, item, parts.at(-1 - index) ?? ANY))
}

/** What follows the name in a `let` or a `const`: a type, a value, or both. */
export function readInitialiser(context: Context, destructures = false): { type: Type; value: Expression } {
  const { cursor } = context
  const type = cursor.take(':') ? readType(cursor, context.types) : undefined
  if (type?.kind === 'optional' && !cursor.at('='))
    return { type, value: primitive({ kind: 'null', value: null }, cursor.previous) }
  cursor.expect('=')
  const value = readExpression(context, type)
  if (!type) return { type: typeOf(value), value }
  warnOfFallback(context, type, value)
  if (!destructures) return { type, value: expectType(type, value) }
  return resembles(typeOf(value), type) ? { type, value } : mismatch(type, value)
}

function readLet(context: Context, start: Span): Statement {
  const shape = readShape(context)
  const { type, value } = readInitialiser(context, 'items' in shape)
  return { kind: 'let', pattern: declarePattern(context, shape, type, value), value, span: context.cursor.since(start) }
}

function readCondition(context: Context): Expression {
  const test = readExpression(context)
  return typeOf(test).kind === 'bool' ? test : mismatch(BOOL, test)
}

function readStatements(context: Context): Block {
  const body: Statement[] = []
  return context.scoped(() => {
    while (!context.cursor.take('}')) body.push(readStatement(context))
    return body
  })
}

export function readBlock(context: Context, inLoop = context.inLoop): Block {
  const outer = context.inLoop
  context.inLoop = inLoop
  context.cursor.expect('{')
  const body = readStatements(context)
  context.inLoop = outer
  return body
}

function expectLast({ cursor }: Context, { text }: Token): void {
  if (cursor.at('}') || cursor.at(',')) return
  refuse('unreachable', `Nothing may follow ${text} in its block`, cursor.current)
}

function readJump(context: Context, span: Token): Statement {
  if (!context.inLoop) refuse('outside-loop', `${span.text} must be inside a loop`, span)
  expectLast(context, span)
  return { kind: span.text === 'break' ? 'break' : 'continue', span }
}

function readFor(context: Context, span: Token): Statement {
  const first = readLet(context, span)
  const test = readCondition(context)
  const step = readExpression(context)
  if (step.kind !== 'assign') refuse('syntax', 'The last part of a for must be an assignment', step.span)
  return {
    kind: 'block',
    body: [first, { kind: 'while', test, step, body: readBlock(context, true), span: test.span }],
    span,
  }
}

function readForeach(context: Context, start: Token): Statement {
  const shape = readShape(context)
  context.cursor.expect('in')
  const value = readExpression(context)
  const type = typeOf(value)
  if (type.kind !== 'array' && type.kind !== 'range' && type.kind !== 'bytes')
    mismatch('an array, a range or bytes', value)
  const span = context.cursor.since(start)
  // The items of bytes are u8 at run time, but Silex types them as bytes.
  return {
    kind: 'foreach',
    pattern: declarePattern(context, shape, innerOf(type)),
    value,
    body: readBlock(context, true),
    span,
  }
}

/** Each reads what follows its first token. */
const FORMS: Readonly<Record<string, (context: Context, first: Token) => Statement>> = {
  let: readLet,
  break: readJump,
  continue: readJump,
  match: readMatch,
  for: (context, first) => context.scoped(() => readFor(context, first)),
  foreach: (context, first) => context.scoped(() => readForeach(context, first)),
  '{': (context, span) => ({ kind: 'block', body: readStatements(context), span }),
  while(context) {
    const test = readCondition(context)
    return { kind: 'while', test, body: readBlock(context, true), span: test.span }
  },
  if(context) {
    const { cursor } = context
    const test = readCondition(context)
    const body = readBlock(context)
    let otherwise: Block | undefined
    if (cursor.take('else')) otherwise = cursor.at('if') ? [readStatement(context)] : readBlock(context)
    return { kind: 'if', test, body, otherwise, span: test.span }
  },
  return(context, first) {
    const { returns } = context
    const value = returns && expectType(returns, readExpression(context, returns))
    if (value) warnOfFallback(context, returns, value)
    expectLast(context, first)
    return { kind: 'return', value, span: context.cursor.since(first) }
  },
}

export function readStatement(context: Context): Statement {
  const { cursor } = context
  return cursor.nested(() => {
    const form = Object.hasOwn(FORMS, cursor.spelling) ? FORMS[cursor.spelling] : undefined
    if (form) return form(context, cursor.advance())
    if (cursor.current.kind === 'end') cursor.unexpected("'}'")
    const value = readExpression(context)
    return { kind: 'expression', value, span: value.span }
  })
}
