import {
  asciiType,
  type BytesType,
  boolType,
  bufferType,
  type ClarityType,
  type ListType,
  leastSupertype,
  listType,
  MAX_VALUE_SIZE,
  noType,
  optionalType,
  uintType,
  unboundedOptionalType,
  utf8Type,
} from '@quoin/serialization/clarity/internal'
import { atLeast, exactly, nameOf } from '../../forms.js'
import { fail } from '../../problems.js'
import type { Atom, Expression, Located } from '../../syntax.js'
import { signatureOf } from '../charges.js'
import type { Checker } from '../checker.js'
import { mismatch } from '../mismatch.js'
import { expectAll, fixed, type Natives, type Signature, type SpecialForm } from './native.js'

type Sequence = ListType | BytesType

const SIZED = { buffer: bufferType, ascii: asciiType, utf8: utf8Type }
const MAX_LENGTH = 0xffff_ffffn

function asSequence(type: ClarityType, at: Located): Sequence {
  const isSequence = type.kind === 'list' || type.kind === 'buffer' || type.kind === 'ascii' || type.kind === 'utf8'
  return isSequence ? type : mismatch(at, 'a list, a buffer or a string', type)
}

const sequenceOf = (checker: Checker, expression: Expression) => asSequence(checker.typeOf(expression), expression)
const itemOf = (type: Sequence) => (type.kind === 'list' ? type.item : SIZED[type.kind](1))
const payStep = ({ charges }: Checker, size = 0) => charges.pay('analysisIterableFunc', size)

function resized(type: Sequence, length: number): Sequence {
  return type.kind === 'list' ? listType(type.item, length) : SIZED[type.kind](length)
}

function commonItem(checker: Checker, earlier: ClarityType, next: ClarityType, at: Located): ClarityType {
  return leastSupertype(earlier, next, checker.epoch) ?? mismatch(at, earlier, next)
}

/** The function that `map`, `filter` or `fold` is given. */
function callee(checker: Checker, expression: Expression): [Atom, Signature] {
  const head = nameOf(expression, 'a function')
  checker.charges.pay('analysisLookupFunction')
  const native = checker.native(head.name)
  if (typeof native === 'function') {
    fail('unknown-function', head, `\`${head.name}\` cannot be passed as a function`, 'Wrap it in a private function')
  }
  if (native) return [head, native]
  const { parameters, returns } = signatureOf(checker.ownFunction(head))
  return [head, fixed(parameters, returns)]
}

const list: SpecialForm = (checker, { args, at }) => {
  const items = args.map((item) => ({ item, type: checker.typeOf(item) }))
  let size = 0
  for (const { type } of items) {
    checker.charges.pay('analysisListItemsCheck', type.typeSize)
    size += type.size
  }
  if (size > MAX_VALUE_SIZE && checker.epoch >= 2.1) {
    fail('type-too-large', at, `A value may take ${MAX_VALUE_SIZE} bytes, and these items take ${size}`)
  }
  let common: ClarityType = noType
  for (const { item, type } of items) common = leastSupertype(common, type) ?? mismatch(item, common, type)
  return listType(common, items.length)
}

const concat: SpecialForm = (checker, call) => {
  const [first, ...rest] = checker.version >= 6 ? atLeast(call, 2) : exactly(call, 2)
  let joined = checker.typeOf(first)
  for (const next of rest) {
    const type = checker.typeOf(next)
    if (next === rest[0]) payStep(checker)
    checker.charges.compare(joined, type)
    const [left, right] = [asSequence(joined, first), asSequence(type, next)]
    if (left.kind !== right.kind) mismatch(next, left, right)
    const length = left.length + right.length
    joined =
      left.kind === 'list'
        ? listType(commonItem(checker, left.item, itemOf(right), next), length)
        : resized(left, length)
  }
  return joined
}

const elementAt: SpecialForm = (checker, call) => {
  const [sequence, index] = exactly(call, 2)
  checker.expect(index, uintType)
  const type = checker.typeOf(sequence)
  payStep(checker)
  return optionalType(itemOf(asSequence(type, sequence)))
}

const indexOf: SpecialForm = (checker, call) => {
  const [sequence, item] = exactly(call, 2)
  payStep(checker)
  checker.expect(item, itemOf(sequenceOf(checker, sequence)))
  return optionalType(uintType)
}

export const sequences = (): Natives => ({
  list,
  concat,
  'element-at': elementAt,
  'element-at?': elementAt,
  'index-of': indexOf,
  'index-of?': indexOf,
  map(checker, call) {
    const [name, ...inputs] = atLeast(call, 2)
    const [head, signature] = callee(checker, name)
    payStep(checker, call.args.length)
    let length = Number.POSITIVE_INFINITY
    const args = inputs.map((at) => {
      const type = sequenceOf(checker, at)
      length = Math.min(length, type.length)
      return { at, type: itemOf(type) }
    })
    return listType(signature.apply(checker, { head, args, at: call.at }), length)
  },
  filter(checker, call) {
    const [name, input] = exactly(call, 2)
    const [head, signature] = callee(checker, name)
    payStep(checker)
    const type = sequenceOf(checker, input)
    const verdict = signature.apply(checker, { head, args: [{ at: input, type: itemOf(type) }], at: call.at })
    return verdict === boolType ? type : mismatch(name, 'a function that returns `bool`', verdict)
  },
  fold(checker, call) {
    const [name, input, initial] = exactly(call, 3)
    const [head, signature] = callee(checker, name)
    payStep(checker)
    const item = { at: input, type: itemOf(sequenceOf(checker, input)) }
    const step = (type: ClarityType, at: Located) =>
      signature.apply(checker, { head, args: [item, { type, at }], at: call.at })
    // The function must also accept what it returns.
    return step(step(checker.typeOf(initial), initial), name)
  },
  append(checker, call) {
    const [input, item] = exactly(call, 2)
    payStep(checker)
    const type = checker.typeOf(input)
    if (type.kind !== 'list') return mismatch(input, 'a list', type)
    const added = checker.typeOf(item)
    checker.charges.compare(type.item, added)
    return listType(commonItem(checker, type.item, added, item), type.length + 1)
  },
  'as-max-len?'(checker, call) {
    const [input, bound] = exactly(call, 2)
    if (bound.kind !== 'literal' || bound.value.kind !== 'uint') {
      checker.typeOf(bound)
      return fail('type-mismatch', bound, 'The length must be a literal uint, such as `u10`')
    }
    checker.charges.pay('analysisTypeAnnotate', uintType.typeSize)
    if (bound.value.value > MAX_LENGTH) fail('type-too-large', bound, `A length is at most ${MAX_LENGTH}`)
    const type = checker.typeOf(input)
    payStep(checker)
    return unboundedOptionalType(resized(asSequence(type, input), Number(bound.value.value)))
  },
  len(checker, call) {
    const [input] = exactly(call, 1)
    const type = checker.typeOf(input)
    payStep(checker)
    asSequence(type, input)
    return uintType
  },
  'slice?'(checker, call) {
    const [input] = exactly(call, 3)
    payStep(checker)
    const type = optionalType(sequenceOf(checker, input))
    expectAll(checker, call, [uintType, uintType], 1)
    return type
  },
  'replace-at?'(checker, call) {
    const [input] = exactly(call, 3)
    payStep(checker)
    const type = sequenceOf(checker, input)
    expectAll(checker, call, [uintType, itemOf(type)], 1)
    return optionalType(type)
  },
})
