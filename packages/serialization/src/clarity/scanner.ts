import { quote } from '../errors.js'
import { ClarityError } from './errors.js'
import { clarityName } from './names.js'
import { MAX_TYPE_DEPTH } from './types.js'

const BLANK = /(?:\s+|;;.*)/y
const WORD = /[^\s(){}:,;"]+|[(){}:,]/y

/** The tokens of a type or a literal, one at a time. Whole contracts have a parser of their own. */
export class Scanner {
  readonly #text: string
  #start = 0
  #end = 0
  #depth = 0
  /** The token that comes next; empty at the end. */
  next = ''

  constructor(text: string) {
    this.#text = text
    this.take()
  }

  #match(pattern: RegExp, at: number): number {
    pattern.lastIndex = at
    return pattern.test(this.#text) ? pattern.lastIndex : at
  }

  #endOfToken(): number {
    const text = this.#text
    const opening = text[this.#start] === 'u' ? this.#start + 1 : this.#start
    if (text[opening] !== '"') return Math.max(this.#match(WORD, this.#start), this.#start + 1)
    for (let at = opening + 1; at < text.length; at += text[at] === '\\' ? 2 : 1) if (text[at] === '"') return at + 1
    throw new ClarityError('INVALID_SYNTAX', `the string at character ${this.#start + 1} never ends`)
  }

  take(): string {
    const taken = this.next
    do {
      this.#start = this.#end
      this.#end = this.#match(BLANK, this.#start)
    } while (this.#end > this.#start)
    this.#end = this.#endOfToken()
    this.next = this.#text.slice(this.#start, this.#end)
    return taken
  }

  /** The error for finding the next token where `wanted` should be. */
  expected(wanted: string): ClarityError {
    const found = this.next ? quote(this.next) : 'the end'
    return new ClarityError('INVALID_SYNTAX', `expected ${wanted} at character ${this.#start + 1}, found ${found}`)
  }

  accept(token: string): boolean {
    if (this.next !== token) return false
    this.take()
    return true
  }

  expect(token: string): void {
    if (!this.accept(token)) throw this.expected(token ? quote(token) : 'the end')
  }

  /** Reads items up to and including the closing parenthesis. */
  rest<Item>(read: () => Item): Item[] {
    const items: Item[] = []
    while (!this.accept(')')) items.push(read())
    return items
  }

  #nested<Item>(read: () => Item): Item {
    if (++this.#depth >= MAX_TYPE_DEPTH)
      throw new ClarityError('TYPE_TOO_DEEP', `a type may nest ${MAX_TYPE_DEPTH} deep at most`)
    const item = read()
    this.#depth--
    return item
  }

  /** `read`, made to count towards the limit of nesting. */
  inner<Item>(read: (scanner: Scanner) => Item): () => Item {
    return () => this.#nested(() => read(this))
  }

  name(): string {
    if (this.next === '') throw this.expected('a name')
    return clarityName(this.take())
  }

  /** The rest of `(tuple (name item) …)`, without its closing parenthesis. */
  pairs<Item>(read: () => Item): [string, Item][] {
    const fields: [string, Item][] = []
    while (this.accept('(')) {
      fields.push([this.name(), read()])
      this.expect(')')
    }
    return fields
  }

  /** The rest of `{ name: item, … }`. */
  braces<Item>(read: () => Item): [string, Item][] {
    const fields: [string, Item][] = []
    while (!this.accept('}')) {
      const name = this.name()
      this.expect(':')
      fields.push([name, read()])
      if (this.next !== '}') this.expect(',')
    }
    return fields
  }

  /** The rest of `(keyword …)`, read by the entry of `forms` for that keyword. */
  form<Item>(forms: Readonly<Record<string, (scanner: Scanner) => Item>>): Item {
    const read = Object.hasOwn(forms, this.next) ? forms[this.next] : undefined
    if (!read) throw this.expected(`one of ${Object.keys(forms).join(', ')}`)
    this.take()
    const item = read(this)
    this.expect(')')
    return item
  }
}

/** Reads all of `text` as one item. */
export function scan<Item>(text: string, read: (scanner: Scanner) => Item): Item {
  const scanner = new Scanner(text)
  const item = read(scanner)
  scanner.expect('')
  return item
}
