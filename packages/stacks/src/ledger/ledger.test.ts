import { Cl, formatValue } from '@quoin/serialization/clarity/internal'
import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { STATES_KEPT } from './blocks.js'
import { alice, bob, call, createBench, deploy, FEE, FUNDS, transfer } from './testing/bench.js'

const COUNTER = `(define-data-var n uint u0)
(define-read-only (count) (var-get n))
(define-public (add (by uint)) (begin (var-set n (+ (var-get n) by)) (print by) (asserts! (< by u100) (err u1)) (ok (/ u100 by))))
(define-private (look (item bool) (sum uint)) (+ sum (var-get n)))
(define-read-only (scan (items (list 40000 bool))) (fold look items u0))
(define-public (heavy (items (list 40000 bool))) (ok (scan items)))`

const flags = (count: number) => Cl.list(Array.from({ length: count }, () => Cl.bool(true)))

function withCounter(options?: Parameters<typeof createBench>[0]) {
  const bench = createBench(options)
  bench.send(alice, deploy('counter', COUNTER))
  return bench
}

describe('a transaction', () => {
  test('moves STX, pays its fee and uses its nonce', () => {
    const { send, chain } = createBench()
    expect(send(alice, transfer(bob.address, 5n))).toMatchObject({ status: 'success', fee: FEE, block: { height: 2 } })
    expect(chain.accounts.get(alice.address)).toMatchObject({ unlocked: FUNDS - FEE - 5n, nonce: 1n })
    expect(chain.accounts.get(bob.address)).toMatchObject({ unlocked: FUNDS + 5n, nonce: 0n })
  })

  test.each([
    ['returns an error', call('counter', 'add', Cl.uint(100)), '(err u1)'],
    ['halts', call('counter', 'add', Cl.uint(0)), '(err none)'],
    ['deploys what does not check', deploy('bad', '(+ 1 u1)'), '(err none)'],
    ['deploys what halts', deploy('bad', '(define-data-var x int (/ 1 0))'), '(err none)'],
  ])('that %s keeps only its fee and nonce', (_, payload, result) => {
    const { send, read, chain, ledger } = withCounter()
    const receipt = send(bob, payload)
    expect([receipt.status, formatValue(receipt.result), receipt.events]).toEqual(['abort_by_response', result, []])
    expect(chain.accounts.get(bob.address)).toMatchObject({ unlocked: FUNDS - FEE, nonce: 1n })
    expect([read('counter', 'count'), chain.program(`${bob.address}.bad`)]).toEqual(['u0', undefined])
    expect(ledger.prints.of(`${alice.address}.counter`)).toEqual([])
  })

  test('that costs more than a block leaves no trace', () => {
    const { send, chain } = withCounter()
    expect(send(bob, call('counter', 'heavy', flags(30_000))).block).toBeUndefined()
    expect([chain.accounts.get(bob.address).nonce, chain.blocks.tip.height]).toEqual([0n, 2])
  })

  test('is refused by a block that is full, and fits in the next', () => {
    const { execute, ledger, chain } = withCounter()
    const heavy = call('counter', 'heavy', flags(16_000))
    execute(bob, heavy)
    expect(() => execute(bob, heavy)).toThrow(/block is full: its readCount/)
    expect(chain.accounts.get(bob.address).nonce).toBe(1n)
    ledger.mine(1)
    expect(execute(bob, heavy).status).toBe('success')
  })
})

test("a read is held to a node's 100 reads, of which loading the contract takes 3, unless that is lifted", () => {
  expect(withCounter().read('counter', 'scan', flags(97))).toBe('u0')
  expect(withCounter().read('counter', 'scan', flags(98))).toBe('CostBalanceExceeded')
  expect(withCounter({ readOnlyLimit: false }).read('counter', 'scan', flags(98))).toBe('u0')
})

