import { boolType, type ClarityType, intType, uintType } from '@quoin/serialization/clarity/internal'
import { atLeast, exactly } from '../../forms.js'
import { mismatch } from '../mismatch.js'
import { admitOneOf, fixed, type Natives, type Signature } from './native.js'

const INTEGER = 'an `int` or a `uint`'

const isInteger = (type: ClarityType) => type === intType || type === uintType

/** Takes `count` integers of one type, or any number of them, and gives that type. */
function integers(count?: number): Signature {
  return {
    apply({ charges }, call) {
      if (count !== undefined) exactly(call, count)
      const [{ type: result }] = atLeast(call, 1)
      for (const { type, at } of call.args) {
        charges.compare(intType, type)
        if (!isInteger(result)) mismatch(at, INTEGER, type)
        if (type !== result) mismatch(at, result, type)
      }
      return result
    },
  }
}

const comparison: Signature = {
  apply({ charges, version }, call) {
    const [left, right] = exactly(call, 2)
    charges.compare(intType, left.type)
    charges.compare(intType, right.type)
    const { kind } = left.type
    if (!isInteger(left.type) && (version === 1 || (kind !== 'buffer' && kind !== 'ascii' && kind !== 'utf8'))) {
      mismatch(left.at, version === 1 ? INTEGER : 'an integer, a string or a buffer', left.type)
    }
    return right.type.kind === kind ? boolType : mismatch(right.at, left.type, right.type)
  },
}

const shift: Signature = {
  apply(checker, call) {
    const [value, distance] = exactly(call, 2)
    admitOneOf(checker, [intType, uintType], INTEGER, value)
    checker.admit(uintType, distance.type, distance.at)
    return value.type
  },
}

const logical: Signature = {
  apply(checker, call) {
    for (const { type, at } of atLeast(call, 1)) checker.admit(boolType, type, at)
    return boolType
  },
}

export const arithmetic = (): Natives => ({
  '+': integers(),
  '-': integers(),
  '*': integers(),
  '/': integers(),
  mod: integers(2),
  pow: integers(2),
  sqrti: integers(1),
  log2: integers(1),
  xor: integers(2),
  'bit-and': integers(),
  'bit-or': integers(),
  'bit-xor': integers(),
  'bit-not': integers(1),
  'bit-shift-left': shift,
  'bit-shift-right': shift,
  '<': comparison,
  '<=': comparison,
  '>': comparison,
  '>=': comparison,
  and: logical,
  or: logical,
  not: fixed([boolType], boolType),
})
