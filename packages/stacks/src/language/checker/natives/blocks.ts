import {
  bufferType,
  type ClarityType,
  listType,
  optionalType,
  principalType,
  tupleType,
  uintType,
} from '@quoin/serialization/clarity/internal'
import { atLeast, exactly, nameOf } from '../../forms.js'
import { fail } from '../../problems.js'
import type { Natives, SpecialForm } from './native.js'

type Properties = Readonly<Record<string, ClarityType>>

function blockInfo(properties: Properties): SpecialForm {
  return (checker, call) => {
    const [property, height] = atLeast(call, 2)
    const { name } = nameOf(property, 'a property')
    const type = Object.hasOwn(properties, name) ? properties[name] : undefined
    if (!type) {
      const hint = `It has ${Object.keys(properties).join(', ')}`
      fail(
        'unknown-field',
        property,
        `\`${call.head.name}\` has no property \`${name}\` in Clarity ${checker.version}`,
        hint,
      )
    }
    checker.expect(height, uintType)
    return optionalType(type)
  }
}

function ofTwo(form: SpecialForm): SpecialForm {
  return (checker, call) => {
    exactly(call, 2)
    return form(checker, call)
  }
}

export function blocks(): Natives {
  const hash = bufferType(32)
  const block = { time: uintType, 'header-hash': hash, 'id-header-hash': hash }
  const tenure = { time: uintType, 'vrf-seed': hash, 'burnchain-header-hash': hash, 'miner-address': principalType }
  const mining = { 'miner-spend-winner': uintType, 'miner-spend-total': uintType, 'block-reward': uintType }
  const payouts = tupleType({
    addrs: listType(tupleType({ version: bufferType(1), hashbytes: hash }), 2),
    payout: uintType,
  })
  const [original, extended] = [blockInfo({ ...block, ...tenure }), blockInfo({ ...block, ...tenure, ...mining })]
  return {
    // Unlike its successors, it ignores further arguments.
    'get-block-info?': (checker, call) => (checker.version === 1 ? original : extended)(checker, call),
    'get-stacks-block-info?': ofTwo(blockInfo(block)),
    'get-tenure-info?': ofTwo(blockInfo({ ...tenure, ...mining })),
    'get-burn-block-info?': ofTwo(blockInfo({ 'header-hash': hash, 'pox-addrs': payouts })),
    'at-block'(checker, call) {
      const [id, body] = exactly(call, 2)
      if (checker.epoch >= 3.4) {
        fail(
          'unavailable',
          call.head,
          '`at-block` was removed in epoch 3.4, for every version of Clarity',
          'To check a contract that was deployed before, state epoch = "3.3" in its manifest',
        )
      }
      checker.expect(id, hash)
      return checker.typeOf(body)
    },
  }
}
