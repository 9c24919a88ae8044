import fc from 'fast-check'
import { expect, it } from 'vitest'
import { fromHex, toHex } from '../hex.js'
import { encodeObject } from './index.js'
import * as vm from './internal.js'

const address = fc.uint8Array({ minLength: 32, maxLength: 32 }).map(vm.addressOfKey)
const { object } = fc.letrec((tie) => ({
  object: fc.oneof(
    { maxDepth: 3 },
    fc.constant(vm.NONE),
    fc.bigInt().map(vm.vmNumber),
    fc.string({ unit: 'binary' }).map(vm.vmString),
    fc.uint8Array().map(vm.vmBytes),
    fc.boolean().map(vm.vmBool),
    address.map(vm.vmAddress),
    fc.record({ type: fc.constantFrom('Enum', 'Timestamp'), value: fc.integer({ min: 0, max: 2 ** 32 - 1 }) }),
    fc.array(tie('object')).map(vm.vmArray),
  ),
}))

it('reads back what it writes, and refuses it cut short or with more after it', () => {
  fc.assert(
    fc.property(object, (value) => {
      const bytes = encodeObject(value)
      expect(vm.decodeObject(bytes)).toEqual(value)
      for (const wrong of [bytes.slice(0, -1), Uint8Array.of(...bytes, 0)])
        expect(() => vm.decodeObject(wrong)).toThrow('at byte')
    }),
  )
})

it.each([
  [0n, '00', '00'],
  [1n, '01', '0100'],
  [-1n, 'ff', 'ffffff'],
  [128n, '8000', '8000'],
  [-256n, '00ff', '00ffff'],
])('writes %s as the chain does', (value, minimal, padded) => {
  expect([vm.toMinimalBytes(value), vm.toPaddedBytes(value)].map(toHex)).toEqual([minimal, padded])
})

it('refuses deep nesting, and text that is no address', () => {
  expect(() => vm.decodeObject(fromHex('0101030100'.repeat(10_000)))).toThrow('more than 64 deep')
  const contract = vm.contractAddress('demo')
  expect(vm.formatAddress(vm.parseAddress(contract))).toBe(contract)
  for (const text of [`P${contract.slice(1)}`, contract.slice(0, -3), ''])
    expect(() => vm.parseAddress(text)).toThrow('not a Phantasma address')
})

it.each([5n, { amount: 5n }, { type: 'Number', value: 5 }, { type: 'Timestamp', value: -1 }, vm.vmArray([true])])(
  'refuses to encode %s, which is no object',
  (value) => expect(() => encodeObject(value)).toThrow('Expected a VMObject'),
)
