// Every piece of users' text enters generated code through this file.
import { printable } from '@quoin/serialization'

/** Control characters, halves of surrogate pairs, and characters that are invisible or reorder text. */
const UNSEEN = /[\p{Cc}\p{Cs}\p{Cf}\u2028\u2029]/gu
const SHORT_ESCAPES = new Map([
  ['\n', '\\n'],
  ['\r', '\\r'],
  ['\t', '\\t'],
])

function escapeCharacter(character: string): string {
  return SHORT_ESCAPES.get(character) ?? `\\u{${character.codePointAt(0)?.toString(16)}}`
}

export function stringLiteral(text: string): string {
  return `'${text.replace(/['\\]/g, '\\$&').replace(UNSEEN, escapeCharacter)}'`
}

/** A literal that keeps its lines. A carriage return is escaped, because JavaScript would read it as a line feed. */
export function templateLiteral(text: string): string {
  const keepLayout = (character: string): string =>
    '\n\t'.includes(character) ? character : escapeCharacter(character)
  return `\`${text.replace(/[`\\]|\$(?=\{)/g, '\\$&').replace(UNSEEN, keepLayout)}\``
}

function isIdentifier(text: string): boolean {
  return /^[A-Za-z_$][\w$]*$/.test(text)
}

export function propertyKey(name: string): string {
  // Any other spelling of this key sets an object's prototype.
  if (name === '__proto__') return "['__proto__']"
  return isIdentifier(name) ? name : stringLiteral(name)
}

/** An `@` that starts no ordinary documentation tag could be a directive to the compiler or a bundler. */
const DIRECTIVE = /@(?!(?:param|returns?|deprecated|see|example)\b)/g

/** The lines of a TSDoc comment. */
export function docComment(text: string): string[] {
  const lines = printable(
    text
      .trim()
      .replace(/\r\n?/g, '\n')
      .replace(/\p{Cs}/gu, '\ufffd'),
  )
    .replaceAll('*/', '*\\/')
    .replace(DIRECTIVE, '\\@')
    .split('\n')
    .map((line) => line.trimEnd())
  if (lines.length === 1) return [`/** ${lines[0]} */`]
  return ['/**', ...lines.map((line) => ` * ${line}`.trimEnd()), ' */']
}
