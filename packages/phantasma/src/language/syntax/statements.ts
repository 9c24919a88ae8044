import { ExpressionParser } from './expressions.js'
import type { Block, Expression, Statement } from './tree.js'

export class StatementParser extends ExpressionParser {
  block(): Block {
    this.tokens.expect('{')
    const statements = this.#until('}')
    this.tokens.take()
    return statements
  }

  #until(...ends: readonly string[]): Block {
    const statements: Statement[] = []
    while (!this.tokens.at(...ends)) statements.push(this.tokens.nested(() => this.#statement()))
    return statements
  }

  #parenthesised(): Expression {
    this.tokens.expect('(')
    const value = this.expression()
    this.tokens.expect(')')
    return value
  }

  #statement(): Statement {
    const { tokens } = this
    const { span: start } = tokens.next
    this.startStatement()
    if (tokens.accept('asm')) return { kind: 'asm', span: tokens.asm() }
    if (tokens.accept('switch')) return this.#switch()
    if (tokens.accept('for')) return this.#for()
    if (tokens.accept('if')) {
      const condition = this.#parenthesised()
      const span = tokens.from(start)
      const body = this.block()
      if (!tokens.accept('else')) return { kind: 'if', condition, body, otherwise: [], chained: false, span }
      const chained = tokens.at('if')
      const otherwise = chained ? [tokens.nested(() => this.#statement())] : this.block()
      return { kind: 'if', condition, body, otherwise, chained, span }
    }
    const loop = { kind: 'loop', start: undefined, step: undefined } as const
    if (tokens.accept('while')) {
      const condition = this.#parenthesised()
      return { ...loop, condition, span: condition.span, body: this.block(), testsFirst: true }
    }
    let statement: Statement
    if (tokens.accept('do')) {
      const body = this.block()
      tokens.expect('while')
      const condition = this.#parenthesised()
      statement = { ...loop, condition, span: condition.span, body, testsFirst: false }
    } else statement = this.#simple()
    tokens.expect(';')
    return statement
  }

  #simple(): Statement {
    const { tokens } = this
    const { span: start, text, kind } = tokens.next
    const span = (): Statement['span'] => tokens.from(start)
    if (text === 'break' || text === 'continue') return { kind: text, span: tokens.take().span }
    if (tokens.accept('throw')) return { kind: 'throw', value: this.expression(), span: span() }
    if (tokens.accept('return'))
      return { kind: 'return', value: tokens.at(';') ? undefined : this.expression(), span: span() }
    if (tokens.accept('emit')) return { kind: 'emit', name: tokens.name(), args: this.arguments(), span: span() }
    if (tokens.accept('local')) {
      const name = tokens.name()
      const type = tokens.accept(':') ? this.type() : undefined
      return { kind: 'local', name, type, value: tokens.accept('=') ? this.expression() : undefined, span: span() }
    }
    if (kind !== 'name') tokens.unexpected('a statement')
    const target = this.postfix()
    if (target.kind === 'call') return { kind: 'evaluate', value: target, span: span() }
    if (tokens.accept('=')) return { kind: 'assign', target, value: this.expression(), compound: false, span: span() }
    if (!tokens.at('++', '--', '+=', '-=', '*=', '/=', '%=')) tokens.unexpected('an assignment or a call')
    const operator = tokens.take()
    const right: Expression = operator.text.endsWith('=')
      ? this.expression()
      : { kind: 'number', text: '1', span: operator.span }
    const value: Expression = { kind: 'binary', operator: operator.text.charAt(0), left: target, right, span: span() }
    return { kind: 'assign', target, value, compound: true, span: span() }
  }

  #for(): Statement {
    const { tokens } = this
    tokens.expect('(')
    const start = this.#simple()
    tokens.expect(';')
    const condition = this.expression()
    tokens.expect(';')
    const step = this.#simple()
    tokens.expect(')')
    return { kind: 'loop', start, condition, step, body: this.block(), testsFirst: true, span: condition.span }
  }

  #switch(): Statement {
    const { tokens } = this
    const value = this.#parenthesised()
    const cases: { label: Expression; body: Block }[] = []
    let otherwise: Block = []
    tokens.expect('{')
    while (tokens.accept('case')) {
      const label = this.expression()
      tokens.expect(':')
      cases.push({ label, body: this.#until('case', 'default', '}') })
    }
    if (tokens.accept('default')) {
      tokens.expect(':')
      otherwise = this.#until('}')
    }
    tokens.expect('}')
    return { kind: 'switch', value, cases, otherwise, span: value.span }
  }
}
