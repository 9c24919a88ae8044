import { refuse, spanning } from '../refusal.js'
import { readType } from '../syntax/type-syntax.js'
import type { Expression } from '../tree.js'
import { BOOL, isOpen, isScalar, partsOf, showType, type Type, U32 } from '../types/model.js'
import { converts, resembles, sameType } from '../types/relations.js'
import { readCall } from './calls.js'
import { fold } from './constants.js'
import { type Context, mismatch, typeOf } from './context.js'
import { readOperand } from './operands.js'
import { applyInfix, type Infix, infixOf } from './operators.js'

/** The reference compiler's limit: arguments, parentheses, indexes and the right side of a dot each go one deeper. */
const MAX_EXPRESSION_DEPTH = 8
/** Operators, dots and indexes in one expression. */
const MAX_OPERATIONS = 500

function deeper(context: Context, read: () => Expression): Expression {
  if (++context.depth > MAX_EXPRESSION_DEPTH) {
    const message = `Expressions nest at most ${MAX_EXPRESSION_DEPTH} deep in Silex`
    refuse('too-deep', message, context.cursor.current, 'Put a part of it in a variable')
  }
  const expression = read()
  context.depth--
  return expression
}

export function rangeOf(left: Expression, right: Expression): Expression {
  const type = typeOf(left)
  if (!isScalar(type)) mismatch('an integer', left)
  if (!sameType(type, typeOf(right))) mismatch(type, right)
  return { kind: 'range', left, right, type: { kind: 'range', parts: [type] }, span: spanning(left.span, right.span) }
}

function readIndex(context: Context, left: Expression): Expression {
  const { cursor } = context
  const type = typeOf(left)
  if (type.kind !== 'array' && type.kind !== 'bytes') mismatch('an array or bytes', left)
  const right = readExpression(context, U32)
  if (typeOf(right).kind !== 'u32') mismatch(U32, right)
  const span = spanning(left.span, cursor.expect(']'))
  if (cursor.at('{')) refuse('syntax', 'In Silex no block may follow an index', span, 'Put the index in parentheses')
  return { kind: 'index', left, right, span, type: type.kind === 'array' ? type.parts[0] : { kind: 'u8' } }
}

function readMember(context: Context, inner: Expression): Expression {
  const { cursor } = context
  const owner = typeOf(inner)
  const word = owner.kind === 'tuple' && cursor.current.kind === 'number' ? cursor.advance() : cursor.name()
  if (cursor.at('(')) return readCall(context, word, owner, inner)
  let index = owner.kind === 'tuple' && /^\d+$/.test(word.text) ? Number(word.text) : -1
  if (owner.kind === 'struct') index = owner.fields.findIndex(({ name }) => name === word.text)
  const type = partsOf(owner)[index] ?? refuse('unknown-field', `${showType(owner)} has no field ${word.text}`, word)
  if (cursor.at('..')) refuse('syntax', 'In Silex a range cannot start with a field', word, 'Put it in parentheses')
  return { kind: 'field', inner, index, type, span: cursor.since(inner.span) }
}

function readCast(context: Context, inner: Expression): Expression {
  const from = typeOf(inner)
  const type = readType(context.cursor, context.types)
  const span = context.cursor.since(inner.span)
  const wraps = type.kind === 'optional' && sameType(type.parts[0], from)
  if (wraps || (from.kind === 'any' && !isScalar(type))) return { kind: 'typed', inner, type, span }
  if (isScalar(type) && (isOpen(from) || converts(from, type)))
    return { kind: 'cast', inner, to: type.kind, type, span }
  const hint = sameType(from, type) ? 'It has that type already' : undefined
  return refuse('invalid-cast', `${showType(from)} cannot be cast to ${showType(type)}`, span, hint)
}

/** One expression, as a list of operands that waits for its operators to be applied. */
class Chain {
  readonly #context: Context
  readonly #expected: Type | undefined
  readonly #waiting: { readonly left: Expression; readonly infix: Infix }[] = []
  #operations = 0

  constructor(context: Context, expected: Type | undefined) {
    this.#context = context
    this.#expected = expected
  }

  #take(symbol: string): boolean {
    const { cursor } = this.#context
    if (!cursor.take(symbol)) return false
    if (++this.#operations <= MAX_OPERATIONS) return true
    return refuse('too-large', `An expression has at most ${MAX_OPERATIONS} operations`, cursor.previous)
  }

  #postfix(start: Expression): Expression {
    const context = this.#context
    for (let operand = start; ; ) {
      const left = operand
      if (this.#take('[')) operand = readIndex(context, left)
      else if (this.#take('as')) operand = readCast(context, left)
      else if (this.#take('.')) operand = deeper(context, () => readMember(context, left))
      else if (this.#take('..'))
        operand = rangeOf(left, fold(deeper(context, () => readOperand(context, this.#expected))))
      else return operand
    }
  }

  #operand(): Expression {
    const context = this.#context
    const start = context.cursor.current
    if (this.#take('!')) {
      const inner = this.#operand()
      if (typeOf(inner).kind !== 'bool') mismatch(BOOL, inner)
      return { kind: 'not', inner, type: BOOL, span: spanning(start, inner.span) }
    }
    // A map in place takes its types from the expression's first operand: `scores = {}`.
    const first = this.#waiting[0]?.left.type
    const isLikeFirst = context.cursor.at('{') && first?.kind === 'map' && this.#expected?.kind !== 'map'
    const operand = readOperand(context, isLikeFirst ? first : this.#expected)
    if (operand.kind !== 'tuple' || this.#expected?.kind === 'tuple') return this.#postfix(operand)
    if (this.#operations > 0 || /^[.[]$/.test(context.cursor.spelling)) {
      // The reference compiler ends the expression at such a tuple, and drops what came before it.
      refuse('misplaced-tuple', 'Silex cannot use a tuple in place here', operand.span, 'Put it in a variable first')
    }
    return operand
  }

  /** Applies the waiting operators that bind at least this tightly. */
  #reduce(last: Expression, precedence: number): Expression {
    let right = last
    for (let top = this.#waiting.at(-1); top && top.infix.precedence >= precedence; top = this.#waiting.at(-1)) {
      right = applyInfix(top.infix, top.left, right)
      this.#waiting.pop()
    }
    return right
  }

  #ternary(test: Expression): Expression {
    const context = this.#context
    if (typeOf(test).kind !== 'bool') mismatch(BOOL, test)
    const left = readExpression(context, this.#expected)
    context.cursor.expect(':')
    const right = readExpression(context, this.#expected)
    if (!resembles(typeOf(left), typeOf(right))) mismatch(typeOf(left), right)
    return { kind: 'ternary', test, left, right, type: left.type, span: spanning(test.span, right.span) }
  }

  read(): Expression {
    const { cursor } = this.#context
    for (;;) {
      const operand = this.#operand()
      if (this.#take('?')) return this.#reduce(this.#ternary(this.#reduce(operand, 2)), 0)
      const infix = cursor.current.kind === 'symbol' ? infixOf(cursor.spelling) : undefined
      if (!infix) return this.#reduce(operand, 0)
      this.#take(cursor.spelling)
      const left = this.#reduce(operand, infix.precedence + (infix.rightFirst ? 1 : 0))
      this.#waiting.push({ left, infix })
    }
  }
}

/** `expected` gives their type to the literals in it, on both sides of every operator. It is not checked. */
export function readExpression(context: Context, expected?: Type): Expression {
  return fold(deeper(context, () => new Chain(context, expected).read()))
}
