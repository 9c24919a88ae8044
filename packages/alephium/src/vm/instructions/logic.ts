import { equalBytes } from '@quoin/serialization'
import { equalLockupScripts } from '@quoin/serialization/ralph'
import type { Frame } from '../frame.js'
import { GAS, words } from '../gas.js'
import { bool } from '../values.js'
import { type Entry, entry, type Family } from './entry.js'

const test = (holds: (frame: Frame) => boolean): Entry => entry(GAS.veryLow, (frame) => frame.push(bool(holds(frame))))

function connective(holds: (left: boolean, right: boolean) => boolean): Entry {
  return test((frame) => {
    const right = frame.popBool()
    return holds(frame.popBool(), right)
  })
}

/** It pays for the length of the right operand alone. */
function bytesEquality(expected: boolean): Entry {
  return entry(0, (frame) => {
    const right = frame.popBytes()
    const left = frame.popBytes()
    frame.charge(GAS.veryLow + words(right.length))
    frame.push(bool(equalBytes(left, right) === expected))
  })
}

/** Comparisons and Boolean operators. The right operand is popped first, so each ordering below reads mirrored. */
export const logic = {
  BoolNot: test((frame) => !frame.popBool()),
  BoolAnd: connective((left, right) => left && right),
  BoolOr: connective((left, right) => left || right),
  BoolEq: connective((left, right) => left === right),
  BoolNeq: connective((left, right) => left !== right),

  U256Eq: test((frame) => frame.popU256() === frame.popU256()),
  U256Neq: test((frame) => frame.popU256() !== frame.popU256()),
  U256Lt: test((frame) => frame.popU256() > frame.popU256()),
  U256Le: test((frame) => frame.popU256() >= frame.popU256()),
  U256Gt: test((frame) => frame.popU256() < frame.popU256()),
  U256Ge: test((frame) => frame.popU256() <= frame.popU256()),

  I256Eq: test((frame) => frame.popI256() === frame.popI256()),
  I256Neq: test((frame) => frame.popI256() !== frame.popI256()),
  I256Lt: test((frame) => frame.popI256() > frame.popI256()),
  I256Le: test((frame) => frame.popI256() >= frame.popI256()),
  I256Gt: test((frame) => frame.popI256() < frame.popI256()),
  I256Ge: test((frame) => frame.popI256() <= frame.popI256()),

  ByteVecEq: bytesEquality(true),
  ByteVecNeq: bytesEquality(false),

  AddressEq: test((frame) => equalLockupScripts(frame.popAddress(), frame.popAddress())),
  AddressNeq: test((frame) => !equalLockupScripts(frame.popAddress(), frame.popAddress())),
  IsAssetAddress: test((frame) => frame.popAddress().kind !== 'p2c'),
  IsContractAddress: test((frame) => frame.popAddress().kind === 'p2c'),
} satisfies Family
