import { matchAt, type Source, type Span } from '@quoin/core/engine'
import { quote } from '@quoin/serialization'
import { refuse } from '../problems.js'
import type { LiteralKind, Name } from './tree.js'

export interface Token extends Name {
  readonly kind: LiteralKind | 'name' | 'macro' | 'symbol' | 'asm' | 'end'
  /** The `//` comment on the lines just above. */
  readonly docs: string | undefined
}

/** Blocks, expressions and types nest at most this deep. */
export const MAX_NESTING = 100

const GAP = /\s+|\/\/[^\r\n]*|\/\*.*?\*\//sy
const RULES: readonly (readonly [Token['kind'], RegExp])[] = [
  ['string', /"[^"]*"/y],
  ['bytes', /0x\w*/y],
  ['decimal', /\d+\.\d+/y],
  ['number', /\d+\b/y],
  ['address', /@\w+/y],
  ['hash', /#\w+/y],
  ['macro', /\$\w+/y],
  ['bool', /(true|false)\b/y],
  ['name', /[\p{L}_][\p{L}\w]*/uy],
  ['symbol', /\+\+|--|&&|\|\||<<|:=|[-+*/%=!<]=|[-+*%=!<>^;:,.(){}[\]]|\/(?!\*)/y],
]
const ASM = /[^}]*/y

/** Reads tokens on demand. `>` always stands alone, since it also closes a type. */
export class Tokens {
  readonly source: Source
  next: Token
  /** Where the last token that was taken ends. */
  #end = 0
  #depth = 0

  constructor(source: Source) {
    this.source = source
    this.next = this.#scan(0)
  }

  #scan(from: number): Token {
    const { source } = this
    const { text } = source
    let start = from
    let comments: string[] = []
    let ownLine = from === 0
    for (let gap = matchAt(GAP, text, start); gap; gap = matchAt(GAP, text, start)) {
      if (gap.startsWith('//') && ownLine) comments.push(gap.replace(/^\/+ ?/, '').trimEnd())
      else if (gap.indexOf('\n') !== gap.lastIndexOf('\n')) comments = []
      ownLine ||= gap.includes('\n')
      start += gap.length
    }
    const token = (kind: Token['kind'], found: string): Token => {
      return {
        kind,
        text: found,
        span: { source, start, end: start + found.length },
        docs: comments.join('\n') || undefined,
      }
    }
    if (start === text.length) return token('end', '')
    for (const [kind, pattern] of RULES) {
      const found = matchAt(pattern, text, start)
      if (found) return token(kind, found)
    }
    const { span, text: stray } = token('symbol', String.fromCodePoint(text.codePointAt(start) ?? 0))
    const open = { '"': 'string', '/': 'comment' }[stray]
    return refuse('syntax', open ? `This ${open} is never closed` : `Unexpected character ${quote(stray)}`, span)
  }

  take(): Token {
    const token = this.next
    this.#end = token.span.end
    this.next = this.#scan(this.#end)
    return token
  }

  at(...texts: readonly string[]): boolean {
    return texts.includes(this.next.text)
  }

  accept(text: string): boolean {
    return this.next.text === text && this.take() !== undefined
  }

  unexpected(expected: string): never {
    const { text, span } = this.next
    const today = { ':=': '=', and: '&&', or: '||' }[text]
    if (typeof today === 'string')
      refuse('outdated', `The operator ${text} is no longer in TOMB`, span, `Write ${today}`)
    return refuse('syntax', `Expected ${expected}, found ${text ? quote(text) : 'the end of the file'}`, span)
  }

  expect(text: string): void {
    if (!this.accept(text)) this.unexpected(quote(text))
  }

  name(): Token {
    return this.next.kind === 'name' ? this.take() : this.unexpected('a name')
  }

  /** Items between two brackets, apart by commas. */
  list<T>(open: string, close: string, item: () => T): T[] {
    const items: T[] = []
    this.expect(open)
    while (!this.accept(close)) {
      if (items.length > 0) this.expect(',')
      items.push(this.nested(item))
    }
    return items
  }

  /** The text between braces, which is not TOMB. */
  asm(): Span {
    if (!this.at('{')) this.unexpected('"{"')
    const start = this.next.span.end
    const end = start + (matchAt(ASM, this.source.text, start)?.length ?? 0)
    this.next = this.#scan(end)
    this.expect('}')
    return { source: this.source, start, end }
  }

  /** Whether the text from the next token on matches a sticky pattern. */
  sees(pattern: RegExp): string | undefined {
    return matchAt(pattern, this.source.text, this.next.span.start)
  }

  /** From a place to the end of the last token that was taken. */
  from({ start }: Span): Span {
    return { source: this.source, start, end: this.#end }
  }

  nested<T>(parse: () => T): T {
    if (++this.#depth > MAX_NESTING)
      refuse('too-deep', `The source nests more than ${MAX_NESTING} deep`, this.next.span)
    const result = parse()
    this.#depth--
    return result
  }
}
