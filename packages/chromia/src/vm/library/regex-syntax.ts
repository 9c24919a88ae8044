import { quote, unsupported } from '@quoin/serialization'
import { fail } from '../values.js'

/** A regular expression of the JVM. An `atom` is one character or an anchor, which JavaScript tests at a place. */
export type Pattern =
  | { readonly kind: 'atom'; readonly test: RegExp }
  | { readonly kind: 'sequence' | 'choice'; readonly parts: readonly Pattern[] }
  | { readonly kind: 'group'; readonly index: number; readonly inner: Pattern }
  | { readonly kind: 'reference'; readonly index: number; readonly ignoreCase: boolean }
  | { readonly kind: 'atomic'; readonly inner: Pattern }
  | { readonly kind: 'look'; readonly behind: boolean; readonly wanted: boolean; readonly inner: Pattern }
  | Repetition

export interface Repetition {
  readonly kind: 'repeat'
  readonly inner: Pattern
  readonly min: number
  readonly max: number
  readonly lazy: boolean
}

export interface Regex {
  readonly pattern: Pattern
  /** Of each group, the whole match first. */
  readonly names: readonly (string | undefined)[]
}

/** JavaScript's pattern for exactly this text. */
export const literal = (text: string): string =>
  Array.from(text, (character) => `\\u{${character.codePointAt(0)?.toString(16)}}`).join('')

const SPACE = '\\t-\\r '
/** The JVM's classes that JavaScript lacks or reads more widely, as the inside of a bracket. */
const CLASSES: Readonly<Record<string, string>> = {
  s: SPACE,
  h: '\\t\\p{Zs}\\u180e',
  v: '\\n-\\r\\x85\\u2028\\u2029',
  'p{Space}': SPACE,
  'p{Blank}': ' \\t',
  'p{Lower}': 'a-z',
  'p{Upper}': 'A-Z',
  'p{Alpha}': 'a-zA-Z',
  'p{Digit}': '0-9',
  'p{Alnum}': 'a-zA-Z0-9',
  'p{XDigit}': '0-9a-fA-F',
  'p{Punct}': '!-\\/:-@\\[-`\\{-~',
  'p{Graph}': '!-~',
  'p{Print}': ' -~',
  'p{Cntrl}': '\\0-\\x1f\\x7f',
}
const END = '(?![^])'
const BEFORE_LAST_BREAK = `(?=(?:\\r\\n|[\\n\\r\\x85\\u2028\\u2029])?${END})`
const ANCHORS: Readonly<Record<string, string>> = { A: '(?<![^])', z: END, Z: BEFORE_LAST_BREAK }
const ESCAPE = /\\(Q.*?(?:\\E|$)|[pP]\{\w+\}|u[\da-fA-F]{4}|x[\da-fA-F]{2}|c.|.)/suy
const BOUNDS: Readonly<Record<string, readonly number[]>> = { '*': [0], '+': [1], '?': [0, 1] }

function translateEscape(name: string, inClass: boolean): string {
  if (name.startsWith('Q')) return literal(name.slice(1).replace(/\\E$/, ''))
  if (!/^[a-z0-9]/i.test(name)) return literal(name)
  const own = CLASSES[name]
  if (own) return inClass ? own : `[${own}]`
  const opposite = CLASSES[name.charAt(0).toLowerCase() + name.slice(1)]
  return opposite && !inClass ? `[^${opposite}]` : (ANCHORS[name] ?? `\\${name}`)
}

class Reader {
  readonly names: (string | undefined)[] = [undefined]
  readonly #text: string
  #at = 0
  #flags = ''

  constructor(text: string) {
    this.#text = text
  }

  #take(token: RegExp): RegExpExecArray | undefined {
    token.lastIndex = this.#at
    const match = token.exec(this.#text) ?? undefined
    this.#at += match?.[0].length ?? 0
    return match
  }

