import { matchAt, type Source, type Span } from '@quoin/core/engine'
import { quote } from '@quoin/serialization'
import { refuse } from '../refusal.js'

/** A string's `text` is what it holds. Every other token's is its spelling. */
export interface Token extends Span {
  readonly kind: 'word' | 'number' | 'string' | 'bytes' | 'symbol' | 'end'
  readonly text: string
}

// A semicolon is white space in Silex.
const BLANK = /[ \t\r\n;]+|\/\/[^\n]*/y
const PATTERNS = [
  ['word', /[A-Za-z_]\w*/y],
  ['number', /\d\w*/y],
  ['symbol', /(?:\*\*|<<|>>)=?|&&|\|\||->|=>|::|\.\.|[-+*/%^&|<>=!]=?|[{}[\]().,:?]/y],
] as const

/** A backslash keeps the character after it as it is: `\n` is the letter n. */
function readString(source: Source, start: number, kind: 'string' | 'bytes'): Token {
  const { text } = source
  const open = kind === 'bytes' ? start + 1 : start
  let end = open + 1
  while (end < text.length && text[end] !== text[open]) end += text[end] === '\\' ? 2 : 1
  if (end >= text.length) refuse('syntax', 'This string is never closed', { source, start, end: open + 1 })
  return {
    kind,
    text: text
      .slice(open + 1, end)
      .replace(/\\(.)/gs, '$1')
      .replace(/\p{Cs}/gu, '\ufffd'),
    source,
    start,
    end: end + 1,
  }
}

function readToken(source: Source, start: number): Token {
  const opening = matchAt(/b?["']/y, source.text, start)
  if (opening) return readString(source, start, opening.length === 2 ? 'bytes' : 'string')
  for (const [kind, pattern] of PATTERNS) {
    const text = matchAt(pattern, source.text, start)
    if (text) return { kind, text, source, start, end: start + text.length }
  }
  const point = source.text.codePointAt(start) ?? 0
  const name = `${quote(String.fromCodePoint(point))} (U+${point.toString(16).toUpperCase().padStart(4, '0')})`
  return refuse('syntax', `${name} may stand only in a string or a comment`, { source, start, end: start + 1 })
}

/** Only a line feed ends a comment, so after a lone carriage return it would hide what an editor shows as code. */
function checkComment(source: Source, start: number, comment: string): void {
  if (!comment.trimEnd().includes('\r')) return
  const message = 'This comment ends in a lone carriage return, which Silex does not take as the end of a line'
  refuse('syntax', message, { source, start, end: start + 2 }, 'Save the file with LF or CRLF line endings')
}

/** The token at or after an offset. */
export function tokenAt(source: Source, offset: number): Token {
  const { text } = source
  let start = offset
  while (start < text.length) {
    if (text.startsWith('/*', start)) {
      const close = text.indexOf('*/', start + 2)
      if (close < 0) refuse('syntax', 'This comment is never closed', { source, start, end: start + 2 })
      start = close + 2
    } else {
      const blank = matchAt(BLANK, text, start)
      if (!blank) return readToken(source, start)
      if (blank.startsWith('//')) checkComment(source, start, blank)
      start += blank.length
    }
  }
  return { kind: 'end', text: '', source, start, end: start }
}

/** The `//` comment that ends on the line above a span. */
export function docsAbove({ source, start }: Span): string | undefined {
  const lines: string[] = []
  for (let line = source.lineAt(start) - 1; line > 0 && lines.length < 200; line--) {
    const comment = /^\s*\/\/+ ?(.*)$/.exec(source.line(line) ?? '')?.[1]
    if (comment === undefined || /^[-=─*]{4}/.test(comment)) break
    lines.unshift(comment)
  }
  return lines.join('\n').trim() || undefined
}
