import { reject } from '../report.js'
import { literal } from './literals.js'
import { isLower, isUpper, type Scanner } from './scanner.js'
import { statements } from './statements.js'
import type { Amount, Approval, BinaryOperator, Branch, Call, Choice, Expression, Name, Selector } from './tree.js'

const LEVELS: readonly (readonly BinaryOperator[])[] = [
  ['||'],
  ['&&'],
  ['==', '!=', '<', '<=', '>', '>='],
  ['|'],
  ['^'],
  ['&'],
  ['<<', '>>'],
  ['++', '+', '-', '|+|', '|-|'],
  ['*', '/', '\\', '%', '|*|'],
  ['**', '|**|'],
]
const COMPARISON = 2
const SYMBOLS: Readonly<Record<string, BinaryOperator>> = { '⊕': '|+|', '⊖': '|-|', '⊗': '|*|' }
/** Longest first. `->` and the compound assignments are not operators. */
const OPERATOR = /\|(?:\*\*|[*+-])\||\|\||&&|[=!<>]=|<<|>>|\+\+|\*\*|[+*/](?!=)|-(?![=>])|[|^&<>\\%⊕⊖⊗]/y

interface Infix {
  readonly operator: BinaryOperator
  readonly level: number
  readonly spelling: string
}

let infixes: Map<string, Infix> | undefined

function infixAhead(scanner: Scanner): Infix | undefined {
  OPERATOR.lastIndex = scanner.index
  const spelling = OPERATOR.exec(scanner.text)?.[0]
  if (spelling === undefined) return undefined
  infixes ??= new Map(
    LEVELS.flatMap((row, level) => row.map((operator) => [operator, { operator, level, spelling: operator }])),
  )
  const symbol = SYMBOLS[spelling]
  const infix = infixes.get(symbol ?? spelling)
  return infix && symbol ? { ...infix, spelling } : infix
}

function operation(scanner: Scanner, lowest: number): Expression {
  let left = unary(scanner)
  let highest = LEVELS.length
  for (let infix = infixAhead(scanner); infix; infix = infixAhead(scanner)) {
    if (infix.level < lowest || infix.level > highest) break
    scanner.countOperator()
    scanner.take(infix.spelling)
    const right = operation(scanner, infix.level + 1)
    left = { kind: 'binary', at: left.at, end: right.end, operator: infix.operator, left, right }
    // Comparisons do not chain: `a < b < c` is no expression.
    highest = infix.level === COMPARISON ? COMPARISON - 1 : infix.level
  }
  return left
}

const wholeOperation = (scanner: Scanner): Expression => operation(scanner, 0)

export function expression(scanner: Scanner): Expression {
  return scanner.inExpression(wholeOperation)
}

function unary(scanner: Scanner): Expression {
  const { at } = scanner
  const found = atom(scanner)
  if (found) return found
  const operator = scanner.take('!') ? '!' : scanner.take('-') ? '-' : scanner.fail('an expression')
  const operand = atom(scanner) ?? scanner.fail('a value or `(`')
  return { kind: 'unary', at, end: operand.end, operator, operand }
}

function atom(scanner: Scanner): Expression | undefined {
  const { at } = scanner
  const value = literal(scanner)
  if (value) return value
  if (scanner.takeKeyword('ALPH')) return { kind: 'alph', at, end: scanner.end }
  if (scanner.sees('if') && scanner.word() === 'if') return rememberedChoice(scanner)
  return chain(scanner, false) ?? constant(scanner)
}

function constant(scanner: Scanner): Expression | undefined {
  const name = scanner.takeName(isUpper)
  if (!name) return undefined
  const { at } = name
  const member = scanner.stateless ? undefined : scanner.attempt(() => after(scanner, '.', isUpper))
  if (!member) return { kind: 'variable', at, end: name.end, name }
  return { kind: 'member', at, end: member.end, name: { ...member, text: `${name.text}.${member.text}` } }
}

function after(scanner: Scanner, token: string, initial: (code: number) => boolean): Name | undefined {
  return scanner.take(token) ? scanner.takeName(initial) : undefined
}

export function amount(scanner: Scanner): Amount {
  const token = expression(scanner)
  scanner.expect(':')
  return { token, amount: expression(scanner) }
}

function approval(scanner: Scanner): Approval {
  const from = expression(scanner)
  scanner.expect('->')
  const amounts = scanner.required(() => scanner.separated(amount))
  return { at: from.at, end: scanner.end, from, amounts }
}

export function approvals(scanner: Scanner): Approval[] {
  scanner.expect('{')
  const found = [approval(scanner)]
  while (scanner.take(';') && !scanner.sees('}')) found.push(approval(scanner))
  scanner.expect('}')
  return found
}

/** A function's name, with its `!`. */
export function functionName(scanner: Scanner): Name | undefined {
  const name = scanner.takeName(isLower)
  if (!name || scanner.text[scanner.mark] !== '!') return name
  scanner.take('!')
  return { text: `${name.text}!`, at: name.at, end: name.end + 1 }
}

function call(scanner: Scanner): Call | undefined {
  const name = functionName(scanner)
  if (!name || !(scanner.sees('(') || scanner.sees('{'))) return undefined
  const approved = scanner.sees('{') ? approvals(scanner) : []
  scanner.expect('(')
  const args = scanner.list(')', expression)
  return { kind: 'call', at: name.at, end: scanner.end, name, approvals: approved, args }
}

const methodCall = (scanner: Scanner): Call | undefined => (scanner.take('.') ? scanner.attempt(call) : undefined)

