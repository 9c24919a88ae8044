import { refuse, type Source, type Span } from '@quoin/core/engine'
import { quote } from '@quoin/serialization'
import type { Name, Path } from './tree.js'

export interface Token extends Span {
  readonly kind: 'name' | 'symbol' | 'number' | 'text' | 'bytes' | 'end'
  readonly text: string
  /** The documentation comment just before it. */
  readonly docs: string | undefined
}

const KEYWORDS =
  'abstract and break class continue create delete else entity enum false for function guard if import in include index key limit module mutable namespace not null object offset operation or override query record return struct true update val var virtual when while'
const TOKEN =
  /([ \t\r\n]+|\/\/[^\r\n]*)|(x'[^'\n]*'|x"[^"\n]*")|([A-Za-z_]\w*)|((?:\d*\.\d+|\d+)(?:[eE][-+]\d)?\w*)|(===|!==|[-+*/%=!<>]=|->|\+\+|--|!!|\?[?.:]|[-+*/%=<>()[\]{}.,;:?@$^&])/y

/** Statements, expressions, types and namespaces nest at most this deep. */
export const MAX_NESTING = 200

function textEnd(source: Source, start: number): number {
  const { text } = source
  for (let at = start + 1; at < text.length && text[at] !== '\n'; at++) {
    if (text[at] === text[start]) return at + 1
    if (text[at] === '\\') at++
  }
  return refuse('syntax', 'The text is not closed on its line', { source, start, end: start + 1 })
}

function* tokenize(source: Source): Generator<Token, undefined> {
  const { text } = source
  const keywords = new Set(KEYWORDS.split(' '))
  let docs: string | undefined
  for (let start = 0, end = 0; start < text.length; start = end) {
    if (text.startsWith('/*', start)) {
      end = text.indexOf('*/', start + 2) + 2
      if (end < 2) refuse('syntax', 'The comment is not closed', { source, start, end: start + 2 })
      if (text[start + 2] === '*') docs = text.slice(start + 3, end - 2)
      continue
    }
    let kind: Token['kind'] = 'text'
    if (text[start] === "'" || text[start] === '"') end = textEnd(source, start)
    else {
      TOKEN.lastIndex = start
      const [, space, bytes, word, number] =
        TOKEN.exec(text) ??
        refuse('syntax', `Unexpected character ${quote(text.charAt(start))}`, { source, start, end: start + 1 })
      end = TOKEN.lastIndex
      if (space) continue
      kind = bytes ? 'bytes' : number ? 'number' : word && !keywords.has(word) ? 'name' : 'symbol'
    }
    yield { kind, text: text.slice(start, end), source, start, end, docs }
    docs = undefined
  }
}

/** A place in a file's tokens. Keywords count as symbols. */
export class Tokens {
  readonly #tokens: Token[] = []
  /** Read on demand, so that a file that is past a limit costs no more than its start. */
  readonly #unread: Iterator<Token, undefined>
  readonly #end: Token
  #position = 0
  #depth = 0
  /** The names that have been assigned to so far, from which a loop learns what its body changes. */
  readonly assigned: string[] = []
  /** How many `return` statements with a value have been read. */
  returns = 0
  /** How many `break` statements have been read. */
  breaks = 0

  constructor(source: Source) {
    const end = source.text.length
    this.#unread = tokenize(source)
    this.#end = { kind: 'end', text: '', source, start: end, end, docs: undefined }
  }

  peek(ahead = 0): Token {
    const index = this.#position + ahead
    while (this.#tokens.length <= index) this.#tokens.push(this.#unread.next().value ?? this.#end)
    return this.#tokens[index] ?? this.#end
  }

  next(): Token {
    const token = this.peek()
    this.#position++
    return token
  }

  at(symbol: string, ahead = 0): boolean {
    return this.peek(ahead).text === symbol
  }

  accept(symbol: string): boolean {
    const found = this.at(symbol)
    if (found) this.#position++
    return found
  }

  expect(symbol: string): void {
    if (!this.accept(symbol)) this.unexpected(`'${symbol}'`)
  }

  unexpected(wanted: string): never {
    const token = this.peek()
    return refuse(
      'syntax',
      `Expected ${wanted}, found ${token.kind === 'end' ? 'the end of the file' : quote(token.text)}`,
      token,
    )
  }

  /** From the start of `first` to the end of the last token taken. */
  since(first: Span): Span {
    return { source: first.source, start: first.start, end: Math.max(first.start, this.peek(-1).end) }
  }

  name(): Name {
    if (this.peek().kind !== 'name') this.unexpected('a name')
    const token = this.next()
    return { name: token.text, span: this.since(token) }
  }

  /** Takes a name and `separator`, if both come next. */
  label(separator: string): Name | undefined {
    if (this.peek().kind !== 'name' || !this.at(separator, 1)) return undefined
    const name = this.name()
    this.next()
    return name
  }

  path(): Path {
    const path: [Name, ...Name[]] = [this.name()]
    while (this.at('.') && this.peek(1).kind === 'name') {
      this.next()
      this.limit(path.push(this.name()))
    }
    return path
  }

  /** Items up to and including `close`, with commas between them and perhaps after the last. */
  list<T>(close: string, item: () => T): T[] {
    const items: T[] = []
    while (!this.accept(close)) {
      items.push(item())
      if (!this.at(close) && !this.accept(',')) this.unexpected(`',' or '${close}'`)
    }
    return items
  }

  /** Items between braces. */
  braced<T>(item: () => T): T[] {
    const items: T[] = []
    this.expect('{')
    while (!this.accept('}')) items.push(item())
    return items
  }

  /** Rejects a construct that would lie `extra` levels deeper than allowed. */
  limit(extra: number): void {
    if (this.#depth + extra > MAX_NESTING)
      refuse('too-deep', `Code nests more than ${MAX_NESTING} levels deep`, this.peek())
  }

  nested<T>(parse: () => T): T {
    this.#depth++
    this.limit(0)
    const result = parse()
    this.#depth--
    return result
  }
}
