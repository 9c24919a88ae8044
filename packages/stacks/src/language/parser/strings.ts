import { asciiValue, type ClarityValue, MAX_VALUE_SIZE, utf8Value } from '@quoin/serialization/clarity/internal'
import { fail } from '../problems.js'
import type { Located } from '../syntax.js'

const ESCAPES: Readonly<Record<string, string>> = { '\\': '\\', '"': '"', n: '\n', t: '\t', r: '\r', 0: '\0' }
const ESCAPE = /\\(?:u\{([\da-fA-F]+)\}|(.?))/g
const UNICODE_ESCAPE = /\\u\{([\da-fA-F]+)\}/g

/** Where the string whose text starts at `from` has its closing quote, or -1 if its line has none. */
export function closingQuote(text: string, from: number, oldParser: boolean): number {
  let lastEscapedQuote = -1
  for (let index = from; index < text.length; index++) {
    const character = text[index]
    if (character === '"') return index
    if (character === '\n' || (oldParser && character === '\t')) break
    if (character !== '\\') continue
    // The old parser saw only `\"` as an escape at this stage, and fell back on the last one to end the string.
    if (!oldParser && text[index + 1] !== '\n') index++
    else if (text[index + 1] === '"') lastEscapedQuote = ++index
  }
  return lastEscapedQuote
}

function codePoint(digits: string, at: Located): string {
  const code = Number.parseInt(digits, 16)
  if (code > 0x10ffff || (code >= 0xd800 && code <= 0xdfff)) {
    fail('invalid-literal', at, `\\u{${digits.slice(0, 12)}} is not a Unicode character`)
  }
  return String.fromCodePoint(code)
}

function unescaped(body: string, at: Located, unicode: boolean, oldParser: boolean): string {
  const text = body.replace(ESCAPE, (whole: string, digits: string | undefined, letter = '') => {
    if (unicode && oldParser && whole.startsWith('\\u')) return whole
    if (unicode && digits !== undefined) return codePoint(digits, at)
    const hint = whole.startsWith('\\u') ? 'A Unicode escape is written u"\\u{1F600}"' : undefined
    return (
      ESCAPES[letter] ?? fail('invalid-literal', at, `This string cannot hold the escape ${whole.slice(0, 2)}`, hint)
    )
  })
  // The old parser read Unicode escapes in a second pass, so that `\\u{41}` was one too.
  return unicode && oldParser ? text.replace(UNICODE_ESCAPE, (_, digits: string) => codePoint(digits, at)) : text
}

/** The value of a string literal, given what stands between its quotes. */
export function readString(body: string, at: Located, unicode: boolean, oldParser: boolean): ClarityValue {
  const text = body.includes('\\') ? unescaped(body, at, unicode, oldParser) : body
  const limit = unicode ? MAX_VALUE_SIZE / 4 : MAX_VALUE_SIZE
  if (text.length > limit && [...text].length > limit) {
    fail('invalid-literal', at, `This kind of string holds at most ${limit} characters`)
  }
  if (unicode) return utf8Value(text)
  if (text.includes('\0')) fail('invalid-literal', at, 'An ASCII string cannot hold \\0')
  return asciiValue(text)
}
