import { quote } from '../errors.js'
import { Cl } from './checked.js'
import { ClarityError } from './errors.js'
import { type Scanner, scan } from './scanner.js'
import type { ClarityValue } from './values.js'

const ESCAPES: Readonly<Record<string, string>> = { n: '\n', t: '\t', r: '\r', 0: '\0', '"': '"', '\\': '\\' }

function unescaped(body: string): string {
  return body.replace(/\\(?:u\{([\da-fA-F]{1,6})\}|(.))/gs, (sequence, hex: string | undefined, letter: string) => {
    const code = Number.parseInt(hex ?? '', 16)
    const isCharacter = code <= 0x10ffff && (code < 0xd800 || code > 0xdfff)
    const character = isCharacter ? String.fromCodePoint(code) : ESCAPES[letter]
    if (character === undefined)
      throw new ClarityError('INVALID_SYNTAX', `${quote(sequence)} is not an escape of Clarity's`)
    return character
  })
}

const LITERALS: readonly (readonly [RegExp, (token: string) => ClarityValue])[] = [
  [/^-?\d{1,64}$/, (token) => Cl.int(BigInt(token))],
  [/^u\d{1,64}$/, (token) => Cl.uint(BigInt(token.slice(1)))],
  [/^(?:true|false)$/, (token) => Cl.bool(token === 'true')],
  [/^none$/, Cl.none],
  [/^0x/, Cl.buffer],
  [/^'/, (token) => Cl.principal(token.slice(1))],
  [/^"/, (token) => Cl.ascii(unescaped(token.slice(1, -1)))],
  [/^u"/, (token) => Cl.utf8(unescaped(token.slice(2, -1)))],
]

const readInner = (scanner: Scanner): ClarityValue => scanner.inner(readLiteral)()

const FORMS: Readonly<Record<string, (scanner: Scanner) => ClarityValue>> = {
  some: (scanner) => Cl.some(readInner(scanner)),
  ok: (scanner) => Cl.ok(readInner(scanner)),
  err: (scanner) => Cl.err(readInner(scanner)),
  tuple: (scanner) => Cl.tuple(scanner.pairs(scanner.inner(readLiteral))),
  list(scanner) {
    const items: ClarityValue[] = []
    while (scanner.next !== ')') items.push(readInner(scanner))
    return Cl.list(items)
  },
}

function readLiteral(scanner: Scanner): ClarityValue {
  if (scanner.accept('(')) return scanner.form(FORMS)
  if (scanner.accept('{')) return Cl.tuple(scanner.braces(scanner.inner(readLiteral)))
  const literal = LITERALS.find(([pattern]) => pattern.test(scanner.next))
  if (!literal) throw scanner.expected('a value')
  return literal[1](scanner.take())
}

/**
 * Reads a Clarity literal. Nothing is evaluated, and a contract goes by its full id.
 *
 * @example
 * parseValue('(some { id: u1, tags: (list "a" "b") })')
 */
export function parseValue(text: string): ClarityValue {
  return scan(text, readLiteral)
}
