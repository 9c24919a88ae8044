import { reject } from '../report.js'
import { chain, expression, selector } from './expressions.js'
import { isLower, isUpper, type Scanner } from './scanner.js'
import type { Binding, Expression, If, Selector, Statement, Target } from './tree.js'

const UPDATE_OPERATORS = ['+', '-', '*', '/'] as const

export function binding(scanner: Scanner): Binding {
  return { mutable: scanner.takeKeyword('mut'), name: scanner.name() }
}

const bindingOrBlank = (scanner: Scanner): Binding | undefined => (scanner.take('_') ? undefined : binding(scanner))

function assigned(scanner: Scanner): Expression {
  scanner.expect('=')
  return expression(scanner)
}

function declaration(scanner: Scanner, at: number): Statement {
  scanner.commit()
  const struct = scanner.takeName(isUpper)
  if (struct) {
    scanner.expect('{')
    const bindings = scanner.separated(() => {
      const { mutable, name: field } = binding(scanner)
      return { mutable, field, name: scanner.take(':') ? scanner.name() : field }
    })
    scanner.expect('}')
    return { kind: 'unpack', at, struct, bindings, value: assigned(scanner), end: scanner.end }
  }
  const several = scanner.take('(')
  const bindings = several ? scanner.separated(bindingOrBlank) : [bindingOrBlank(scanner)]
  if (several) scanner.expect(')')
  if (scanner.sees(':')) {
    reject('syntax', '`let` takes no type', scanner.range(scanner.index, scanner.index + 1), 'The value gives the type')
  }
  return { kind: 'let', at, bindings, value: assigned(scanner), end: scanner.end }
}

function target(scanner: Scanner, name = scanner.name()): Target {
  const selectors: Selector[] = []
  while (scanner.sees('.') || scanner.sees('[')) {
    const next = scanner.attempt(selector)
    if (!next) break
    selectors.push(next)
  }
  return { at: name.at, end: scanner.end, name, selectors }
}

function assignment(scanner: Scanner): Statement | undefined {
  const name = scanner.takeName(isLower)
  if (!name) return undefined
  const { at } = name
  const first = target(scanner, name)
  if (scanner.sees('=') || scanner.sees(',')) {
    const targets = scanner.take(',') ? [first, ...scanner.separated(() => target(scanner))] : [first]
    return { kind: 'assign', at, targets, value: assigned(scanner), end: scanner.end }
  }
  if (scanner.committed) scanner.cannotGoBack()
  const operator = scanner.text[scanner.index + 1] === '=' && UPDATE_OPERATORS.find((sign) => scanner.take(`${sign}=`))
  if (operator) return { kind: 'update', at, target: first, operator, value: expression(scanner), end: scanner.end }
  return undefined
}

function callStatement(scanner: Scanner): Statement | undefined {
  const found = scanner.inExpression(() => chain(scanner, true))
  if (found?.kind === 'select' && !scanner.stateless) {
    // The node gives up here, even where the value could be the result of an if-expression's branch.
    scanner.note('a call or an assignment')
    const hint = 'As the result of a branch with statements, bind it with `let` first'
    reject('syntax', 'This is a value, but a statement is expected', found, hint)
  }
  if (found?.kind === 'variable') scanner.note('a call or an assignment')
  return found?.kind === 'call' ? found : undefined
}

/** The text of `emit Debug`, cut at each `${…}`. `$$` stands for `$`, and a `$` before a backtick for the backtick. */
function message(scanner: Scanner): { texts: string[]; values: Expression[] } {
  if (!scanner.sees('`')) scanner.fail('a text in backticks')
  const { text, index: start } = scanner
  const texts: string[] = []
  const values: Expression[] = []
  let piece = ''
  let index = start + 1
  while (text[index] !== '`') {
    const next = text[index + 1]
    if (next === undefined) reject('syntax', 'This text has no closing backtick', scanner.range(start, start + 1))
    if (text[index] !== '$') piece += text[index++]
    else if (next === '$' || next === '`') {
      piece += next
      index += 2
    } else if (next === '{') {
      scanner.moveTo(index + 2)
      texts.push(piece)
      values.push(expression(scanner))
      if (!scanner.sees('}')) scanner.fail('`}`')
      piece = ''
      index = scanner.index + 1
    } else reject('syntax', 'A `$` starts a value in braces', scanner.range(index, index + 1), 'Write `$$` for a `$`')
  }
  scanner.moveTo(index + 1)
  return { texts: [...texts, piece], values }
}