/** What starts with a type's name: a static call, a cast or a struct. */
function typed(scanner: Scanner): Expression | undefined {
  const name = scanner.takeName(isUpper)
  if (!name) return undefined
  const { at } = name
  if (scanner.take('(')) {
    const id = expression(scanner)
    scanner.expect(')')
    return { kind: 'cast', at, end: scanner.end, contract: name, id }
  }
  if (scanner.take('{')) {
    const fields = scanner.list('}', () => {
      const field = scanner.name()
      return scanner.take(':') ? { name: field, value: expression(scanner) } : { name: field }
    })
    if (fields.length === 0) reject('syntax', `\`${name.text} {}\` gives no field a value`, name)
    return { kind: 'struct', at, end: scanner.end, name, fields }
  }
  const found = methodCall(scanner)
  return found && { ...found, at, owner: name }
}

function bracketed(scanner: Scanner): Expression | undefined {
  const { at } = scanner
  const close = scanner.take('(') ? ')' : scanner.take('[') ? ']' : undefined
  if (!close) return undefined
  const { result: items, commits } = scanner.watched(() => scanner.separated(expression))
  const only = items.length === 1 ? items[0] : undefined
  if (commits && scanner.sees(';')) scanner.cannotGoBack()
  const size = only && close === ']' && scanner.take(';') ? expression(scanner) : undefined
  scanner.expect(close)
  const { end } = scanner
  if (only && size) return { kind: 'repeat', at, end, item: only, size }
  if (only && close === ')') return { kind: 'group', at, end, inner: only }
  return { kind: close === ')' ? 'tuple' : 'array', at, end, items }
}

function primary(scanner: Scanner): Expression | undefined {
  if (isUpper(scanner.code)) return scanner.attempt(typed)
  if (!isLower(scanner.code)) return bracketed(scanner)
  const { mark } = scanner
  const name = scanner.takeName(isLower)
  if (!name) return undefined
  if (scanner.sees('(') || scanner.sees('{') || scanner.sees('!')) {
    scanner.moveTo(mark)
    const found = scanner.attempt(call)
    if (found) return found
    scanner.take(name.text)
  }
  return { kind: 'variable', at: name.at, end: name.end, name }
}

export function selector(scanner: Scanner): Selector | undefined {
  const { at } = scanner
  if (scanner.take('[')) {
    const index = expression(scanner)
    scanner.expect(']')
    // An error about the index takes in its brackets.
    return { kind: 'index', at, end: scanner.end, index: { ...index, at, end: scanner.end } }
  }
  if (!scanner.take('.')) return undefined
  const start = scanner.at
  const place = scanner.sees('_') ? /^_\d+/.exec(scanner.word())?.[0] : undefined
  const text = place && scanner.take(place) ? place : scanner.name().text
  return { kind: 'field', at: start, end: scanner.end, text }
}

/** Whether a call has the shape `map.operation!(…)`. */
function isMapCall(found: Call, asStatement: boolean): boolean {
  const operations = asStatement ? ['insert!', 'remove!'] : ['contains!']
  return found.object?.kind === 'variable' && found.approvals.length === 0 && operations.includes(found.name.text)
}

/** A primary and the selectors and calls after it. Nothing is chained onto an operation on a map. */
export function chain(scanner: Scanner, asStatement: boolean): Expression | undefined {
  const { result: first, commits } = scanner.watched(primary)
  if (!first) return undefined
  let base = first
  const { at } = base
  let selectors: Selector[] = []
  const selected = (from: Expression): Expression =>
    selectors.length === 0 ? from : { kind: 'select', at, end: selectors.at(-1)?.end ?? at, base: from, selectors }
  while (scanner.sees('.') || scanner.sees('[')) {
    scanner.countOperator()
    const method: Call | undefined = scanner.stateless ? undefined : scanner.attempt(methodCall)
    if (method) {
      base = { ...method, at, object: selected(base) }
      selectors = []
      if (isMapCall(base, asStatement)) break
    } else {
      const next = scanner.attempt(selector)
      if (!next) break
      selectors.push(next)
    }
  }
  const whole = selected(base)
  // The node first reads a primary as the start of a chain, except for the calls and casts of an asset script.
  const readOnce = scanner.stateless && (asStatement || first.kind === 'cast')
  return commits && whole === first && !readOnce ? scanner.cannotGoBack() : whole
}

function closedBranch(scanner: Scanner, read: typeof statements): Branch {
  scanner.expect('{')
  const branch = { statements: read(scanner), result: expression(scanner) }
  scanner.expect('}')
  return branch
}

function branch(scanner: Scanner): Branch {
  if (!scanner.sees('{')) return { statements: [], result: expression(scanner) }
  return scanner.attempt(() => closedBranch(scanner, () => [])) ?? closedBranch(scanner, statements)
}

function choice(scanner: Scanner): Choice {
  const { at } = scanner
  const arm = () => ({ condition: expression(scanner), ...branch(scanner) })
  scanner.takeKeyword('if')
  const branches = [arm()]
  while (scanner.takeKeyword('else')) {
    if (!scanner.takeKeyword('if')) {
      const otherwise = scanner.required(branch)
      return { kind: 'choice', at, end: scanner.end, branches, otherwise }
    }
    branches.push(scanner.required(arm))
  }
  const hint =
    'If it is meant as a statement, put the condition before it in parentheses, or move the `return` above it'
  return reject('syntax', 'An `if` that gives a value needs an `else`', { at: scanner.at, end: scanner.at }, hint)
}

function rememberedChoice(scanner: Scanner): Choice {
  const { index } = scanner
  let reading = scanner.readings.get(index)
  if (!reading) {
    const { result, commits } = scanner.watched(() => scanner.attempt(choice))
    reading = { choice: result, end: scanner.mark, commits }
    scanner.readings.set(index, reading)
  }
  if (reading.commits) scanner.commit()
  if (!reading.choice) return scanner.fail()
  scanner.moveTo(reading.end)
  return reading.choice
}
