import { Cl } from '@quoin/serialization/clarity/internal'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import type { Comparison, PostCondition, PostConditionMode } from '../client/transaction/types.js'
import { violation } from './post-conditions.js'
import { alice, bob, call, createBench, deploy, FEE, FUNDS } from './testing/bench.js'

const SHOP = `(define-fungible-token coin)
(define-non-fungible-token badge uint)
(define-constant SELF current-contract)
(define-public (mint) (begin (try! (ft-mint? coin u50 tx-sender)) (try! (ft-mint? coin u50 SELF)) (nft-mint? badge u1 tx-sender)))
(define-public (pay) (begin (try! (stx-transfer? u6 tx-sender SELF)) (stx-burn? u4 tx-sender)))
(define-public (swap) (begin (try! (ft-transfer? coin u5 tx-sender SELF)) (ft-transfer? coin u9 SELF tx-sender)))
(define-public (give) (nft-transfer? badge u1 tx-sender SELF))
(define-public (refuse) (begin (try! (pay)) (asserts! false (err u9)) (ok true)))`

const shop = `${alice.address}.shop`
const stx = (comparison: Comparison, amount: bigint, principal = 'origin'): PostCondition => ({
  kind: 'stx',
  principal,
  comparison,
  amount,
})
const coin = (principal: string, amount: bigint): PostCondition => ({
  kind: 'ft',
  principal,
  asset: `${shop}::coin`,
  comparison: 'eq',
  amount,
})
const badge = (id: number, condition: 'sent' | 'not-sent' | 'maybe-sent'): PostCondition => {
  return { kind: 'nft', principal: bob.address, asset: `${shop}::badge`, id: Cl.uint(id), condition }
}

test.each<[string, string, PostConditionMode, PostCondition[], boolean]>([
  ['a mint needs no condition', 'mint', 'deny', [], true],
  ['deny refuses what is not listed', 'pay', 'deny', [], false],
  ['allow lets it through', 'pay', 'allow', [], true],
  ['allow still checks what is listed', 'pay', 'allow', [stx('lt', 10n)], false],
  ['burned STX counts as sent', 'pay', 'deny', [stx('eq', 10n)], true],
  ['transferred STX alone is too little', 'pay', 'deny', [stx('eq', 6n)], false],
  ['every condition must hold', 'pay', 'deny', [stx('gte', 10n), stx('gt', 10n)], false],
  ['an address may name the origin', 'pay', 'deny', [stx('lte', 10n, bob.address)], true],
  ["another's condition covers nothing", 'pay', 'deny', [stx('lte', 10n, alice.address)], false],
  ["deny guards a contract's tokens too", 'swap', 'deny', [coin('origin', 5n)], false],
  ['totals are gross, not net', 'swap', 'deny', [coin('origin', 5n), coin(shop, 9n)], true],
  ['originator guards the origin alone', 'swap', 'originator', [coin('origin', 5n)], true],
  ['originator does guard the origin', 'swap', 'originator', [coin(shop, 9n)], false],
  ['a token that must be sent is', 'give', 'deny', [badge(1, 'sent')], true],
  ['a token that must stay is sent', 'give', 'allow', [badge(1, 'not-sent')], false],
  ['a token that may be sent is', 'give', 'deny', [badge(1, 'maybe-sent')], true],
  ['a token that may be sent is not', 'pay', 'allow', [badge(1, 'maybe-sent')], true],
  ['a token that must be sent is not', 'pay', 'allow', [badge(1, 'sent')], false],
  ['another id covers nothing', 'give', 'deny', [badge(2, 'maybe-sent')], false],
])('%s', (_, name, postConditionMode, postConditions, passes) => {
  const { send } = createBench()
  send(alice, deploy('shop', SHOP))
  if (name !== 'mint') send(bob, call('shop', 'mint'))
  const { status } = send(bob, call('shop', name), { postConditionMode, postConditions })
  expect(status).toBe(passes ? 'success' : 'abort_by_post_condition')
})

test('an aborted call or deploy keeps only its fee and nonce', () => {
  const { send, chain } = createBench()
  send(alice, deploy('shop', SHOP))
  expect(send(bob, call('shop', 'pay')).violation).toBe(`${bob.address} sent 6 of STX, which no post-condition allows`)
  expect(send(bob, deploy('burner', '(stx-burn? u1 tx-sender)')).status).toBe('abort_by_post_condition')
  expect(chain.accounts.get(bob.address)).toMatchObject({ unlocked: FUNDS - 2n * FEE, nonce: 2n })
  expect([chain.program(`${bob.address}.burner`), chain.accounts.liquidSupply]).toEqual([undefined, 2n * FUNDS])
})

test('after an error nothing has moved, which can itself break a condition', () => {
  const { send } = createBench()
  send(alice, deploy('shop', SHOP))
  expect(send(bob, call('shop', 'refuse')).status).toBe('abort_by_response')
  expect(send(bob, call('shop', 'refuse'), { postConditions: [stx('eq', 10n)] }).status).toBe('abort_by_post_condition')
})

test('a bound holds exactly where the sum of what was sent satisfies it', () => {
  const small = fc.bigInt({ min: 1n, max: 6n })
  fc.assert(
    fc.property(fc.array(small, { maxLength: 3 }), small, (amounts, bound) => {
      const movements = amounts.map((amount) => ({ asset: 'STX', from: 'A', to: 'B', amount }))
      const sum = amounts.reduce((total, amount) => total + amount, 0n)
      const holds = (['lt', 'lte', 'eq', 'gte', 'gt'] as const).map((comparison) => {
        const guard = { postConditionMode: 'deny', postConditions: [stx(comparison, bound)] } as const
        return violation(guard, 'A', { movements, stacked: new Map(), poxActors: new Set() }, true) === undefined
      })
      expect(holds).toEqual([sum < bound, sum <= bound, sum === bound, sum >= bound, sum > bound])
    }),
  )
})
