import fc from 'fast-check'
import { expect, test } from 'vitest'
import { Names } from './names.js'

test('names become PascalCase, and those that would collide stay near their spelling', () => {
  const names = [
    'sbtc-token',
    'NFTCollection',
    'pool-1',
    'pool1',
    'get-x',
    'getX',
    'a--b',
    'trailing-',
    'result',
    '1st',
  ]
  expect(new Names().typeNames(names, 'Contract')).toEqual([
    ...['SbtcToken', 'NFTCollection', 'Pool_1', 'Pool1', 'Get_x', 'GetX', 'AB', 'Trailing', 'ResultContract', '_1st'],
  ])
})

test('file names avoid the index, devices, other folders and twins in another case', () => {
  const names = new Names()
  const files = ['index', 'CON', '../up', 'token', 'Token', 'token.deploy'].map((name) => names.file(name))
  expect(files).toEqual(['index_', 'CON_', '___up', 'token', 'Token_', 'token_deploy'])
})

test('any names give distinct identifiers', () => {
  const name = fc.string({ unit: fc.constantFrom(...'aAb1-_?é'), minLength: 1, maxLength: 3 })
  fc.assert(
    fc.property(fc.array(name, { maxLength: 40 }), (names) => {
      const identifiers = new Names().typeNames(names, 'Contract')
      expect(new Set(identifiers).size).toBe(names.length)
      for (const identifier of identifiers) expect(identifier).toMatch(/^[A-Z_]\w*$/)
    }),
  )
})
