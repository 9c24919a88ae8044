import fc from 'fast-check'
import { expect, it } from 'vitest'
import { camelCase, keysOf } from './names.js'

const keys = (...names) => keysOf(names.map((name) => ({ name })))

it.each([
  ['get-balance', 'getBalance'],
  ['ERR-NOT-OWNER', 'errNotOwner'],
  ['is-owner?', 'isOwner'],
  ['NFTMinted', 'nftMinted'],
  ['getTokenURI', 'getTokenURI'],
  ['a--b', 'aB'],
  ['trailing-', 'trailing'],
  ['+', '+'],
  ['été-fini', 'été-fini'],
])('spells %s as %s', (name, key) => {
  expect(camelCase(name)).toBe(key)
})

it('keeps the spelling of names that would collide, and shares a key between equal names', () => {
  expect(keys('pool-1', 'pool1', 'get-x', 'getX', 'a-b', 'a-b')).toEqual([
    'pool-1',
    'pool1',
    'get-x',
    'getX',
    'aB',
    'aB',
  ])
})

it('gives different names different keys', () => {
  const name = fc.string({
    unit: fc.constantFrom('a', 'B', '-', '_', '1', '?', '__proto__', 'proto'),
    minLength: 1,
    maxLength: 3,
  })
  fc.assert(
    fc.property(fc.uniqueArray(name, { maxLength: 30, size: 'max' }), (names) => {
      const given = keys(...names)
      expect(new Set(given).size).toBe(names.length)
      expect(given).not.toContain('__proto__')
    }),
  )
})