  #invalid(): never {
    return fail(`Invalid regular expression: ${this.#text}`)
  }

  #unsupported(token: string): never {
    throw unsupported(`${quote(token)} in the regular expression ${quote(this.#text)}`)
  }

  #atom(source: string): Pattern {
    try {
      return { kind: 'atom', test: new RegExp(source, `${this.#flags}uy`) }
    } catch {
      return this.#invalid()
    }
  }

  /** After `[`. A dash next to a class such as `\w`, and a bracket at the start, stand for themselves. */
  #bracket(): Pattern {
    let source = `[${this.#take(/\^?/y)?.[0]}${this.#take(/\]/y) ? '\\]' : ''}`
    while (!this.#take(/\]/y)) {
      const name = this.#take(ESCAPE)?.[1]
      const [token] = name ? [name] : (this.#take(/&&|./suy) ?? this.#invalid())
      if (!name && (token === '[' || token === '&&')) this.#unsupported(token)
      source += name ? translateEscape(name, true) : token
      if (/^[dswp]/i.test(name ?? '') && this.#take(/-/y)) source += '\\-'
    }
    return this.#atom(`${source}]`)
  }

  /** After `(`. Flags last to the end of the group in which they are set. */
  #group(): Pattern {
    const outer = this.#flags
    const [, on = '', off = '', end] = this.#take(/\?([a-zA-Z]*)(?:-([a-zA-Z]*))?([:)])/y) ?? []
    if (/[^imsu]/.test(on + off)) this.#unsupported(`(?${on}`)
    this.#flags = [...'ims'].filter((flag) => (outer + on).includes(flag) && !off.includes(flag)).join('')
    if (end === ')') return { kind: 'sequence', parts: [] }
    const [, mark, name] = end ? [] : (this.#take(/\?(?:(<?[=!]|>)|<([a-zA-Z][a-zA-Z\d]*)>)/y) ?? [])
    if (name && this.names.includes(name)) this.#invalid()
    const index = end || mark ? undefined : this.names.push(name) - 1
    const inner = this.#choice()
    if (!this.#take(/\)/y)) this.#invalid()
    this.#flags = outer
    if (mark === '>') return { kind: 'atomic', inner }
    if (mark) return { kind: 'look', behind: mark.length === 2, wanted: mark.endsWith('='), inner }
    return index === undefined ? inner : { kind: 'group', index, inner }
  }

  #item(): Pattern {
    if (this.#take(/\(/y)) return this.#group()
    if (this.#take(/\[/y)) return this.#bracket()
    const [, digit, name] = this.#take(/\\(?:([1-9])|k<(\w+)>)/y) ?? []
    const index = name ? this.names.indexOf(name) : Number(digit ?? 0)
    if (index !== 0)
      return index < 0 ? this.#invalid() : { kind: 'reference', index, ignoreCase: this.#flags.includes('i') }
    const escaped = this.#take(ESCAPE)?.[1]
    if (escaped) return this.#atom(translateEscape(escaped, false))
    const [character] = this.#take(/[^*+?{\\]/uy) ?? this.#invalid()
    if (character === '.') return this.#atom(this.#flags.includes('s') ? '.' : '[^\\n\\r\\x85\\u2028\\u2029]')
    if (character === '$' && !this.#flags.includes('m')) return this.#atom(BEFORE_LAST_BREAK)
    return this.#atom(character === '^' || character === '$' ? character : literal(character))
  }

  #repeated(): Pattern {
    const inner = this.#item()
    const [, sign, low, comma, high, mode] = this.#take(/(?:([*+?])|\{(\d+)(?:(,)(\d*))?\})([?+]?)/y) ?? []
    if (mode === undefined) return inner
    const written = comma && !high ? [low] : [low, high ?? low]
    const [min = 0, max = Number.POSITIVE_INFINITY] = BOUNDS[sign ?? ''] ?? written.map(Number)
    if (min > max) this.#invalid()
    const repetition: Repetition = { kind: 'repeat', inner, min, max, lazy: mode === '?' }
    return mode === '+' ? { kind: 'atomic', inner: repetition } : repetition
  }

  #choice(): Pattern {
    const choices: Pattern[] = []
    do {
      const parts: Pattern[] = []
      while (!this.#take(/(?=[|)]|$)/y)) parts.push(this.#repeated())
      choices.push({ kind: 'sequence', parts })
    } while (this.#take(/\|/y))
    return { kind: 'choice', parts: choices }
  }

  whole(): Pattern {
    const pattern = this.#choice()
    return this.#at === this.#text.length ? pattern : this.#invalid()
  }
}

export function parseRegex(text: string): Regex {
  const reader = new Reader(text)
  return { pattern: reader.whole(), names: reader.names }
}
