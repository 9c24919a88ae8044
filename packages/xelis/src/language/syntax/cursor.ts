import type { Source, Span } from '@quoin/core/engine'
import { quote } from '@quoin/serialization'
import { refuse, spanning } from '../refusal.js'
import { type Token, tokenAt } from './lexer.js'

/** `map`, `range`, `bytes`, `string`, `optional`, `any`, `from` and `entry` may also be names. */
const RESERVED =
  /^(u8|u16|u32|u64|u128|u256|bool|struct|enum|let|const|fn|closure|hook|pub|return|if|else|for|foreach|while|break|continue|in|match|null|true|false|import|as)$/

/** Blocks, types and patterns nest at most this deep. Each `else if` is a level. */
const MAX_NESTING = 256

export const isName = ({ kind, text }: Token): boolean => kind === 'word' && !RESERVED.test(text)

/** A place in a file's tokens. */
export class Cursor {
  current: Token
  previous: Token
  #nesting = 0

  constructor(source: Source) {
    this.current = this.previous = tokenAt(source, 0)
  }

  /** The current word or symbol, and nothing for a literal. */
  get spelling(): string {
    const { kind, text } = this.current
    return kind === 'word' || kind === 'symbol' ? text : ''
  }

  advance(): Token {
    this.previous = this.current
    this.current = tokenAt(this.current.source, this.current.end)
    return this.previous
  }

  /** Goes on at a token that nothing encloses. */
  resumeAt(token: Token): void {
    this.current = this.previous = token
    this.#nesting = 0
  }

  at(text: string): boolean {
    return this.spelling === text
  }

  take(text: string): boolean {
    const found = this.at(text)
    if (found) this.advance()
    return found
  }

  unexpected(wanted: string, hint?: string): never {
    const { current } = this
    const found = current.kind === 'end' ? 'the end of the file' : quote(current.text)
    return refuse('syntax', `Expected ${wanted}, found ${found}`, current, hint)
  }

  expect(text: string): Token {
    return this.at(text) ? this.advance() : this.unexpected(`'${text}'`)
  }

  /** Takes one `>`, also from the front of `>>` or `>=`. */
  closeAngle(): void {
    if (this.spelling.startsWith('>')) this.current = { ...this.current, text: '>', end: this.current.start + 1 }
    this.expect('>')
  }

  name(): Token {
    return isName(this.current) ? this.advance() : this.unexpected('a name')
  }

  /** Items up to and including a closing symbol. Silex lets most lists leave out their commas. */
  list<Item>(close: string, read: (index: number) => Item, commas: 'required' | 'optional' = 'required'): Item[] {
    const items: Item[] = []
    while (!this.at(close)) {
      items.push(read(items.length))
      if (!this.take(',') && commas === 'required') break
    }
    if (close === '>') this.closeAngle()
    else this.expect(close)
    return items
  }

  nested<Result>(read: () => Result): Result {
    if (++this.#nesting > MAX_NESTING)
      refuse('too-deep', `Code nests more than ${MAX_NESTING} levels deep`, this.current)
    const result = read()
    this.#nesting--
    return result
  }

  /** From a span to the last token taken. */
  since(start: Span): Span {
    return spanning(start, this.previous)
  }
}