describe('blocks', () => {
  const CLOCK = `(define-read-only (now) (list stacks-block-height tenure-height burn-block-height))
(define-public (tick) (ok (now)))
(define-read-only (time) stacks-block-time)`

  test('with transactions stay in a tenure, and empty ones start one', () => {
    const { send, read, ledger } = createBench()
    send(alice, deploy('clock', CLOCK))
    expect(read('clock', 'now')).toBe('(list u2 u1 u1)')
    expect(formatValue(send(alice, call('clock', 'tick')).result)).toBe('(ok (list u3 u1 u1))')
    ledger.mine(10)
    expect(read('clock', 'now')).toBe('(list u13 u11 u11)')
  })

  test('follow the time asked for, with a burn block for every ten minutes', () => {
    const { send, read, ledger, chain } = createBench()
    send(alice, deploy('clock', CLOCK))
    const { time } = chain.blocks.tip
    ledger.advanceTime(86_400)
    expect([read('clock', 'now'), read('clock', 'time')]).toEqual(['(list u3 u2 u145)', `u${time + 86_400}`])
    ledger.advanceTime(3)
    expect([read('clock', 'now'), read('clock', 'time')]).toEqual(['(list u4 u2 u145)', `u${time + 86_403}`])
  })

  test("before epoch 3.0 each have a burn block, and code sees the parent's", () => {
    const { send, read } = createBench({ epoch: 2.5 })
    send(alice, deploy('old', '(define-read-only (now) (list block-height burn-block-height))'))
    expect(read('old', 'now')).toBe('(list u2 u1)')
  })

  test('keep every state for at-block, which leaves the burn height as it is', () => {
    const { send, read, ledger } = withCounter({ epoch: 3.3 })
    const past = `(define-read-only (then (height uint))
      (at-block (unwrap-panic (get-stacks-block-info? id-header-hash height))
        (list (contract-call? .counter count) stacks-block-height burn-block-height)))`
    send(alice, deploy('past', past))
    send(alice, call('counter', 'add', Cl.uint(7)))
    ledger.mine(STATES_KEPT + 6)
    expect([3, 4].map((height) => read('past', 'then', Cl.uint(height)))).toEqual([
      '(list u0 u3 u1031)',
      '(list u7 u4 u1031)',
    ])
    expect(read('counter', 'count')).toBe('u7')
  })

  test('drop old states where at-block is gone', () => {
    const { ledger, chain } = createBench()
    ledger.mine(STATES_KEPT + 5)
    expect(() => chain.visit(1, () => 0)).toThrow(expect.objectContaining({ code: 'STATE_PRUNED' }))
    expect(chain.visit(chain.blocks.tip.height - STATES_KEPT, () => chain.view.height)).toBe(6)
  })

  test('are hashed without recursion', () => {
    const { ledger, chain } = createBench()
    ledger.mine(20_000)
    expect(chain.blocks.head.id).toMatch(/^0x[\da-f]{64}$/)
  })

  test('that a reorganisation replaces take their transactions with them', () => {
    const { send, read, ledger, chain } = withCounter()
    const { txId, block } = send(alice, call('counter', 'add', Cl.uint(7)))
    ledger.mine(1)
    const empty = chain.blocks.head
    expect(chain.blocks.receipt(txId)?.block).toBe(block)
    ledger.reorg(1)
    expect([chain.blocks.head.height, chain.blocks.byId(empty.id), read('counter', 'count')]).toEqual([
      5,
      undefined,
      'u7',
    ])
    expect(chain.blocks.at(4).id).not.toBe(empty.id)
    ledger.reorg(3)
    expect([chain.blocks.receipt(txId), read('counter', 'count')]).toEqual([undefined, 'u0'])
    expect(ledger.prints.of(`${alice.address}.counter`)).toEqual([])
  })
})

test('any run conserves STX, and a detour that is undone changes no id or state', () => {
  const step = fc.tuple(fc.constantFrom('add', 'pay', 'mine', 'open'), fc.integer({ min: 0, max: 150 }))
  type Step = typeof step extends fc.Arbitrary<infer Each> ? Each : never
  const play = ({ send, execute, ledger }: ReturnType<typeof withCounter>, steps: readonly Step[]) => {
    for (const [kind, size] of steps) {
      if (kind === 'mine') ledger.mine(size % 4)
      else if (kind === 'pay') send(alice, transfer(bob.address, BigInt(size + 1)))
      else (kind === 'open' ? execute : send)(bob, call('counter', 'add', Cl.uint(size)))
    }
  }
  fc.assert(
    fc.property(fc.array(step), fc.array(step), fc.array(step), (first, detour, last) => {
      const [straight, winding] = [withCounter(), withCounter()]
      play(straight, [...first, ...last, ['mine', 1]])
      play(winding, first)
      const version = winding.chain.journal.snapshot()
      play(winding, detour)
      winding.chain.blocks.byId(winding.chain.blocks.head.id)
      winding.chain.journal.restore(version)
      play(winding, [...last, ['mine', 1]])

      const { blocks, accounts } = winding.chain
      expect(blocks.byId(straight.chain.blocks.head.id)).toBe(blocks.head)
      expect(winding.read('counter', 'count')).toBe(straight.read('counter', 'count'))
      const [a, b] = [accounts.get(alice.address), accounts.get(bob.address)]
      expect(a.unlocked + b.unlocked + (a.nonce + b.nonce) * FEE).toBe(2n * FUNDS)
    }),
    { numRuns: 40 },
  )
})
