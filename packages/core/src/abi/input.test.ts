import { QuoinError } from '@quoin/serialization'
import { expect, it } from 'vitest'
import { checkFields, checkValue } from './input.js'
import { formatValue, valueFromJson, valueToJson } from './values.js'

const dialect = {
  parseAddress(text) {
    if (!text.startsWith('s')) throw new QuoinError('INVALID_ADDRESS', 'not an address', {})
    return text.toUpperCase()
  },
}
const uint = { kind: 'int', signed: false, bits: 128 }
const optional = (value) => ({ kind: 'optional', value })
const check = (type, input) => checkValue(type, input, dialect, 'x')

it.each([
  [uint, 5, 5n],
  [{ kind: 'int', signed: true, bits: 8 }, -128n, -128],
  [{ kind: 'bytes', maxLength: 2 }, '0xAb01', new Uint8Array([0xab, 1])],
  [{ kind: 'bytes' }, Buffer.from([1]), new Uint8Array([1])],
  [{ kind: 'string', encoding: 'utf8', maxLength: 1 }, '😀', '😀'],
  [{ kind: 'address' }, { address: 'sa' }, 'SA'],
  [optional(optional(uint)), { some: null }, { some: null }],
  [
    { kind: 'result', ok: uint, error: uint },
    { ok: false, error: 1 },
    { ok: false, error: 1n },
  ],
  [{ kind: 'tuple', items: [uint, { kind: 'bool' }] }, [1, false], [1n, false]],
  [{ kind: 'struct', fields: [{ name: 'a-b', type: { kind: 'list', item: uint } }] }, { aB: [1] }, { aB: [1n] }],
])('takes %j, and carries it through JSON', (type, input, value) => {
  expect(check(type, input)).toStrictEqual(value)
  expect(valueFromJson(type, JSON.parse(JSON.stringify(valueToJson(value))))).toStrictEqual(value)
})

it.each([
  [uint, -1, 'unsigned integer of 128 bits'],
  [uint, 2n ** 128n, 'unsigned integer of 128 bits'],
  [uint, 2 ** 53, 'safe integer'],
  [uint, 1.5, 'safe integer'],
  [uint, '1', 'safe integer'],
  [{ kind: 'bytes' }, 'ab', '0x hex'],
  [{ kind: 'bytes' }, new Uint16Array(1), 'Uint8Array'],
  [{ kind: 'bytes', length: 2 }, '0x00', 'expected 2 bytes, got 1'],
  [{ kind: 'string', encoding: 'ascii' }, 'é', 'ASCII'],
  [{ kind: 'string', encoding: 'utf8' }, '\ud800', 'Unicode'],
  [{ kind: 'address' }, 'x', 'not an address'],
  [optional(uint), undefined, 'got undefined'],
  [{ kind: 'list', item: uint }, Array(1), 'x[0]'],
])('refuses a wrong value for %j', (type, input, message) => {
  expect(() => check(type, input)).toThrow(message)
})

it('names the path of a wrong, missing or unknown argument', () => {
  const item = { kind: 'struct', fields: [{ name: 'constructor', type: uint }] }
  const call = (input) => () => checkFields([{ name: 'to-list', type: { kind: 'list', item } }], input, dialect, 'c.f')
  expect(call({ toList: [{ constructor: 1 }, { constructor: true }] })).toThrow('c.f.toList[1].constructor: expected')
  expect(call({ toList: [{}] })).toThrow('c.f.toList[0]: missing "constructor"')
  expect(call({ toList: [], allow: 'any' })).toThrow('unknown key "allow"')
})

it('copies bytes, so that a later change does not reach the transaction', () => {
  const bytes = new Uint8Array([1])
  const checked = check({ kind: 'bytes' }, bytes)
  bytes[0] = 2
  expect(checked[0]).toBe(1)
})

it('shows a value that holds itself', () => {
  const loop = { n: 1n }
  loop.self = loop
  expect(formatValue(loop, 30)).toMatch(/^\{ n: 1n, self: .*…/)
})
