import type { AbiEvent, AbiType } from '@quoin/core/adapter'
import { formatValue, parseValue } from '@quoin/serialization/clarity/internal'
import { expect, it } from 'vitest'
import { describeClarity, fromClarity, toClarity } from './convert.js'
import { fullDialect } from './full-dialect.js'

const uint: AbiType = { kind: 'int', signed: false, bits: 128 }
const optional = (value: AbiType): AbiType => ({ kind: 'optional', value })
const struct = (...names: string[]): AbiType => ({
  kind: 'struct',
  fields: names.map((name) => ({ name, type: uint })),
})

it.each<[AbiType, unknown, string]>([
  [optional(uint), null, 'none'],
  [optional(optional(uint)), { some: null }, '(some none)'],
  [optional(optional(uint)), { some: 1n }, '(some (some u1))'],
  [{ kind: 'result', ok: { kind: 'never' }, error: { kind: 'bool' } }, { ok: false, error: false }, '(err false)'],
  [{ kind: 'list', item: { kind: 'bytes' } }, [Uint8Array.of(1)], '(list 0x01)'],
  [struct('token-id', 'amount'), { tokenId: 1n, amount: 2n }, '{ amount: u2, token-id: u1 }'],
  [struct('pool-1', 'pool1'), { 'pool-1': 1n, pool1: 2n }, '{ pool-1: u1, pool1: u2 }'],
])('converts a client value to Clarity and back: %#', (type, client, literal) => {
  expect(formatValue(toClarity(type, client))).toBe(literal)
  expect(fromClarity(type, parseValue(literal))).toEqual(client)
  expect(describeClarity(parseValue(literal))).toEqual(client)
})

it('shares no bytes with the caller', () => {
  const bytes = Uint8Array.of(1)
  const value = toClarity({ kind: 'bytes' }, bytes)
  for (const held of [bytes, fromClarity({ kind: 'bytes' }, value)]) Object(held)[0] = 9
  expect(formatValue(value)).toBe('0x01')
})

it('refuses a value of another type than the ABI says', () => {
  expect(() => fromClarity(uint, parseValue('1'))).toThrow(expect.objectContaining({ code: 'ABI_MISMATCH' }))
})

it('knows a print by its tag, then its fields, then the function that made it', () => {
  const events: AbiEvent[] = [
    { name: 'first', type: struct('a') },
    { name: 'second', type: struct('a') },
    { name: 'wide', type: struct('a', 'b') },
    { name: 'mint', type: struct('a'), tag: { field: 'topic', value: 'mint' } },
  ]
  const nameOf = (literal: string, origin?: string) =>
    fullDialect.decodeEvent({ name: 'c', events }, { payload: parseValue(literal), origin })?.event.name
  expect(nameOf('{ a: u1, topic: "mint" }', 'first')).toBe('mint')
  expect(nameOf('{ a: u1, b: u2 }', 'first')).toBe('wide')
  expect(nameOf('{ a: u1 }', 'second')).toBe('second')
  expect(nameOf('"text"')).toBeUndefined()
})
