// The tokens of the part of Kotlin in which the reference's tests are written.

/** Raised for Kotlin that is not read. The test in which it stands ends there. */
export class Unread extends Error {}

export interface Token {
  readonly kind: 'name' | 'number' | 'string' | 'symbol' | 'end'
  readonly text: string
  /** Its column, if it is the first on its line. */
  readonly indent: number | undefined
  /** A string's plain pieces and templates. */
  readonly parts: readonly (string | Token[])[]
}

const SPACE = /(?:\s|\/\/.*|\/\*[\s\S]*?\*\/)*/y
const TOKEN =
  /([A-Za-z_]\w*|`[^`]*`)|(0x[\da-fA-F]+L?|\d[\d_]*L?)|'(\\u....|\\.|.)'|->|::|\.\.|[=!<>+-]=|&&|\|\||\?[.:]|!!|./y
const ESCAPES: Readonly<Record<string, string>> = { n: '\n', t: '\t', r: '\r', b: '\b' }
const END: Token = { kind: 'end', text: '', indent: 0, parts: [] }

const unescaped = (piece: string): string =>
  piece.replace(/^\\(u....|.)$/, (_, code: string) =>
    code.length === 5 ? String.fromCharCode(Number.parseInt(code.slice(1), 16)) : (ESCAPES[code] ?? code),
  )

class Scanner {
  readonly #text: string
  #at = 0

  constructor(text: string) {
    this.#text = text
  }

  #take(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = this.#at
    const match = pattern.exec(this.#text)
    if (match) this.#at = pattern.lastIndex
    return match
  }

  #string(raw: boolean): Token['parts'] {
    const parts: (string | Token[])[] = []
    while (this.#at < this.#text.length && !this.#take(raw ? /"""(?!")/y : /"/y)) {
      const name = this.#take(/\$([A-Za-z_]\w*)/y)?.[1]
      if (name) parts.push(new Scanner(name).tokens())
      else if (this.#take(/\$\{/y)) parts.push(this.tokens())
      else parts.push(unescaped(this.#take(raw ? /[^"$\\]+|[\s\S]/y : /[^"$\\]+|\\u....|\\.|[\s\S]/y)?.[0] ?? ''))
    }
    return parts
  }

  /** Up to the end, or to the brace that closes a template. */
  tokens(): Token[] {
    const tokens: Token[] = []
    for (let depth = 0; ; ) {
      const lines = this.#take(SPACE)?.[0].split('\n') ?? []
      const indent = lines.length > 1 ? lines.at(-1)?.length : undefined
      const quotes = this.#take(/"""|"/y)?.[0]
      const [text = '', name, number, character] = quotes ? [quotes] : (this.#take(TOKEN) ?? [])
      depth += Number(text === '{') - Number(text === '}')
      if (text === '' || depth < 0) return tokens
      const parts = quotes ? this.#string(quotes.length === 3) : character ? [unescaped(character)] : []
      const kind = name ? 'name' : number ? 'number' : quotes || character ? 'string' : 'symbol'
      tokens.push({ kind, text, indent, parts })
    }
  }
}

export const tokenize = (text: string): Token[] => new Scanner(text).tokens()

/** A place in some tokens. */
export class Cursor {
  readonly #tokens: readonly Token[]
  position = 0

  constructor(tokens: readonly Token[]) {
    this.#tokens = tokens
  }

  peek(ahead = 0): Token {
    return this.#tokens[this.position + ahead] ?? END
  }

  next(): Token {
    if (this.peek() === END) throw new Unread('the end of a file')
    this.position++
    return this.peek(-1)
  }

  at(text: string, ahead = 0): boolean {
    return this.peek(ahead).text === text
  }

  accept(text: string): boolean {
    return this.at(text) && Boolean(this.next())
  }

  expect(text: string): void {
    if (!this.accept(text)) throw new Unread(`the syntax ${this.peek().text}`)
  }

  /** Whether the next token goes on with the line. */
  get continues(): boolean {
    return this.peek().indent === undefined
  }

  list<T>(close: string, item: () => T): T[] {
    const items: T[] = []
    while (!this.accept(close)) {
      items.push(item())
      if (!this.at(close)) this.expect(',')
    }
    return items
  }

  /** What `read` gives, or `undefined` with no token taken if it cannot read them. */
  attempt<T>(read: () => T): T | undefined {
    const { position } = this
    try {
      return read()
    } catch (error) {
      if (!(error instanceof Unread)) throw error
      this.position = position
      return undefined
    }
  }
}
