import {
  asciiType,
  boolType,
  bufferType,
  ClarityError,
  type ClarityType,
  intType,
  listType,
  optionalType,
  principalType,
  responseType,
  traitType,
  tupleType,
  uintType,
  utf8Type,
} from '@quoin/serialization/clarity/internal'
import { nameOf, pairOf } from './forms.js'
import { fail, Problem, type ProblemCode } from './problems.js'
import type { TraitId } from './program.js'
import { suggestion } from './spellings.js'
import { type Expression, headOf, type List, type Located } from './syntax.js'
import { traitKey } from './trait-aliases.js'

const SIMPLE: Readonly<Record<string, ClarityType>> = {
  int: intType,
  uint: uintType,
  bool: boolType,
  principal: principalType,
}

const USAGE: Readonly<Record<string, string>> = {
  buff: '(buff 32)',
  'string-ascii': '(string-ascii 32)',
  'string-utf8': '(string-utf8 32)',
  list: '(list 10 uint)',
  optional: '(optional uint)',
  response: '(response bool uint)',
  tuple: '{ name: uint }',
}

const SIZED = { buff: bufferType, 'string-ascii': asciiType, 'string-utf8': utf8Type }

const CODES: Partial<Record<ClarityError['code'], ProblemCode>> = {
  VALUE_TOO_LARGE: 'type-too-large',
  TYPE_TOO_DEEP: 'type-too-large',
  SUPERTYPE_TOO_LARGE: 'supertype-too-large',
  UNDETERMINED_TYPE: 'undetermined-type',
}

/** Gives a place to what a type's constructor refused. Anything else is returned as it is. */
export function located(thrown: unknown, at: Located): unknown {
  if (!(thrown instanceof ClarityError)) return thrown
  const message = thrown.message.charAt(0).toUpperCase() + thrown.message.slice(1)
  return new Problem(CODES[thrown.code] ?? 'invalid-type', at, message)
}

function malformed(expression: Expression, name = headOf(expression)): never {
  if (name !== undefined && Object.hasOwn(USAGE, name)) {
    return fail('invalid-type', expression, `This \`${name}\` type is malformed`, `Write it like \`${USAGE[name]}\``)
  }
  if (name === undefined) {
    const isPairs = expression.kind === 'list' && expression.items[0]?.kind === 'list'
    const hint = isPairs ? '`((name type))` is an outdated spelling: use `{ name: type }`' : undefined
    return fail('invalid-type', expression, 'Expected a type', hint)
  }
  const hint = Object.hasOwn(SIMPLE, name)
    ? 'Write it without parentheses'
    : suggestion(name, [...Object.keys(SIMPLE), ...Object.keys(USAGE)])
  return fail(
    'invalid-type',
    expression,
    `There is no type \`${name}\`${expression.kind === 'list' ? ' with arguments' : ''}`,
    hint,
  )
}

function lengthIn(form: List): number {
  const length = form.items[1]
  return length?.kind === 'literal' && length.value.kind === 'int' ? Number(length.value.value) : malformed(form)
}

function readCompound(form: List, read: (part: Expression) => ClarityType): ClarityType {
  const name = headOf(form)
  const [, first, second] = form.items
  const count = form.items.length - 1
  if (name === 'tuple') {
    const pairs = form.items.slice(1).map((field) => pairOf(field, '(field type)'))
    return tupleType(pairs.map(([field, type]) => [nameOf(field, 'a field').name, read(type)] as const))
  }
  if (first && count === 1) {
    if (name === 'optional') return optionalType(read(first))
    if (name === 'buff' || name === 'string-ascii' || name === 'string-utf8') return SIZED[name](lengthIn(form))
  }
  if (first && second && count === 2) {
    if (name === 'response') return responseType(read(first), read(second))
    if (name === 'list') {
      const length = lengthIn(form)
      return listType(read(second), length)
    }
  }
  return malformed(form)
}

/** The type that an expression spells. `onStep` is called for it and for each type inside it. */
export function readType(
  expression: Expression,
  aliases: ReadonlyMap<string, TraitId>,
  onStep?: () => void,
): ClarityType {
  onStep?.()
  if (expression.kind === 'atom') {
    const simple = Object.hasOwn(SIMPLE, expression.name) ? SIMPLE[expression.name] : undefined
    return simple ?? malformed(expression, expression.name)
  }
  const trait = expression.kind === 'trait-reference' ? aliases.get(expression.alias) : undefined
  if (trait) return traitType(traitKey(trait))
  if (expression.kind !== 'list') return malformed(expression)
  try {
    return readCompound(expression, (part) => readType(part, aliases, onStep))
  } catch (thrown) {
    throw located(thrown, expression)
  }
}
