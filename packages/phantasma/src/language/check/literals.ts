import { fromHex, QuoinError } from '@quoin/serialization'
import {
  contractAddress,
  NULL_ADDRESS,
  parseAddress,
  VM_TYPES,
  vmBool,
  vmBytes,
} from '@quoin/serialization/phantasma/internal'
import { refuse } from '../problems.js'
import type { Expression, LiteralKind, Name } from '../syntax/tree.js'
import type { Typed } from './program.js'
import { resolveAnyType } from './resolve-type.js'
import { type Scope, unknown } from './scope.js'
import { ADDRESS, BOOL, BYTES, HASH, NUMBER, STRING, vmTypeOf } from './types.js'
import { constant, number, restore, text } from './values.js'

type Literal = Pick<Typed, 'type' | 'value'>

/** Wider than any number that the chain stores. */
const MAX_DIGITS = 600

export function addressLiteral(address: string): Literal {
  return { type: ADDRESS, value: restore(ADDRESS, constant(vmBytes(parseAddress(address)))) }
}

function integer(digits: string, span: Name['span']) {
  return digits.length > MAX_DIGITS
    ? refuse('invalid-literal', `A number has at most ${MAX_DIGITS} digits`, span)
    : number(BigInt(digits))
}

const LITERALS: Record<LiteralKind, (literal: Name) => Literal> = {
  number: ({ text: digits, span }) => ({ type: NUMBER, value: integer(digits, span) }),
  decimal: ({ text: digits, span }) => ({
    type: { kind: 'decimal', places: digits.length - digits.indexOf('.') - 1 },
    value: integer(digits.replace('.', ''), span),
  }),
  // A file saved with CRLF gives the same script.
  string: (literal) => ({ type: STRING, value: text(literal.text.slice(1, -1).replaceAll('\r\n', '\n')) }),
  bool: (literal) => ({ type: BOOL, value: constant(vmBool(literal.text === 'true')) }),
  bytes: (literal) => ({ type: BYTES, value: constant(vmBytes(fromHex(literal.text))) }),
  address: (literal) => addressLiteral(/^@null$/i.test(literal.text) ? NULL_ADDRESS : literal.text.slice(1)),
  hash({ text: digits, span }) {
    const bytes = fromHex(digits.slice(1)).reverse()
    if (bytes.length !== 32) refuse('invalid-literal', `A hash is 32 bytes, not ${bytes.length}`, span)
    return { type: HASH, value: restore(HASH, constant(vmBytes(bytes))) }
  },
}

export function checkLiteral(kind: LiteralKind, literal: Name): Typed {
  try {
    return { ...LITERALS[kind](literal), span: literal.span }
  } catch (error) {
    if (!(error instanceof QuoinError)) throw error
    return refuse('invalid-literal', error.message, literal.span)
  }
}

export function checkMacro({ module, variables }: Scope, macro: Extract<Expression, { kind: 'macro' }>): Literal {
  const { file, kind, owner } = module
  if (macro.text === 'THIS_ADDRESS') return addressLiteral(contractAddress(owner))
  if (macro.text === 'THIS_SYMBOL') {
    if (kind !== 'token' && kind !== 'nft') refuse('unknown-name', '$THIS_SYMBOL is known only in a token', macro.span)
    return { type: STRING, value: text(owner) }
  }
  if (macro.text !== 'TYPE_OF') return file.macros.get(macro.text) ?? unknown('macro', macro, file.macros.keys())
  const name = macro.argument ?? refuse('wrong-arguments', '$TYPE_OF takes a type or a variable', macro.span)
  const named = variables.get(name.text) ?? module.globals.get(name.text)
  const isStruct = name.text === 'struct' || name.text === 'array'
  const type = isStruct ? 'Struct' : vmTypeOf(named?.type ?? resolveAnyType(file, { ...name, args: [] }))
  return { type: { kind: 'type' }, value: constant({ type: 'Enum', value: VM_TYPES.indexOf(type) }) }
}
