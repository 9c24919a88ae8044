import type { Span } from '@quoin/core/engine'
import { refuse } from '../problems.js'
import { group, precedenceOf } from './grouping.js'
import { MAX_NESTING, type Tokens } from './tokens.js'
import type { Expression, Operand, TypeSyntax } from './tree.js'

/** Of the operators, signs and members in one expression, with those in its parentheses. */
const MAX_OPERATORS = 500
const GENERIC_CALL = /<\s*\w+\s*(<[\w\s$<>]{1,200}>)?\s*>\s*\(/y
const FROM_GREATER = />[>=]?/y

/** A minus before a number is part of that number. */
function negate(operator: string, operand: Expression, span: Span): Expression {
  const isLiteral = operand.kind === 'number' || operand.kind === 'decimal'
  return operator === '-' && isLiteral && !operand.text.startsWith('-')
    ? { ...operand, text: `-${operand.text}`, span }
    : { kind: 'unary', operator, operand, span }
}

export class ExpressionParser {
  protected readonly tokens: Tokens
  #operators = 0
  #open = 0

  constructor(tokens: Tokens) {
    this.tokens = tokens
  }

  type(): TypeSyntax {
    const { tokens } = this
    const { text, span } = tokens.name()
    const args = tokens.at('<')
      ? tokens.list('<', '>', () => (tokens.next.kind === 'name' ? this.type() : this.#primary()))
      : []
    return { text, span: tokens.from(span), args }
  }

  expression(): Expression {
    if (this.#open++ === 0) this.#operators = 0
    const first = this.#operand()
    const operands = [first]
    const operators: string[] = []
    for (let operator = this.#operator(); operator; operator = this.#operator()) {
      operators.push(operator)
      operands.push(this.#operand())
    }
    this.#open--
    const at = (index: number) => operands[index] ?? first
    const grouped = group<Expression>(operands, operators, {
      leaf: (index) => at(index).value,
      unary: (operator, operand, index) => negate(operator, operand, at(index).span),
      binary: (operator, left, right) => ({
        kind: 'binary',
        operator,
        left,
        right,
        span: { ...left.span, end: right.span.end },
      }),
    })
    return operators.length > 0
      ? { ...grouped, run: { operands, operators }, span: this.tokens.from(first.span) }
      : grouped
  }

  #count(): void {
    if (++this.#operators <= MAX_OPERATORS) return
    refuse('too-large', `An expression has at most ${MAX_OPERATORS} operators`, this.tokens.next.span)
  }

  #operator(): string | undefined {
    const { tokens } = this
    const operator = tokens.sees(FROM_GREATER) ?? tokens.next.text
    if (precedenceOf(operator) < 0) return undefined
    this.#count()
    tokens.take()
    if (operator === '>>' || operator === '>=') tokens.take()
    return operator
  }

  #operand(): Operand & { readonly span: Span } {
    const { tokens } = this
    const start = tokens.next.span
    const signs: string[] = []
    while (tokens.at('!', '-')) {
      this.#count()
      signs.push(tokens.take().text)
    }
    const parenthesised = tokens.at('(')
    return { signs, parenthesised, value: this.postfix(), span: tokens.from(start) }
  }

  /** A primary with its members, calls and indexes. */
  postfix(): Expression {
    const { tokens } = this
    let target = this.#primary()
    for (let depth = 0; tokens.at('.', '['); depth++) {
      if (depth >= MAX_NESTING) refuse('too-deep', `The source nests more than ${MAX_NESTING} deep`, tokens.next.span)
      this.#count()
      if (tokens.take().text === '[') {
        const index = tokens.nested(() => this.expression())
        tokens.expect(']')
        target = { kind: 'index', target, index, span: tokens.from(target.span) }
        continue
      }
      const name = tokens.name()
      const [generic] = tokens.sees(GENERIC_CALL) ? tokens.list('<', '>', () => this.type()) : []
      const args = tokens.at('(') ? this.arguments() : undefined
      const span = tokens.from(target.span)
      target = args ? { kind: 'call', target, name, generic, args, span } : { kind: 'member', target, name, span }
    }
    return target
  }

  arguments(): Expression[] {
    return this.tokens.list('(', ')', () => this.expression())
  }

  protected startStatement(): void {
    this.#operators = 0
  }

  #primary(): Expression {
    const { tokens } = this
    const { kind, text, span } = tokens.next
    if (tokens.accept('(')) {
      const inner = tokens.nested(() => this.expression())
      tokens.expect(')')
      return inner
    }
    if (tokens.at('{'))
      return { kind: 'array', items: tokens.list('{', '}', () => this.expression()), span: tokens.from(span) }
    if (kind === 'symbol' || kind === 'end' || kind === 'asm') return tokens.unexpected('an expression')
    tokens.take()
    if (kind !== 'macro') return { kind, text, span }
    const [argument] = tokens.at('(') ? tokens.list('(', ')', () => tokens.name()) : []
    return { kind, text: text.slice(1), argument, span: tokens.from(span) }
  }
}
