import { fromHex, quote } from '@quoin/serialization'
import {
  bufferValue,
  ClarityError,
  type ClarityValue,
  intValue,
  isClarityName,
  isContractName,
  MAX_INT,
  MAX_UINT,
  MAX_VALUE_SIZE,
  MIN_INT,
  parsePrincipal,
  principalValue,
  uintValue,
} from '@quoin/serialization/clarity/internal'
import { fail } from '../problems.js'
import type { Expression, Located } from '../syntax.js'

const MAX_CONTRACT_NAME = 40
const MAX_DIGITS = 39

const NUMBER_START = /^[u-]?\d/
const NAME_START = /^(?!u\d)[a-zA-Z]/
const INTEGER = /^(u|-?)(\d+)$/
const BUFFER = /^0x[\da-fA-F]*$/
const TRAIT_REFERENCE = /^<([a-zA-Z][\w-]{0,127})>$/
const ADDRESS = /^[\dA-HJKMNP-TV-Z]+$/
const OLD_TRAIT_NAME = /^[a-zA-Z\d-]+$/

/** What reading a word depends on. */
export interface WordRules {
  /** The address that `.name` is short for. */
  readonly deployer: string
  /** Before epoch 2.1 the chain had another parser, which is stricter in places. */
  readonly oldParser: boolean
}

function integer(word: string, at: Located): ClarityValue {
  const [, sign, padded = ''] = INTEGER.exec(word) ?? fail('invalid-literal', at, `${quote(word)} is not a number`)
  const digits = padded.replace(/^0+/, '')
  const magnitude = digits.length <= MAX_DIGITS ? BigInt(digits) : MAX_UINT + 1n
  if (sign === 'u') {
    return magnitude <= MAX_UINT ? uintValue(magnitude) : fail('invalid-literal', at, 'A uint is at most 2^128 - 1')
  }
  const value = sign === '-' ? -magnitude : magnitude
  if (value < MIN_INT || value > MAX_INT) fail('invalid-literal', at, 'An int lies between -2^127 and 2^127 - 1')
  return intValue(value)
}

function buffer(word: string, at: Located): ClarityValue {
  if (word.length > 2 + 2 * MAX_VALUE_SIZE)
    fail('invalid-literal', at, `A buffer holds at most ${MAX_VALUE_SIZE} bytes`)
  if (!BUFFER.test(word) || word.length % 2 === 1)
    fail('invalid-literal', at, 'A buffer is `0x` and an even number of hexadecimal digits')
  return bufferValue(fromHex(word))
}

function address(text: string, at: Located): string {
  if (text === 'true' || text === 'false' || text === 'null') {
    fail('invalid-literal', at, `\`'${text}\` is an outdated spelling`, `Use \`${text === 'null' ? 'none' : text}\``)
  }
  if (!ADDRESS.test(text)) {
    fail(
      'invalid-literal',
      at,
      `${quote(text)} is not an address: it takes digits and capitals other than I, L, O and U`,
    )
  }
  try {
    return parsePrincipal(text)
  } catch (error) {
    if (error instanceof ClarityError) fail('invalid-literal', at, error.message)
    throw error
  }
}

/** `'ADDRESS`, `'ADDRESS.contract` or `.contract`, the last two with an optional `.trait`. */
function principal(word: string, at: Located, rules: WordRules): Expression {
  const { start, end } = at
  const [owner = '', name, trait, ...rest] = word.split('.')
  const issuer = owner === '' ? rules.deployer : address(owner.slice(1), at)
  if (name === undefined) return { kind: 'literal', start, end, value: principalValue(issuer) }
  if (!isContractName(name) || !(rules.oldParser || NAME_START.test(name))) {
    const rule = 'it takes a letter, then letters, digits, - and _, and cannot start like a uint'
    fail('invalid-name', at, `${quote(name)} cannot name a contract in source: ${rule}`)
  }
  if (name.length > MAX_CONTRACT_NAME) {
    fail(
      'invalid-name',
      at,
      `A contract's name has at most ${MAX_CONTRACT_NAME} characters, and this has ${name.length}`,
    )
  }
  const contract = `${issuer}.${name}`
  if (trait === undefined) return { kind: 'literal', start, end, value: principalValue(contract) }
  const spellable = rules.oldParser ? OLD_TRAIT_NAME.test(trait) : NAME_START.test(trait)
  if (!spellable || !isClarityName(trait) || rest.length > 0) {
    fail('invalid-name', at, `${quote([trait, ...rest].join('.'))} cannot name a trait`)
  }
  return { kind: 'trait-name', start, end, contract, name: trait }
}

/** Reads a run of characters between separators that is not an ordinary name. */
export function readWord(word: string, at: Located, rules: WordRules): Expression {
  const { start, end } = at
  if (word.startsWith("'") || word.startsWith('.')) return principal(word, at, rules)
  if (word.startsWith('0x')) return { kind: 'literal', start, end, value: buffer(word, at) }
  if (NUMBER_START.test(word)) return { kind: 'literal', start, end, value: integer(word, at) }
  const alias = TRAIT_REFERENCE.exec(word)?.[1]
  if (alias !== undefined) return { kind: 'trait-reference', start, end, alias }
  if (word === '=' && !rules.oldParser) fail('invalid-name', at, 'There is no `=`', 'Use `is-eq`')
  if (isClarityName(word)) return { kind: 'atom', start, end, name: word }
  const rule = 'a name is a letter, then letters, digits and -_!?+<>=/*, 128 characters at most'
  return fail('invalid-name', at, `${quote(word)} is not a name or a literal: ${rule}`)
}
