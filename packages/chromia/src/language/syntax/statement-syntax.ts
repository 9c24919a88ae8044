import {
  ASSIGNMENTS,
  assigned,
  parseCondition,
  parseExpression,
  parseItems,
  parseOperand,
  parseWhen,
} from './expression-syntax.js'
import type { Tokens } from './tokens.js'
import type { Declarator, Statement } from './tree.js'
import { parseHeader } from './type-syntax.js'

type Unplaced<Node> = Node extends unknown ? Omit<Node, 'span'> : never

function declarator(tokens: Tokens): Declarator {
  const span = tokens.peek()
  if (!tokens.accept('(')) return parseHeader(tokens)
  return { parts: tokens.nested(() => tokens.list(')', () => declarator(tokens))), span }
}

/** A statement that ends in a semicolon, without it. */
function simple(tokens: Tokens): Unplaced<Statement> {
  const { text } = tokens.peek()
  if (text === ';') return { kind: 'block', body: [] }
  if (tokens.accept('val') || tokens.accept('var')) {
    return {
      kind: 'variable',
      mutable: text === 'var',
      declarator: declarator(tokens),
      value: tokens.accept('=') ? parseExpression(tokens) : undefined,
    }
  }
  if (text === 'return' && !tokens.at(';', 1)) tokens.returns++
  if (tokens.accept('return')) return { kind: 'return', value: tokens.at(';') ? undefined : parseExpression(tokens) }
  if (text === 'break') tokens.breaks++
  if (tokens.accept('break')) return { kind: 'break' }
  if (tokens.accept('continue')) return { kind: 'continue' }
  if (tokens.accept('delete')) return { kind: 'delete', target: parseOperand(tokens, false) }
  if (tokens.accept('update')) {
    const target = parseOperand(tokens, false)
    tokens.expect('(')
    if (tokens.at(')')) tokens.unexpected('an attribute')
    return { kind: 'update', target, changes: parseItems(tokens, ASSIGNMENTS, { dotted: true }) }
  }
  const value = text === '++' || text === '--' ? parseExpression(tokens) : parseOperand(tokens)
  if (!ASSIGNMENTS.includes(tokens.peek().text)) return { kind: 'expression', value }
  return {
    kind: 'assign',
    target: assigned(tokens, value),
    operator: tokens.next().text,
    value: parseExpression(tokens),
  }
}

function unplaced(tokens: Tokens): Unplaced<Statement> {
  const mark = tokens.assigned.length
  if (tokens.at('{')) return { kind: 'block', body: tokens.braced(() => parseStatement(tokens)) }
  if (tokens.accept('guard')) return { kind: 'guard', body: parseBlock(tokens) }
  if (tokens.accept('if')) {
    return {
      kind: 'if',
      condition: parseCondition(tokens),
      yes: parseStatement(tokens),
      no: tokens.accept('else') ? parseStatement(tokens) : undefined,
    }
  }
  if (tokens.at('when')) {
    const result = (): Statement => {
      const statement = parseStatement(tokens)
      tokens.accept(';')
      return statement
    }
    return { kind: 'when', ...parseWhen(tokens, result) }
  }
  if (tokens.accept('while')) {
    const { breaks } = tokens
    return {
      kind: 'while',
      condition: parseCondition(tokens),
      body: parseStatement(tokens),
      breaks: tokens.breaks > breaks,
      assigns: tokens.assigned.slice(mark),
    }
  }
  if (tokens.accept('for')) {
    tokens.expect('(')
    const item = declarator(tokens)
    tokens.expect('in')
    const source = parseExpression(tokens)
    tokens.expect(')')
    return { kind: 'for', declarator: item, source, body: parseStatement(tokens), assigns: tokens.assigned.slice(mark) }
  }
  const statement = simple(tokens)
  tokens.expect(';')
  return statement
}

function parseStatement(tokens: Tokens): Statement {
  const first = tokens.peek()
  return { ...tokens.nested(() => unplaced(tokens)), span: tokens.since(first) }
}

export function parseBlock(tokens: Tokens): Statement {
  return tokens.at('{') ? parseStatement(tokens) : tokens.unexpected("'{'")
}
