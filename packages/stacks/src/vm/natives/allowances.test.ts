import type { Epoch } from '@quoin/serialization/clarity/internal'
import { describe, expect, test } from 'vitest'
import { ALICE, BOB, createSandbox, outcomeOf } from '../testing/sandbox.js'

const ASSETS = `
  (define-fungible-token gold)
  (define-non-fungible-token deed uint)
  (define-data-var touched bool false)
  (ft-mint? gold u100 tx-sender)
  (nft-mint? deed u1 tx-sender)
  (nft-mint? deed u2 tx-sender)
  (stx-transfer? u100 tx-sender current-contract)
  (define-private (stx (n uint)) (is-ok (stx-transfer? n tx-sender '${BOB})))
  (define-private (burn (n uint)) (is-ok (stx-burn? n tx-sender)))
  (define-private (ft (n uint)) (is-ok (ft-transfer? gold n tx-sender '${BOB})))
  (define-private (nft (id uint)) (is-ok (nft-transfer? deed id tx-sender '${BOB})))
  (define-read-only (was-touched) (var-get touched))`

/** Runs `body` inside a function that succeeds regardless, so that only the guard can undo anything. */
function run(body: string, epoch?: Epoch) {
  const { chain, deploy, call } = createSandbox(epoch)
  chain.afterCall = ({ contract, function: name, args: [amount] }, running) => {
    if (contract !== `${ALICE}.pox`) return
    if (name === 'stack' && amount?.kind === 'uint') running.recordStacking(running.sender, amount.value)
    else running.recordPoxAction(running.sender)
  }
  deploy('pox', '(define-public (stack (n uint)) (ok true)) (define-public (delegate) (ok true))')
  deploy(
    'c',
    `${ASSETS}
    (define-private (lock (n uint)) (is-ok (contract-call? .pox stack n)))
    (define-private (guarded) ${body})
    (define-public (go) (ok (guarded)))`,
  )
  const execution = call('c', 'go')
  const result = outcomeOf(execution).replace(/^\(ok (.*)\)$/, '$1')
  return { result, events: execution.events.length, touched: outcomeOf(call('c', 'was-touched')) }
}

const gold = (name: string, amount: number) => `(with-ft current-contract "${name}" u${amount})`
const deeds = (name: string, ids: string) => `(with-nft current-contract "${name}" (list ${ids}))`

describe('restrict-assets?', () => {
  test.each([
    ['nothing moves under an empty list', '', 'true', '(ok true)'],
    ['an outflow that nothing mentions', '(with-stx u5)', '(ft u1)', '(err u128)'],
    ['an amount at the limit', '(with-stx u5)', '(stx u2) (stx u3)', '(ok true)'],
    ['amounts that add up past it', `${gold('gold', 1)} (with-stx u5)`, '(stx u3) (stx u3)', '(err u1)'],
    ['a transfer and a burn together', '(with-stx u5)', '(stx u3) (burn u3)', '(err u0)'],
    ['two allowances, which do not add up', '(with-stx u9) (with-stx u4)', '(stx u5)', '(err u1)'],
    ['the first of two violations', `${gold('gold', 1)} (with-stx u1)`, '(stx u2) (ft u2)', '(err u0)'],
    ['a wildcard', gold('*', 3), '(ft u3)', '(ok true)'],
    ['a wildcard that is tighter than the name', `${gold('gold', 9)} ${gold('*', 2)}`, '(ft u3)', '(err u1)'],
    [
      'lists of ids, which do add up',
      `${deeds('deed', 'u1')} ${deeds('deed', 'u2')}`,
      '(nft u1) (nft u2)',
      '(ok true)',
    ],
    ['a token that is not listed', `(with-stx u1) ${deeds('*', 'u1')}`, '(nft u2)', '(err u1)'],
    ['the last of 128 allowances', `${'(with-stx u9) '.repeat(127)} (with-stx u1)`, '(stx u2)', '(err u127)'],
    ['a name that no token can have', gold('no such', 1), 'true', 'BadTokenName'],
    ['staking within its allowance', '(with-staking u5)', '(lock u2) (lock u3)', '(ok true)'],
    ['staking past it', '(with-staking u5)', '(lock u3) (lock u3)', '(err u0)'],
    ['staking under an allowance to send', '(with-stx u5)', '(lock u1)', '(err u128)'],
    ['a PoX action that is allowed', '(with-pox)', '(is-ok (contract-call? .pox delegate))', '(ok true)'],
    ['one that is not', '(with-staking u5)', '(is-ok (contract-call? .pox delegate))', '(err u128)'],
    ['a halt within the allowances', '(with-stx u1)', '(stx u1) (/ 1 0)', 'DivisionByZero'],
    ['a halt after a violation, which takes its place', '(with-stx u1)', '(stx u2) (/ 1 0)', '(err u0)'],
    ['an early return within them', '(with-stx u1)', '(stx u1) (asserts! false (err u7))', '(err u7)'],
    ['an early return after a violation', '(with-stx u1)', '(stx u2) (asserts! false (err u7))', '(err u0)'],
    ['what an inner guard undid', '', '(is-err (restrict-assets? tx-sender () (stx u1)))', '(ok true)'],
    ['what an inner guard allowed', '', '(is-ok (restrict-assets? tx-sender ((with-stx u1)) (stx u1)))', '(err u128)'],
  ])('%s', (_, allowances, body, expected) => {
    expect(run(`(restrict-assets? tx-sender (${allowances}) ${body})`).result).toBe(expected)
  })

  test('undoes the state and events of a violating body, and keeps those of one that only returns early', () => {
    const body = (n: number) =>
      `(restrict-assets? tx-sender ((with-stx u1)) (var-set touched true) (stx u${n}) (asserts! false (err u7)))`
    expect(run(body(2))).toMatchObject({ events: 0, touched: 'false' })
    expect(run(body(1))).toMatchObject({ events: 1, touched: 'true' })
  })

  test("watches only the owner's assets", () => {
    expect(run(`(restrict-assets? '${BOB} () (stx u1))`).result).toBe('(ok true)')
  })

  test('in epoch 3.3 cannot be mined where only a transfer and a burn together break it', () => {
    expect(run('(restrict-assets? tx-sender ((with-stx u5)) (stx u3) (burn u3))', 3.3).result).toBe('Internal')
  })

  test('before epoch 4.0 counts the last stacking, and cannot add one to another', () => {
    expect(run('(restrict-assets? tx-sender ((with-stacking u5)) (lock u9) (lock u3))', 3.4).result).toBe('(ok true)')
    const nested = '(begin (lock u1) (restrict-assets? tx-sender ((with-stacking u5)) (lock u3)))'
    expect(run(nested, 3.4).result).toBe('PoxStxAssetMapOverwrite')
  })
})

describe('as-contract?', () => {
  test.each([
    ['guards the assets of the contract', '(as-contract? ((with-stx u1)) (stx u2))', '(err u0)'],
    ['can allow everything', '(as-contract? ((with-all-assets-unsafe)) (stx u100))', '(ok true)'],
    ['acts as the contract', '(as-contract? () (is-eq tx-sender contract-caller current-contract))', '(ok true)'],
    ['ends with a halt that it absorbs', '(begin (is-ok (as-contract? () (stx u1) (/ 1 0))) tx-sender)', `'${ALICE}`],
  ])('%s', (_, body, expected) => {
    expect(run(body).result).toBe(expected)
  })
})
