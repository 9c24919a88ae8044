import { admitsType, boolType, type ClarityType, optionalType } from '@quoin/serialization/clarity/internal'
import { atLeast, type Call, exactly, nameOf } from '../../forms.js'
import type { MapDefinition } from '../../program.js'
import type { Checker } from '../checker.js'
import { mismatch } from '../mismatch.js'
import type { Natives, SpecialForm, Typed } from './native.js'

const payLookup = ({ charges }: Checker, type: ClarityType) => charges.pay('analysisTypeLookup', type.typeSize)

/** The chain lets these forms have more arguments than they use, and does not check the rest. */
function keyed(checker: Checker, call: Call): [MapDefinition, Typed] {
  const [name, at] = atLeast(call, 2)
  const atom = nameOf(name, 'a map')
  const key = { at, type: checker.typeOf(at) }
  const map = checker.contract.find(checker.contract.maps, atom, 'map')
  payLookup(checker, map.key)
  return [map, key]
}

const store: SpecialForm = (checker, call) => {
  const { contract, charges } = checker
  const [name, key, value] = atLeast(call, 3)
  const atom = nameOf(name, 'a map')
  const [keyType, valueType] = [checker.typeOf(key), checker.typeOf(value)]
  const map = contract.find(contract.maps, atom, 'map')
  payLookup(checker, map.key)
  payLookup(checker, valueType)
  charges.compare(map.key, keyType)
  charges.compare(map.value, valueType)
  if (!admitsType(map.key, keyType)) mismatch(key, map.key, keyType)
  return admitsType(map.value, valueType) ? boolType : mismatch(value, map.value, valueType)
}

export const storage = (): Natives => ({
  'map-set': store,
  'map-insert': store,
  'map-get?'(checker, call) {
    const [map, { type, at }] = keyed(checker, call)
    payLookup(checker, map.value)
    checker.admit(map.key, type, at)
    return optionalType(map.value)
  },
  'map-delete'(checker, call) {
    const [map, { type, at }] = keyed(checker, call)
    checker.admit(map.key, type, at)
    return boolType
  },
  'var-get'(checker, call) {
    const { contract } = checker
    const { type } = contract.find(contract.variables, nameOf(exactly(call, 1)[0], 'a data variable'), 'data variable')
    payLookup(checker, type)
    return type
  },
  'var-set'(checker, call) {
    const { contract } = checker
    const [name, value] = atLeast(call, 2)
    const atom = nameOf(name, 'a data variable')
    const given = checker.typeOf(value)
    const { type } = contract.find(contract.variables, atom, 'data variable')
    payLookup(checker, type)
    checker.admit(type, given, value)
    return boolType
  },
})
