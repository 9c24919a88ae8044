import {
  type ClarityType,
  fieldType,
  MAX_VALUE_SIZE,
  noType,
  optionalType,
  sortedTupleType,
  sortFields,
  type TupleType,
  tupleType,
} from '@quoin/serialization/clarity/internal'
import { atLeast, exactly, nameOf, pairOf } from '../../forms.js'
import { fail } from '../../problems.js'
import { suggestion } from '../../spellings.js'
import type { Located } from '../../syntax.js'
import { mismatch, show } from '../mismatch.js'
import type { Natives } from './native.js'

function asTuple(type: ClarityType, at: Located): TupleType {
  return type.kind === 'tuple' ? type : mismatch(at, 'a tuple', type)
}

function fieldsOf({ names, fields }: TupleType): (readonly [string, ClarityType])[] {
  return names.map((name, index) => [name, fields[index] ?? noType])
}

export const tuples = (): Natives => ({
  tuple(checker, call) {
    const pairs = atLeast(call, 1)
    checker.charges.pay('analysisCheckTupleCons', pairs.length)
    const fields = pairs.map((pair) => {
      const [field, value] = pairOf(pair, '(field value)')
      const { name } = nameOf(field, 'a field')
      const type = checker.typeOf(value)
      checker.charges.pay('analysisTupleItemsCheck', type.typeSize)
      return [name, type] as const
    })
    return tupleType(fields)
  },
  get(checker, call) {
    const [field, input] = exactly(call, 2)
    const { name } = nameOf(field, 'a field')
    const type = checker.typeOf(input)
    const tuple = asTuple(type.kind === 'optional' ? type.item : type, input)
    checker.charges.pay('analysisCheckTupleGet', tuple.names.length)
    const found =
      fieldType(tuple, name) ??
      fail('unknown-field', field, `There is no field \`${name}\` in ${show(tuple)}`, suggestion(name, tuple.names))
    return type.kind === 'optional' ? optionalType(found) : found
  },
  merge(checker, call) {
    const [first, second] = exactly(call, 2)
    const base = asTuple(checker.typeOf(first), first)
    const update = asTuple(checker.typeOf(second), second)
    checker.charges.pay('analysisCheckTupleMerge', update.names.length)
    checker.types.set(second, update)
    const fields = new Map([...fieldsOf(base), ...fieldsOf(update)])
    if (checker.epoch >= 4) return tupleType(fields)
    const merged = sortedTupleType(...sortFields(fields), Number.POSITIVE_INFINITY)
    checker.hasOversizedTuple ||= merged.size > MAX_VALUE_SIZE
    return merged
  },
})
