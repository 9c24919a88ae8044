import { Cl } from '@quoin/serialization/clarity/internal'
import { expect, it } from 'vitest'
import { allowancesFor, guardOf } from './allow.js'

const from = 'ST000000000000000000002AMW42H'
const asset = `${from}.token::tok`

it('denies everything unless told otherwise', () => {
  expect(guardOf({})).toEqual({ postConditionMode: 'deny', postConditions: [] })
  expect(guardOf({ allow: 'any' }).postConditionMode).toBe('allow')
  expect(guardOf({ postConditionMode: 'originator' }).postConditionMode).toBe('originator')
})

it('turns each kind of allowance into its post-condition', () => {
  const allow = [
    { from: { address: from }, asset: 'STX', atMost: 5 },
    { from, asset, moreThan: 1n, lessThan: 9n },
    { from, asset, id: 7 },
    { from, asset, id: Cl.ascii('a'), sent: false },
    { from, asset: 'staking', exactly: 3n },
    { from, asset: 'pox' },
  ]
  expect(guardOf({ allow }).postConditions).toEqual(
    [
      { kind: 'stx', comparison: 'lte', amount: 5n },
      { kind: 'ft', asset, comparison: 'lt', amount: 9n },
      { kind: 'ft', asset, comparison: 'gt', amount: 1n },
      { kind: 'nft', asset, id: Cl.uint(7), condition: 'maybe-sent' },
      { kind: 'nft', asset, id: Cl.ascii('a'), condition: 'not-sent' },
      { kind: 'staking', comparison: 'eq', amount: 3n },
      { kind: 'pox', condition: 'maybe-performed' },
    ].map((condition) => ({ principal: from, ...condition })),
  )
})

it.each<[unknown, RegExp]>([
  ['all', /list of allowances/],
  [[{ from, asset }], /allow\[0\]: expected one of atMost/],
  [[{ from, asset, atmost: 1 }], /"atmost" does not apply/],
  [[{ from, asset, id: 1, atMost: 1 }], /"atMost" does not apply/],
  [[{ from, asset, atMost: 2n ** 64n }], /allow\[0\]\.atMost/],
  [[{ from, asset: 'tok', atMost: 1 }], /allow\[0\]\.asset/],
  [[{ from: 'alice', asset, atMost: 1 }], /allow\[0\]\.from/],
  [[{ from, asset, id: 'a' }], /type of the ids/],
])('refuses an allowance that is not clear: %#', (allow, message) => {
  expect(() => guardOf({ allow })).toThrow(message)
})

it('derives totals from a receipt, counting burns and not mints', () => {
  const movements = [
    { asset, from: null, to: from, amount: 100n },
    { asset, from, to: `${from}.pool`, amount: 2n },
    { asset, from, to: null, amount: 3n },
    ...[1, 2].map(() => ({ asset: `${asset}-nft`, from, to: null, amount: 1n, id: 4n, token: Cl.uint(4) })),
  ]
  expect(allowancesFor({ movements, locks: [{ address: from, amount: 8n }], poxActions: [from] })).toEqual([
    { from, asset, exactly: 5n },
    { from, asset: 'staking', exactly: 8n },
    { from, asset: `${asset}-nft`, id: 4n, sent: true },
    { from, asset: 'pox', performed: true },
  ])
})

it('refuses a receipt that was not awaited', () => {
  expect(() => allowancesFor(Promise.resolve({ movements: [] }))).toThrow('await the simulation')
})
