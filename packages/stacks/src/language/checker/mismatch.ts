import { type ClarityType, formatType } from '@quoin/serialization/clarity/internal'
import { fail } from '../problems.js'
import type { Located } from '../syntax.js'

const SHOWN_LENGTH = 200

/** A type as a message shows it. */
export function show(type: ClarityType): string {
  const text = formatType(type)
  return `\`${text.length > SHOWN_LENGTH ? `${text.slice(0, SHOWN_LENGTH)}…` : text}\``
}

const listed = (names: readonly string[]) => names.map((name) => `\`${name}\``).join(', ')

/** The usual way out of a mismatch between these two types, if there is one. */
export function remedy(expected: ClarityType, actual: ClarityType): string | undefined {
  if (expected.kind === 'uint' && actual.kind === 'int') return 'A uint is written `u1`; `to-uint` converts an int'
  if (expected.kind === 'int' && actual.kind === 'uint') return 'An int is written `1`; `to-int` converts a uint'
  if (expected.kind === 'utf8' && actual.kind === 'ascii') return 'A UTF-8 string is written `u"text"`'
  if (expected.kind === 'principal' && actual.kind === 'trait') return '`contract-of` gives the principal of a trait'
  if (expected.kind === 'tuple' && actual.kind === 'tuple') {
    const missing = expected.names.filter((name) => !actual.names.includes(name))
    const extra = actual.names.filter((name) => !expected.names.includes(name))
    const notes = [missing.length > 0 && `Missing: ${listed(missing)}`, extra.length > 0 && `Extra: ${listed(extra)}`]
    return notes.filter(Boolean).join('. ') || undefined
  }
  if (expected.kind === actual.kind) {
    const isLonger = 'length' in expected && 'length' in actual && actual.length > expected.length
    return isLonger ? '`as-max-len?` narrows a sequence' : undefined
  }
  if (actual.kind === 'response') return 'Unwrap the response with `try!`, `unwrap!` or `match`'
  return actual.kind === 'optional' ? 'Unwrap the optional with `default-to`, `unwrap!` or `match`' : undefined
}

/** `expected` is a type, or words that complete "Expected …". */
export function mismatch(at: Located, expected: ClarityType | string, actual: ClarityType): never {
  if (typeof expected === 'string') return fail('type-mismatch', at, `Expected ${expected}, found ${show(actual)}`)
  return fail('type-mismatch', at, `Expected ${show(expected)}, found ${show(actual)}`, remedy(expected, actual))
}
