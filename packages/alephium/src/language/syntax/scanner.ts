import { MAX_NESTING, MAX_OPERATORS } from '../limits.js'
import { type Range, Rejection, type Report, reject } from '../report.js'
import type { Choice, Name } from './tree.js'

const KEYWORDS: ReadonlySet<string> = new Set(
  `Abstract ALPH AssetScript Contract Interface TxScript alph const else embeds emit enum event extends false fn for if
  implements let mapping mut pub return struct true while`.split(/\s+/),
)

/** What people write out of habit, or from an older Ralph. */
const HABITS: readonly (readonly [RegExp, string])[] = [
  [/^;/, 'Ralph statements do not end in a semicolon'],
  [/^\/\*/, 'Ralph has only `//` comments'],
  [/^["']/, 'Text is written b`text`'],
  [/^TxContract\b/, '`TxContract` is now `Contract`'],
  [/^payable\b/, '`payable` is now `@using(preapprovedAssets = true, assetsInContract = true)`'],
  [/^import\b/, 'An import starts its own line, outside any definition: import "package/path"'],
]

export const isLower = (code: number): boolean => code >= 97 && code <= 122
export const isUpper = (code: number): boolean => code >= 65 && code <= 90
export const isDigit = (code: number): boolean => code >= 48 && code <= 57
const isWordPart = (code: number): boolean => isLower(code) || isUpper(code) || isDigit(code) || code === 95

/** What reading an if-expression gave, so that backtracking never reads one twice. */
interface Reading {
  readonly choice: Choice | undefined
  readonly end: number
  readonly commits: boolean
}

/**
 * Reads a file token by token. Ralph's grammar is one of ordered choice without a lexer, so this can go back:
 * `attempt` tries one alternative, and `commit` marks the point past which the node's parser tries no other.
 */
export class Scanner {
  readonly text: string
  readonly report: Report
  /** Asset scripts have no contracts, maps or events, nor the syntax for them. */
  readonly stateless: boolean
  readonly readings = new Map<number, Reading>()
  /** The start of the next token, within the file. */
  index = 0
  committed = false
  readonly #base: number
  #lastEnd = 0
  #farthest = -1
  #expected: string[] = []
  #nesting = 0
  #expressions = 0
  #operators = 0
  #mismatch: Rejection | undefined

  constructor(text: string, base: number, report: Report, stateless: boolean) {
    this.text = text
    this.#base = base
    this.report = report
    this.stateless = stateless
    this.moveTo(0)
  }

  /** The start of the next token, within the program. */
  get at(): number {
    return this.#base + this.index
  }

  /** The end of the last token, within the program. */
  get end(): number {
    return this.#base + this.#lastEnd
  }

  get code(): number {
    return this.text.charCodeAt(this.index)
  }

  get done(): boolean {
    return this.index >= this.text.length
  }

  /** Where the last token ended within the file: `moveTo` comes back to it. */
  get mark(): number {
    return this.#lastEnd
  }

  range(from: number, to: number): Range {
    return { at: this.#base + from, end: this.#base + to }
  }

  /** Ends a token at `end`, and passes over the space and comments after it. */
  moveTo(end: number): void {
    const { text } = this
    let index = end
    while (index < text.length) {
      const code = text.charCodeAt(index)
      if (code === 32 || code === 10 || code === 9 || code === 13) index++
      else if (code === 47 && text.charCodeAt(index + 1) === 47) index = text.indexOf('\n', index) + 1 || text.length
      else break
    }
    this.#lastEnd = end
    this.index = index
  }

  sees(token: string): boolean {
    return this.text.startsWith(token, this.index)
  }

  take(token: string): boolean {
    if (!this.sees(token)) return false
    this.moveTo(this.index + token.length)
    return true
  }

  expect(token: string): void {
    if (!this.take(token)) this.fail(`\`${token}\``)
  }

  /** The run of letters, digits and underscores ahead. */
  word(): string {
    let end = this.index
    while (isWordPart(this.text.charCodeAt(end))) end++
    return this.text.slice(this.index, end)
  }

  takeKeyword(keyword: string): boolean {
    return this.sees(keyword) && !isWordPart(this.text.charCodeAt(this.index + keyword.length)) && this.take(keyword)
  }

  /** A name whose first letter passes `initial`, if one is ahead. */
  takeName(initial: (code: number) => boolean): Name | undefined {
    if (!initial(this.code)) return undefined
    const text = this.word()
    if (KEYWORDS.has(text)) return undefined
    const { at } = this
    this.moveTo(this.index + text.length)
    return { text, at, end: this.end }
  }

  name(): Name {
    return this.takeName(isLower) ?? this.fail('a name that starts with a lower-case letter')
  }

  capitalName(): Name {
    return this.takeName(isUpper) ?? this.fail('a name that starts with a capital letter')
  }

  /** Items up to `close`, which is consumed. Ralph allows no comma after the last. */
  list<T>(close: string, read: (scanner: Scanner) => T): T[] {
    if (this.take(close)) return []
    const items = this.separated(read)
    this.note('`,`')
    this.expect(close)
    return items
  }

  /** One item or more, with commas between them. */
  separated<T>(read: (scanner: Scanner) => T): T[] {
    const items = [read(this)]
    while (this.take(',')) items.push(read(this))
    return items
  }

  /** Remembers what could have stood here. The error names the farthest place that any alternative reached. */
  note(expected: string): void {
    if (this.index < this.#farthest) return
    if (this.index > this.#farthest) this.#expected = []
    this.#farthest = this.index
    this.#expected.push(expected)
  }

  fail(expected?: string): never {
    if (expected) this.note(expected)
    this.#mismatch ??= new Rejection('syntax', 'This alternative does not match', undefined)
    throw this.#mismatch
  }

  commit(): void {
    this.committed = true
  }

  /** Tries an alternative. If it does not match, nothing is consumed. */
  attempt<T>(read: (scanner: Scanner) => T | undefined): T | undefined {
    const { committed, mark } = this
    const operators = this.#operators
    this.committed = false
    let result: T | undefined
    try {
      result = read(this)
    } catch (error) {
      if (error !== this.#mismatch) throw error
      if (this.committed) throw this.#syntaxError()
    }
    this.committed ||= committed
    if (result === undefined) {
      this.moveTo(mark)
      this.#operators = operators
    }
    return result
  }

  /** Reads something, and tells whether it held a statement that commits. */
  watched<T>(read: (scanner: Scanner) => T): { readonly result: T; readonly commits: boolean } {
    const { committed } = this
    this.committed = false
    const result = read(this)
    const commits = this.committed
    this.committed ||= committed
    return { result, commits }
  }

  /** Refuses what the node's parser would have to go back over, but cannot, because a statement inside commits it. */
  cannotGoBack(): never {
    const message =
      'The node cannot read an if-expression with `let`, `return`, a loop or `Debug` inside these brackets'
    return reject('unsupported-by-node', message, this.range(this.index, this.index + 1), 'Bind it with `let` first')
  }

  /** Reads something that has no alternative. */
  required<T>(read: (scanner: Scanner) => T): T {
    try {
      return read(this)
    } catch (error) {
      throw error === this.#mismatch ? this.#syntaxError() : error
    }
  }

  nested<T>(read: (scanner: Scanner) => T): T {
    if (this.#nesting >= MAX_NESTING) {
      reject('limit', `Code may nest at most ${MAX_NESTING} deep`, this.range(this.index, this.index + 1))
    }
    this.#nesting++
    try {
      return read(this)
    } finally {
      this.#nesting--
    }
  }

  /** Like `nested`. The outermost expression starts a new count of operators. */
  inExpression<T>(read: (scanner: Scanner) => T): T {
    if (this.#expressions++ === 0) this.#operators = 0
    try {
      return this.nested(read)
    } finally {
      this.#expressions--
    }
  }

  countOperator(): void {
    if (++this.#operators <= MAX_OPERATORS) return
    const here = this.range(this.index, this.index + 1)
    reject('limit', `An expression may hold at most ${MAX_OPERATORS} operators`, here, 'Split it with `let`')
  }

  /** After an error, goes on to the next line that `pattern` (a global one) matches. */
  recover(pattern: RegExp): void {
    pattern.lastIndex = Math.max(this.#farthest, this.index) + 1
    this.moveTo(pattern.exec(this.text)?.index ?? this.text.length)
  }

  #syntaxError(): Rejection {
    const rest = this.text.slice(this.#farthest, this.#farthest + 40)
    const token = /^(\w+|.)/su.exec(rest)?.[0] ?? ''
    const point = (token.codePointAt(0) ?? 0).toString(16).toUpperCase().padStart(4, '0')
    const shown = /^[!-~]/.test(token) ? `\`${token}\`` : `the character U+${point}`
    const found = token === '' ? 'the end of the file' : KEYWORDS.has(token) ? `the keyword ${shown}` : shown
    const message = `Expected ${[...new Set(this.#expected)].join(' or ')}, but found ${found}`
    const hint = HABITS.find(([pattern]) => pattern.test(rest))?.[1]
    return new Rejection('syntax', message, this.range(this.#farthest, this.#farthest + token.length), hint)
  }
}
