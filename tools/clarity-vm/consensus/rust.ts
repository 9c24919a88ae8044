// stacks-core's consensus tests build their contracts in Rust, and its snapshots are written in a notation much like
// it. This reads the little of the language that they use, so that the tests can be run from a checkout as they are.

/** A call or a struct whose name means nothing here, such as `UInt(3)`. */
interface Tagged {
  readonly tag: string
  readonly fields: Readonly<Record<string, Value>>
}

type Callable = (...args: Value[]) => Value
export type Value = string | bigint | Value[] | Tagged | Callable

/** Names by their last segment, or by their last two where that is ambiguous. */
export type Scope = Map<string, Value>

type Thunk = (scope: Scope) => Value

const TOKEN = /\/\/.*|r#"[\s\S]*?"#|r"[^"]*"|"(?:\\[\s\S]|[^"\\])*"|'(?:\\.|[^'\\])'|\w+(?:::\w+)*|\.\.=?|::|\S/g
const ESCAPES: Readonly<Record<string, string>> = { n: '\n', t: '\t', r: '\r', 0: '\0' }

function unquote(token: string): string {
  if (token.startsWith('r')) return token.replace(/^r#?"|"#?$/g, '')
  return token
    .slice(1, -1)
    .replace(/\\(?:\n\s*|u\{(\w+)\}|x(\w\w)|(.))/g, (_, wide?: string, narrow?: string, single = '') => {
      const code = wide ?? narrow
      return code ? String.fromCodePoint(Number.parseInt(code, 16)) : (ESCAPES[single] ?? single)
    })
}

function fail(problem: string): never {
  throw new SyntaxError(problem)
}

export const textOf = (value?: Value) =>
  typeof value === 'string' || typeof value === 'bigint' ? String(value) : fail('expected text')
export const itemsOf = (value?: Value) => (Array.isArray(value) ? value : fail('expected a list'))
export const taggedOf = (value?: Value) =>
  typeof value === 'object' && 'tag' in value ? value : fail('expected a struct')
const numberOf = (value?: Value) => (typeof value === 'bigint' ? value : fail('expected a number'))
const callableOf = (value?: Value) => (typeof value === 'function' ? value : fail('expected a function'))

function range(from: Value, to: Value, inclusive: boolean): Value[] {
  if (typeof from === 'string') return [from, to]
  const length = Number(numberOf(to) - numberOf(from)) + Number(inclusive)
  return Array.from({ length }, (_, index) => numberOf(from) + BigInt(index))
}

function format({ 0: template, ...args }: Tagged['fields'], scope: Scope): string {
  let next = 1
  return textOf(template).replace(/\{\{|\}\}|\{(\w*)\}/g, (whole, name?: string) =>
    name === undefined ? whole.slice(1) : textOf(args[name || next++] ?? scope.get(name)),
  )
}

const UNCHANGED = ['to_string', 'into', 'clone', 'unwrap', 'collect', 'as_slice', 'as_str']

function method(self: Value, name: string, [arg]: readonly Value[]): Value {
  if (UNCHANGED.includes(name)) return self
  if (name === 'repeat') return textOf(self).repeat(Number(numberOf(arg)))
  if (name === 'div_ceil') return (numberOf(self) + numberOf(arg) - 1n) / numberOf(arg)
  if (name === 'map') return itemsOf(self).map((item) => callableOf(arg)(item))
  if (name === 'join') return itemsOf(self).map(textOf).join(textOf(arg))
  // A builder's `with_x(value)` sets a field, and anything else reads one.
  const { tag, fields } = taggedOf(self)
  if (arg !== undefined && name.startsWith('with_')) return { tag, fields: { ...fields, [name.slice(5)]: arg } }
  return fields[name] ?? fail(`unknown member ${name}`)
}

function lookUp(scope: Scope, path: string): Value | undefined {
  const segments = path.split('::')
  return scope.get(segments.slice(-2).join('::')) ?? scope.get(segments.at(-1) ?? '')
}

const lastSegment = (path: string) => path.replace(/.*::/, '')

class Reader {
  readonly #tokens: readonly string[]
  #at = 0

  constructor(text: string) {
    this.#tokens = (text.match(TOKEN) ?? []).filter((token) => !token.startsWith('//'))
  }

  /** Statements up to a closing brace. The value is that of the last one. */
  block(): Thunk {
    const statements: Thunk[] = []
    while (!this.#take('}')) if (!this.#take(';')) statements.push(this.#statement())
    return (scope) => statements.reduce<Value>((_, statement) => statement(scope), '')
  }

  #next(): string {
    return this.#tokens[this.#at++] ?? fail('unexpected end')
  }

  #take(token: string): boolean {
    if (this.#tokens[this.#at] !== token) return false
    this.#at++
    return true
  }

  #skipPast(token: string): void {
    while (this.#next() !== token);
  }

  #statement(): Thunk {
    if (this.#take('let') || this.#take('const')) {
      this.#take('mut')
      const name = this.#next()
      this.#skipPast('=')
      const value = this.#expression()
      return (scope) => scope.set(name, value(scope)) && ''
    }
    if (this.#take('for')) {
      const name = this.#next()
      this.#skipPast('in')
      const items = this.#expression()
      this.#skipPast('{')
      const body = this.block()
      return (scope) => itemsOf(items(scope)).map((item) => body(scope.set(name, item)))
    }
    const [name = '', dot, member = ''] = this.#tokens.slice(this.#at, this.#at + 3)
    if (dot !== '.' || !member.startsWith('push')) return this.#expression()
    this.#skipPast('(')
    const added = this.#arguments(')')
    return (scope) => scope.set(name, textOf(scope.get(name)) + textOf(added(scope)[0])) && ''
  }

  /** By name where they have one, else by position. */
  #arguments(closer: string): (scope: Scope) => Tagged['fields'] {
    const args: [string | number, Thunk][] = []
    while (!this.#take(closer)) {
      const named = /^[:=]$/.test(this.#tokens[this.#at + 1] ?? '')
      const key = named ? this.#next() : args.length
      if (named) this.#next()
      args.push([key, this.#expression()])
      this.#take(',')
    }
    return (scope) => Object.fromEntries(args.map(([key, value]) => [key, value(scope)]))
  }

  #expression(): Thunk {
    const from = this.#sum()
    const inclusive = this.#take('..=')
    if (!inclusive && !this.#take('..')) return from
    const to = this.#sum()
    return (scope) => range(from(scope), to(scope), inclusive)
  }

  #sum(): Thunk {
    let total = this.#postfix()
    for (let sign = 0n; ; ) {
      sign = this.#take('+') ? 1n : this.#take('-') ? -1n : 0n
      if (sign === 0n) return total
      const [left, right, factor] = [total, this.#postfix(), sign]
      total = (scope) => numberOf(left(scope)) + factor * numberOf(right(scope))
    }
  }

  #postfix(): Thunk {
    let value = this.#primary()
    while (this.#take('.')) {
      const [self, name] = [value, this.#next()]
      if (this.#take('::')) while (this.#tokens[this.#at] !== '(') this.#next()
      const args = this.#take('(') ? this.#arguments(')') : () => ({})
      value = (scope) => method(self(scope), name, Object.values(args(scope)))
    }
    if (this.#take('as')) this.#next()
    return value
  }

  #primary(): Thunk {
    const token = this.#next()
    if (token === '&' || token === '*') return this.#primary()
    if (token === '{') return this.block()
    if (/^(r#?"|["'])/.test(token)) return () => unquote(token)
    if (/^\d/.test(token)) return () => BigInt(token.replace(/_|[ui]\d+$|usize$/g, ''))
    if (token === '(' || token === '[') {
      const args = this.#arguments(token === '(' ? ')' : ']')
      return (scope) => (token === '[' ? Object.values(args(scope)) : (args(scope)[0] ?? ''))
    }
    if (token === '|') {
      const name = this.#next()
      this.#skipPast('|')
      const body = this.#expression()
      return (scope) => (item) => body(new Map(scope).set(name, item))
    }
    return /^\w/.test(token) ? this.#path(token) : fail(`unexpected ${token}`)
  }

  #path(path: string): Thunk {
    const tag = lastSegment(path)
    this.#take('!')
    const struct = /^[A-Z][a-z]/.test(tag) && this.#take('{')
    if (!struct && !this.#take('(')) {
      return (scope) =>
        lookUp(scope, path) ?? (/^([A-Z][a-z]|true$|false$)/.test(tag) ? tag : fail(`unknown name ${path}`))
    }
    const args = this.#arguments(struct ? '}' : ')')
    return (scope) => {
      const [known, fields] = [lookUp(scope, path), args(scope)]
      if (tag === 'format') return format(fields, scope)
      return known ? callableOf(known)(...Object.values(fields)) : { tag, fields }
    }
  }
}

/** The value of some statements. Throws a `SyntaxError` for what it cannot read. */
export function evaluateRust(text: string, scope: Scope): Value {
  return new Reader(`${text}\n}`).block()(new Map(scope))
}
