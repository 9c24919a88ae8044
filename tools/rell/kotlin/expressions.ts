// Reads Kotlin's expressions and statements into closures.
import { method } from './functions.js'
import {
  type Argument,
  type Code,
  callMethod,
  listOf,
  propertyOf,
  rangeOf,
  Scope,
  show,
  type Value,
} from './runtime.js'
import { Cursor, Unread } from './tokens.js'

/** Unwinds to the function that is running. */
export class Return {
  readonly value: Value

  constructor(value: Value) {
    this.value = value
  }
}

/** An expression, which may be something to assign to. */
type Place = Code & { assign?: (scope: Scope, value: Value) => void }

function add(left: Value, right: Value): Value {
  if (Array.isArray(left)) return left.concat(right)
  return typeof left === 'bigint' && typeof right === 'bigint' ? left + right : show(left) + show(right)
}

const whole = (value: Value): bigint => BigInt(show(value))

/** From the loosest to the tightest. The right side is evaluated on demand. */
const OPERATORS: readonly Readonly<Record<string, (left: Value, right: () => Value) => Value>>[] = [
  { '||': (a, b) => a || b() },
  { '&&': (a, b) => a && b() },
  { '==': (a, b) => a === b(), '!=': (a, b) => a !== b() },
  { '<': (a, b) => whole(a) < whole(b()), '>': (a, b) => whole(a) > whole(b()) },
  { in: (a, b) => callMethod(b(), 'contains', [{ value: a }]) },
  { '?:': (a, b) => a ?? b() },
  { to: (a, b) => [a, b()], until: (a, b) => rangeOf(whole(a), whole(b())) },
  { '..': (a, b) => rangeOf(whole(a), whole(b()) + 1n) },
  { '+': (a, b) => add(a, b()), '-': (a, b) => whole(a) - whole(b()) },
  { '*': (a, b) => whole(a) * whole(b()), '/': (a, b) => whole(a) / whole(b()) },
]

/** Takes a type, and gives its name without arguments. */
export function type(cursor: Cursor): string {
  const parts = () => type(cursor)
  if (cursor.accept('(')) {
    cursor.list(')', parts)
    if (cursor.accept('->')) parts()
    cursor.accept('?')
    return 'Function'
  }
  let name = cursor.next().text
  while (cursor.accept('.')) name = cursor.next().text
  if (cursor.accept('<')) cursor.list('>', parts)
  return cursor.accept('?') ? `${name}?` : name
}

/** A name, or several in parentheses. */
function binding(cursor: Cursor): (scope: Scope, value: Value) => void {
  if (cursor.accept('(')) {
    const parts = cursor.list(')', () => binding(cursor))
    return (scope, value) => parts.map((bind, index) => bind(scope, listOf(value)[index]))
  }
  const { kind, text } = cursor.next()
  if (kind !== 'name') throw new Unread(`the syntax ${text}`)
  if (cursor.accept(':')) type(cursor)
  return (scope, value) => scope.variables.set(text, value)
}

/** The statements up to a closing brace. Their value is that of the last. */
function statements(cursor: Cursor): Code {
  const steps: Code[] = []
  while (!cursor.accept('}')) if (!cursor.accept(';')) steps.push(statement(cursor))
  return (scope) => steps.map((step) => step(scope)).at(-1)
}

export function block(cursor: Cursor): Code {
  const run = cursor.accept('{') ? statements(cursor) : statement(cursor)
  return (scope) => run(new Scope(scope))
}

function lambda(cursor: Cursor): Code {
  cursor.expect('{')
  const parameters = cursor.attempt(() => cursor.list('->', () => binding(cursor)))
  const run = statements(cursor)
  return (outer) =>
    (...args: Value[]) => {
      const scope = new Scope(outer, parameters ? {} : { it: args[0] })
      for (const [index, bind] of parameters?.entries() ?? []) bind(scope, args[index])
      return run(scope)
    }
}

function argumentsAt(cursor: Cursor): ((scope: Scope) => Argument[]) | undefined {
  if (cursor.at('<') && /^[A-Z]/.test(cursor.peek(1).text) && cursor.next()) cursor.list('>', () => type(cursor))
  if (!cursor.continues || !(cursor.at('(') || cursor.at('{'))) return undefined
  const one = () => {
    const name = cursor.at('=', 1) ? cursor.next().text : undefined
    if (name) cursor.next()
    return { name, spread: cursor.accept('*'), run: expression(cursor) }
  }
  const all = cursor.accept('(') ? cursor.list(')', one) : []
  if (cursor.continues && cursor.at('{')) all.push({ name: undefined, spread: false, run: lambda(cursor) })
  return (scope) =>
    all.flatMap(({ name, spread, run }) =>
      (spread ? listOf(run(scope)) : [run(scope)]).map((value) => ({ name, value })),
    )
}

function parenthesised(cursor: Cursor): Code {
  cursor.expect('(')
  const inner = expression(cursor)
  cursor.expect(')')
  return inner
}

