import { refuse } from '@quoin/core/engine'
import { hex } from '@scure/base'
import { checkBigInteger, parseDecimal } from '../../vm/numbers.js'
import type { Token } from './tokens.js'
import type { NodeOf } from './tree.js'

type Literal = Pick<NodeOf<'literal'>, 'type' | 'value'>

const MAX_NUMBER_LENGTH = 1000
const ESCAPES: Readonly<Record<string, string>> = {
  b: '\b',
  t: '\t',
  n: '\n',
  f: '\f',
  r: '\r',
  '"': '"',
  "'": "'",
  '\\': '\\',
}

function number(token: Token): Literal {
  const { text } = token
  if (text.length > MAX_NUMBER_LENGTH)
    refuse('number-range', `A number has at most ${MAX_NUMBER_LENGTH} characters`, token)
  const [, digits, big] = /^(\d+|0x[\da-fA-F]+)(L?)$/.exec(text) ?? []
  if (digits === undefined) {
    return {
      type: 'decimal',
      value: parseDecimal(text) ?? refuse('number-range', 'The number is malformed or out of range', token),
    }
  }
  const value = BigInt(digits)
  if (big) return { type: 'big_integer', value: checkBigInteger(value) }
  if (value >= 2n ** 63n)
    refuse('number-range', 'The number does not fit an integer', token, 'End it with L for a big_integer')
  return { type: 'integer', value }
}

function text(token: Token): Literal {
  const value = token.text
    .slice(1, -1)
    .replace(/\\(u[\da-fA-F]{4}|.)|[^\t -\uffff]/gs, (_, code: string | undefined) => {
      if (code?.length === 5) return String.fromCharCode(Number.parseInt(code.slice(1), 16))
      return ESCAPES[code ?? ''] ?? refuse('syntax', 'The text holds an unknown escape or a control character', token)
    })
  return { type: 'text', value }
}

function bytes(token: Token): Literal {
  const digits = token.text.slice(2, -1)
  if (digits.length % 2 || /[^\da-f]/i.test(digits)) refuse('syntax', 'Bytes are written as pairs of hex digits', token)
  return { type: 'byte_array', value: hex.decode(digits) }
}

/** What a token stands for, if it is a literal. */
export function literalOf(token: Token): Literal | undefined {
  if (token.kind === 'number') return number(token)
  if (token.kind === 'text') return text(token)
  if (token.kind === 'bytes') return bytes(token)
  if (token.text === 'null') return { type: 'null', value: null }
  return token.text === 'true' || token.text === 'false' ? { type: 'boolean', value: token.text === 'true' } : undefined
}
