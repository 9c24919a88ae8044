import { Source } from '@quoin/core/engine'
import { Cl, type Epoch, formatValue } from '@quoin/serialization/clarity/internal'
import { describe, expect, test } from 'vitest'
import type { PostCondition } from '../../client/transaction/types.js'
import { BOOT_ADDRESSES } from '../../project/ids.js'
import { alice, bob, call, createBench, deploy, FEE, FUNDS } from '../testing/bench.js'

// Stand-ins that return what the native side reads. tools/clarinet/stacking.ts runs the chain's own contracts.
const POX_4 = `(define-data-var first-burnchain-block-height uint u0)
(define-data-var pox-reward-cycle-length uint u10)
(define-data-var pox-prepare-cycle-length uint u2)
(define-read-only (get-pox-info) u4)
(define-public (stack-stx (amount uint))
  (if (> amount u0) (ok { stacker: tx-sender, lock-amount: amount, unlock-burn-height: u20 }) (err 1)))
(define-public (stack-extend (count uint)) (ok { stacker: tx-sender, unlock-burn-height: (+ u20 (* u10 count)) }))`
const POX_5 = `(define-public (stake (amount uint)) (ok { staker: tx-sender, amount-ustx: amount, unlock-burn-height: u50 }))
(define-public (unstake) (ok { staker: tx-sender, amount-ustx: u0, unlock-burn-height: u10 }))`

const [pox4, pox5] = [`${BOOT_ADDRESSES[1]}.pox-4`, `${BOOT_ADDRESSES[1]}.pox-5`]

function withPox(
  epoch: Epoch,
  sources = new Map([
    [pox4, POX_4],
    [pox5, POX_5],
  ]),
) {
  return createBench({
    epoch,
    library(id) {
      const text = sources.get(id)
      return text === undefined ? undefined : { id, source: new Source(id, text), version: 2, epoch: 2.5 }
    },
  })
}

describe('pox-4', () => {
  test('locks STX until the burn height that it returns', () => {
    const { send, chain, ledger } = withPox(3.3)
    const [print, lock] = send(bob, call(pox4, 'stack-stx', Cl.uint(700))).events
    expect(lock).toEqual({ kind: 'lock', contract: pox4, account: bob.address, amount: 700n, unlockHeight: 20n })
    expect(print?.kind === 'print' && formatValue(print.value)).toMatch(
      /end-cycle-id: \(some u2\).*start-cycle-id: u1.*name: "stack-stx"/,
    )
    send(bob, call(pox4, 'stack-extend', Cl.uint(1)))
    ledger.mine(28)
    expect(chain.accounts.get(bob.address)).toMatchObject({
      unlocked: FUNDS - 2n * FEE - 700n,
      locked: 700n,
      unlockHeight: 30n,
    })
    ledger.mine(1)
    expect(chain.accounts.get(bob.address)).toMatchObject({ unlocked: FUNDS - 2n * FEE, locked: 0n, unlockHeight: 0n })
  })

  test('locks nothing after an error, and halts on a second lock', () => {
    const { send, chain } = withPox(3.3)
    send(bob, call(pox4, 'stack-stx', Cl.uint(0)))
    expect(chain.accounts.get(bob.address).locked).toBe(0n)
    send(bob, call(pox4, 'stack-stx', Cl.uint(1)))
    expect(send(bob, call(pox4, 'stack-stx', Cl.uint(2))).execution).toMatchObject({
      halt: { reason: 'PoxAlreadyLocked' },
    })
  })

  test('is found undeclared by a contract, whose STX it can lock', () => {
    const { send, chain } = withPox(3.3)
    const pool = `(define-public (stack) (as-contract (contract-call? '${pox4} stack-stx u5)))`
    expect(send(alice, deploy('pool', pool, 3)).status).toBe('success')
    chain.accounts.mint(`${alice.address}.pool`, 9n)
    send(bob, call('pool', 'stack'))
    expect(chain.accounts.get(`${alice.address}.pool`)).toMatchObject({ unlocked: 4n, locked: 5n })
  })

  test('still serves the top level of a requirement that was deployed before it was retired', () => {
    const { chain } = withPox(4)
    const id = `${alice.address}.pool`
    const source = new Source(id, `(define-constant ASKED (contract-call? '${pox4} stack-stx u0))`)
    const publication = { id, source, version: 2, epoch: 2.5 } as const
    expect(() => chain.install(publication)).toThrow('DefunctPoxContract')
    chain.installAsDeployed(publication)
    expect([chain.machine.has(id), chain.epoch]).toEqual([true, 4])
  })

  test('is retired by epoch 4.0, which releases its locks and leaves its reads', () => {
    const { send, chain, ledger } = withPox(3.3)
    send(bob, call(pox4, 'stack-stx', Cl.uint(700)))
    chain.setEpoch(4)
    expect(chain.accounts.get(bob.address).locked).toBe(0n)
    expect(send(bob, call(pox4, 'stack-stx', Cl.uint(1))).execution).toMatchObject({
      halt: { reason: 'DefunctPoxContract' },
    })
    expect(ledger.read({ contract: pox4, function: 'get-pox-info', args: [], sender: bob.address }).status).toBe(
      'success',
    )
  })
})

describe('pox-5', () => {
  const staking = (amount: bigint): PostCondition[] => [
    { kind: 'staking', principal: 'origin', comparison: 'lte', amount },
  ]
  const acting = (condition: 'performed' | 'not-performed'): PostCondition[] => [
    { kind: 'pox', principal: 'origin', condition },
  ]

  test('stakes only within a staking post-condition', () => {
    const { send, chain } = withPox(4)
    const statuses = [[], staking(699n), staking(700n)].map(
      (postConditions) => send(bob, call(pox5, 'stake', Cl.uint(700)), { postConditions }).status,
    )
    expect(statuses).toEqual(['abort_by_post_condition', 'abort_by_post_condition', 'success'])
    expect(chain.accounts.get(bob.address)).toMatchObject({ locked: 700n, unlockHeight: 50n })
  })

  test('unstakes only under a pox post-condition, by moving the unlock height', () => {
    const { send, chain } = withPox(4)
    send(bob, call(pox5, 'stake', Cl.uint(700)), { postConditionMode: 'allow' })
    const statuses = [[], acting('not-performed'), acting('performed')].map(
      (postConditions) => send(bob, call(pox5, 'unstake'), { postConditions }).status,
    )
    expect(statuses).toEqual(['abort_by_post_condition', 'abort_by_post_condition', 'success'])
    expect(chain.accounts.get(bob.address)).toMatchObject({ locked: 700n, unlockHeight: 10n })
  })
})

test('a boot contract brings what it needs from the library, again after the journal goes back, and nothing else does', () => {
  const token = `${alice.address}.token`
  const sources = new Map([
    [pox5, `(define-public (total) (contract-call? '${token} supply))`],
    [token, '(define-read-only (supply) (ok u3))'],
  ])
  const { send, chain } = withPox(4, sources)
  const start = chain.journal.snapshot()
  for (const _ of ['first', 'again']) {
    expect(chain.program(token)).toBeUndefined()
    expect(formatValue(send(bob, call(pox5, 'total')).result)).toBe('(ok u3)')
    chain.journal.restore(start)
  }
})
