import { fromHex } from '@quoin/serialization'
import { isOpaqueName } from '@quoin/serialization/silex/internal'
import { MAX } from '../../release/integers.js'
import { OPAQUE_CONSTANTS } from '../../release/natives.js'
import { didYouMean, refuse } from '../refusal.js'
import { isName } from '../syntax/cursor.js'
import type { Token } from '../syntax/lexer.js'
import { readNamedType } from '../syntax/type-syntax.js'
import type { Expression } from '../tree.js'
import { innerOf, isIntKind, showType, type Type } from '../types/model.js'
import { pointerTo, readCall } from './calls.js'
import { readArray, readMap, readParenthesised, readStruct, readVariant } from './composites.js'
import { primitive } from './constants.js'
import type { Context } from './context.js'
import { rangeOf, readExpression } from './expressions.js'
import { readClosure } from './functions.js'

function readNumber(token: Token, expected: Type | undefined): Expression {
  const [, digits, suffix] = /^(\d+|0x[\da-fA-F]+)(u\d+)?$/.exec(token.text.replaceAll('_', '')) ?? []
  const hinted = expected && innerOf(expected).kind
  const kind = suffix ?? (hinted && isIntKind(hinted) ? hinted : 'u64')
  if (!digits || digits.length > 300 || !isIntKind(kind)) refuse('syntax', 'This is not a number', token)
  const value = BigInt(digits)
  if (!suffix && value > MAX.u64) {
    refuse('out-of-range', 'A number without a suffix must fit in a u64', token, 'End it with u128 or u256')
  }
  if (value > MAX[kind]) refuse('out-of-range', `${value} does not fit in a ${kind}`, token)
  const constant = primitive({ kind, value }, token)
  // A suffix keeps an operator from converting the literal.
  return suffix ? { kind: 'typed', inner: constant, type: constant.type, span: token } : constant
}

/** What follows `Type::`. */
function readTypeMember(context: Context, word: Token): Expression {
  const { cursor } = context
  const type = readNamedType(cursor, context.types, word)
  cursor.expect('::')
  const member = cursor.name()
  const span = cursor.since(word)
  const { kind } = type
  if (isIntKind(kind) && (member.text === 'MIN' || member.text === 'MAX')) {
    return {
      kind: 'typed',
      inner: primitive({ kind, value: member.text === 'MIN' ? 0n : MAX[kind] }, span),
      type,
      span,
    }
  }
  const hex = OPAQUE_CONSTANTS[`${word.text}::${member.text}`]
  if (hex && isOpaqueName(word.text)) {
    return {
      kind: 'typed',
      inner: primitive({ kind: 'opaque', value: fromHex(hex), name: word.text }, span),
      type,
      span,
    }
  }
  if (kind === 'bytes' && member.text === 'new') {
    cursor.expect('(')
    cursor.expect(')')
    return { kind: 'constant', value: { kind: 'bytes', value: new Uint8Array() }, type, span }
  }
  if (type.kind === 'enum') return readVariant(context, type, member, word)
  if (cursor.at('(')) return { ...readCall(context, member, type), span: cursor.since(word) }
  return refuse('unknown-name', `${showType(type)} has no constant ${member.text}`, member)
}

function readWord(context: Context, expected: Type | undefined): Expression {
  const { cursor } = context
  const word = cursor.advance()
  const { text } = word
  if (text === 'null') return primitive({ kind: 'null', value: null }, word)
  if (text === 'true' || text === 'false') return primitive({ kind: 'bool', value: text === 'true' }, word)
  if (cursor.at('::')) return readTypeMember(context, word)
  if (!isName(word)) refuse('syntax', `Expected an expression, found ${text}`, word)
  if (cursor.at('(')) return readCall(context, word)
  const variable = context.variable(text)
  if (variable) {
    const use = { kind: 'variable', variable, type: variable.type, span: word } as const
    // After a variable, and only there, a range's end is a whole expression.
    return cursor.take('..') ? rangeOf(use, readExpression(context, expected)) : use
  }
  const constant = context.constants.get(text)
  if (constant) return { ...constant, span: word }
  const type = context.types.get(text)
  if (type?.kind === 'struct') {
    return readStruct(context, expected?.kind === 'struct' && expected.name === text ? expected : type, word)
  }
  if (type) return readTypeMember(context, word)
  const pointer = pointerTo(context, word)
  return (
    pointer ?? refuse('unknown-name', `There is no variable ${text}`, word, didYouMean(text, context.visibleNames()))
  )
}

/** A value, without the operators around it. */
export function readOperand(context: Context, expected: Type | undefined): Expression {
  const { cursor } = context
  const token = cursor.current
  if (token.kind === 'word') return readWord(context, expected)
  if (token.kind === 'number') return readNumber(cursor.advance(), expected)
  if (token.kind === 'string') return primitive({ kind: 'string', value: token.text }, cursor.advance())
  if (token.kind === 'bytes') {
    const value = { kind: 'bytes', value: new TextEncoder().encode(token.text) } as const
    return { kind: 'constant', value, type: { kind: 'bytes' }, span: cursor.advance() }
  }
  if (cursor.at('(')) return readParenthesised(context, expected)
  if (cursor.at('[')) return readArray(context, expected)
  if (cursor.at('{')) return readMap(context, expected)
  if (cursor.at('|') || cursor.at('||'))
    return readClosure(context, expected?.kind === 'closure' ? expected : undefined)
  return cursor.unexpected('an expression', cursor.at('-') ? 'Silex has no negative numbers' : undefined)
}
