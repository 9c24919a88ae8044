import { equalBytes } from '@quoin/serialization'
import { equalLockupScripts, type LockupScript } from '@quoin/serialization/ralph/internal'
import type { Frame } from '../frame.js'
import { GAS, words } from '../gas.js'
import { bool } from '../values.js'
import { type Entry, entry, type Family } from './entry.js'

const test = (holds: (frame: Frame) => boolean): Entry => entry(GAS.veryLow, (frame) => frame.push(bool(holds(frame))))

function relation<T>(pop: (frame: Frame) => T, holds: (left: T, right: T) => boolean): Entry {
  return entry(GAS.veryLow, (frame) => {
    const right = pop(frame)
    frame.push(bool(holds(pop(frame), right)))
  })
}

const bools = (frame: Frame): boolean => frame.popBool()
const unsigned = (frame: Frame): bigint => frame.popU256()
const signed = (frame: Frame): bigint => frame.popI256()
const addresses = (frame: Frame): LockupScript => frame.popAddress()

/** It pays for the length of the right operand alone. */
function bytesEquality(expected: boolean): Entry {
  return entry(0, (frame) => {
    const right = frame.popBytes()
    const left = frame.popBytes()
    frame.charge(GAS.veryLow + words(right.length))
    frame.push(bool(equalBytes(left, right) === expected))
  })
}

/** Comparisons and Boolean operators. */
export const logic = {
  BoolNot: test((frame) => !frame.popBool()),
  BoolAnd: relation(bools, (left, right) => left && right),
  BoolOr: relation(bools, (left, right) => left || right),
  BoolEq: relation(bools, (left, right) => left === right),
  BoolNeq: relation(bools, (left, right) => left !== right),

  U256Eq: relation(unsigned, (left, right) => left === right),
  U256Neq: relation(unsigned, (left, right) => left !== right),
  U256Lt: relation(unsigned, (left, right) => left < right),
  U256Le: relation(unsigned, (left, right) => left <= right),
  U256Gt: relation(unsigned, (left, right) => left > right),
  U256Ge: relation(unsigned, (left, right) => left >= right),

  I256Eq: relation(signed, (left, right) => left === right),
  I256Neq: relation(signed, (left, right) => left !== right),
  I256Lt: relation(signed, (left, right) => left < right),
  I256Le: relation(signed, (left, right) => left <= right),
  I256Gt: relation(signed, (left, right) => left > right),
  I256Ge: relation(signed, (left, right) => left >= right),

  ByteVecEq: bytesEquality(true),
  ByteVecNeq: bytesEquality(false),

  AddressEq: relation(addresses, equalLockupScripts),
  AddressNeq: relation(addresses, (left, right) => !equalLockupScripts(left, right)),
  IsAssetAddress: test((frame) => frame.popAddress().kind !== 'p2c'),
  IsContractAddress: test((frame) => frame.popAddress().kind === 'p2c'),
} satisfies Family