function when(cursor: Cursor): Code {
  const subject = cursor.at('(') ? parenthesised(cursor) : () => true
  const cases: [tests: Code[], result: Code][] = []
  cursor.expect('{')
  while (!cursor.accept('}'))
    cases.push([cursor.list('->', () => (cursor.accept('else') ? subject : expression(cursor))), block(cursor)])
  return (scope) => cases.find(([tests]) => tests.some((test) => test(scope) === subject(scope)))?.[1](scope)
}

function primary(cursor: Cursor): Place {
  if (cursor.at('(')) return parenthesised(cursor)
  if (cursor.at('{')) return lambda(cursor)
  const { kind, text, parts } = cursor.next()
  if (kind === 'number') return () => BigInt(text.replace(/[_L]/g, ''))
  if (kind === 'string') {
    const pieces = parts.map((part) => (typeof part === 'string' ? () => part : expression(new Cursor(part))))
    return (scope) => pieces.map((piece) => show(piece(scope))).join('')
  }
  if (text === '-' || text === '!') {
    const inner = postfix(cursor)
    return (scope) => (text === '-' ? -whole(inner(scope)) : !inner(scope))
  }
  if (kind !== 'name') throw new Unread(`the syntax ${text}`)
  if (/^(true|false|null)$/.test(text)) return () => JSON.parse(text)
  if (text === 'when') return when(cursor)
  if (text === 'if') {
    const [test, yes, no] = [parenthesised(cursor), block(cursor), cursor.accept('else') ? block(cursor) : undefined]
    return (scope) => (test(scope) ? yes(scope) : no?.(scope))
  }
  const args = argumentsAt(cursor)
  if (args) return (scope) => scope.call(text, args(scope))
  return Object.assign((scope: Scope) => scope.get(text), {
    assign: (scope: Scope, value: Value) => scope.set(text, value),
  })
}

function member(cursor: Cursor, base: Code): Place {
  const [dot, name] = [cursor.next().text, cursor.next().text]
  if (dot === '::') {
    return (scope) =>
      (...values: Value[]) =>
        callMethod(
          base(scope),
          name,
          values.map((value) => ({ value })),
        )
  }
  const args = argumentsAt(cursor)
  const read: Code = (scope) => {
    const self = base(scope)
    if (self === null && dot === '?.') return null
    return args ? callMethod(self, name, args(scope)) : propertyOf(self, name)
  }
  const assign: Place['assign'] = (scope, value) => {
    const self = base(scope)
    if (!(self instanceof Scope)) throw new Unread(name)
    self.set(name, value)
  }
  return Object.assign(read, { assign })
}

function postfix(cursor: Cursor): Place {
  let code = primary(cursor)
  for (;;) {
    const base = code
    if (cursor.at('.') || cursor.at('?.') || cursor.at('::')) code = member(cursor, base)
    else if (cursor.continues && cursor.accept('[')) {
      const [index] = cursor.list(']', () => expression(cursor))
      code = (scope) => listOf(base(scope))[Number(index?.(scope))]
    } else if (!cursor.accept('!!')) return code
  }
}

export function expression(cursor: Cursor, level = 0): Place {
  const operators = OPERATORS[level]
  if (!operators) return postfix(cursor)
  let code = expression(cursor, level + 1)
  while (cursor.continues && Object.hasOwn(operators, cursor.peek().text)) {
    const [left, apply, right] = [code, operators[cursor.next().text], expression(cursor, level + 1)]
    code = (scope) => apply?.(left(scope), () => right(scope))
  }
  return code
}

function loop(cursor: Cursor): Code {
  cursor.expect('(')
  const bind = binding(cursor)
  cursor.expect('in')
  const source = expression(cursor)
  cursor.expect(')')
  const body = block(cursor)
  return (scope) => {
    for (const item of listOf(source(scope))) {
      bind(scope, item)
      body(scope)
    }
  }
}

export function statement(cursor: Cursor): Code {
  if (cursor.accept('fun')) return method(cursor, cursor.next().text)
  if (cursor.accept('for')) return loop(cursor)
  if (cursor.accept('val') || cursor.accept('var')) {
    const [bind, initial] = [binding(cursor), cursor.accept('=') ? expression(cursor) : () => null]
    return (scope) => bind(scope, initial(scope))
  }
  if (cursor.accept('return')) {
    const value = cursor.continues && !cursor.at('}') ? expression(cursor) : undefined
    return (scope) => {
      throw new Return(value?.(scope))
    }
  }
  const place = expression(cursor)
  if (!cursor.at('=') && !cursor.at('+=')) return place
  const [operator, value, { assign }] = [cursor.next().text, expression(cursor), place]
  if (!assign) throw new Unread('an assignment to an item')
  return (scope) => assign(scope, operator === '=' ? value(scope) : add(place(scope), value(scope)))
}