function emit(scanner: Scanner, at: number): Statement {
  if (scanner.take('Debug')) {
    scanner.commit()
    scanner.expect('(')
    const parts = message(scanner)
    scanner.expect(')')
    return { kind: 'debug', at, end: scanner.end, ...parts }
  }
  if (scanner.stateless) scanner.fail('`Debug`, as an asset script has no events')
  const event = scanner.capitalName()
  scanner.expect('(')
  return { kind: 'emit', at, event, args: scanner.list(')', expression), end: scanner.end }
}

/** Statements in braces. Only a function, a test and an `else` may have none. */
export function block(scanner: Scanner, mayBeEmpty = false): Statement[] {
  scanner.expect('{')
  const body = statements(scanner)
  if (body.length === 0 && !mayBeEmpty) scanner.fail('a statement')
  scanner.expect('}')
  return body
}

function conditional(scanner: Scanner, at: number): If {
  const arm = () => ({ condition: expression(scanner), body: block(scanner) })
  const first = arm()
  const { end } = scanner
  const branches = [first]
  while (scanner.takeKeyword('else')) {
    if (!scanner.takeKeyword('if')) {
      return { kind: 'if', at, branches, otherwise: scanner.required(() => block(scanner, true)), end: scanner.end }
    }
    branches.push(scanner.required(arm))
  }
  if (branches.length > 1) {
    scanner.report.error('missing-else', 'A chain of `else if` must end in `else`', { at, end }, 'Add `else {}`')
  }
  return { kind: 'if', at, end: scanner.end, branches }
}

function whileLoop(scanner: Scanner, at: number): Statement {
  scanner.commit()
  scanner.expect('(')
  const condition = expression(scanner)
  scanner.expect(')')
  return { kind: 'loop', at, condition, body: block(scanner), end: scanner.end }
}

function forLoop(scanner: Scanner, at: number): Statement {
  const keyword = { at, end: scanner.end }
  const part = (close: string, what: string): Statement => {
    const found = scanner.nested(statement)
    scanner.expect(close)
    return found ?? reject('syntax', `This \`for\` has no ${what}`, keyword, 'Use `while` for a loop without one')
  }
  scanner.commit()
  scanner.expect('(')
  const start = part(';', 'starting statement')
  const condition = expression(scanner)
  scanner.expect(';')
  const step = part(')', 'step')
  return { kind: 'loop', at, start, condition, step, body: block(scanner), end: scanner.end }
}

function returning(scanner: Scanner, at: number): Statement {
  scanner.commit()
  const values = scanner.sees('}') ? [] : (scanner.attempt(() => scanner.separated(expression)) ?? [])
  const found = { kind: 'return', at, end: scanner.end, values } as const
  if (scanner.word() === 'return') scanner.report.error('unreachable', 'Another `return` follows this one', found)
  return found
}

const BY_KEYWORD: ReadonlyMap<string, (scanner: Scanner, at: number) => Statement> = new Map([
  ['let', declaration],
  ['emit', emit],
  ['if', conditional],
  ['while', whileLoop],
  ['for', forLoop],
  ['return', returning],
])

function statement(scanner: Scanner): Statement | undefined {
  const { at } = scanner
  const word = scanner.word()
  const read = BY_KEYWORD.get(word)
  if (read) return scanner.attempt(() => (scanner.take(word) ? read(scanner, at) : undefined))
  const found = scanner.attempt(assignment) ?? scanner.attempt(callStatement)
  if (found || !/^emit[A-Z]/.test(word)) return found
  // The node needs no space after `emit`.
  return scanner.attempt(() => (scanner.take('emit') ? emit(scanner, at) : undefined))
}

/** As many statements as stand ahead. */
export function statements(scanner: Scanner): Statement[] {
  return scanner.nested(() => {
    const found: Statement[] = []
    while (!scanner.sees('}')) {
      const next = statement(scanner)
      if (!next) {
        scanner.note('a statement')
        break
      }
      found.push(next)
    }
    return found
  })
}
