import { toHex } from '@quoin/serialization'
import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { isRejection } from './halts.js'
import { ALICE, BOB, createSandbox, outcomeOf } from './testing/sandbox.js'

const COUNTER = `
  (define-data-var count uint u0)
  (define-read-only (current) (print (var-get count)))
  (define-public (add (n uint))
    (begin (var-set count (+ (var-get count) n)) (print n) (asserts! (< n u10) (err n)) (ok (/ u10 n))))
  (define-private (add-quietly (n uint)) (begin (var-set count (+ (var-get count) n)) (err n)))
  (define-public (ignore-failures) (ok (list (is-ok (add u10)) (is-ok (add-quietly u3)) (is-ok (add u1)))))`

describe('a call', () => {
  test('keeps the writes and events of exactly the calls that succeed', () => {
    fc.assert(
      fc.property(fc.array(fc.integer({ min: 0, max: 12 })), (amounts) => {
        const { deploy, call } = createSandbox()
        deploy('counter', COUNTER)
        let total = 0
        for (const n of amounts) {
          const { status, events } = call('counter', 'add', [`u${n}`])
          expect(status).toBe(n === 0 ? 'halt' : n < 10 ? 'success' : 'revert')
          expect(events).toHaveLength(status === 'success' ? 1 : 0)
          if (status === 'success') total += n
        }
        expect(outcomeOf(call('counter', 'current'))).toBe(`u${total}`)
      }),
      { numRuns: 25 },
    )
  })

  test('undoes an inner public function that fails, but not a private one', () => {
    const { deploy, call } = createSandbox()
    deploy('counter', COUNTER)
    expect(outcomeOf(call('counter', 'ignore-failures'))).toBe('(ok (list false false true))')
    expect(outcomeOf(call('counter', 'current'))).toBe('u4')
  })

  test('drops what a read-only function prints', () => {
    const { deploy, call } = createSandbox()
    deploy('counter', COUNTER)
    expect(call('counter', 'current').events).toEqual([])
  })

  test.each([
    ['nowhere', 'add', ['u1'], 'NoSuchContract'],
    ['counter', 'subtract', ['u1'], 'UndefinedFunction'],
    ['counter', 'add-quietly', ['u1'], 'NoSuchPublicFunction'],
    ['counter', 'add', [], 'IncorrectArgumentCount'],
    ['counter', 'add', ['1'], 'TypeValueError'],
  ])('to %s.%s with %j halts with %s', (contract, name, args, reason) => {
    const { deploy, call } = createSandbox()
    deploy('counter', COUNTER)
    expect(outcomeOf(call(contract, name, args))).toBe(reason)
  })

  test('cannot come back through a trait to a function that is running', () => {
    const { deploy, call } = createSandbox()
    deploy('hook', '(define-trait hook ((run () (response bool uint))))')
    deploy('plain', '(define-public (run) (ok true))')
    deploy('pool', '(use-trait hook .hook.hook) (define-public (lend (h <hook>)) (contract-call? h run))')
    deploy('thief', '(define-public (run) (contract-call? .pool lend .plain))')
    expect(outcomeOf(call('pool', 'lend', [`'${ALICE}.thief`]))).toBe('CircularReference')
    expect(outcomeOf(call('pool', 'lend', [`'${ALICE}.plain`]))).toBe('(ok true)')
  })

  test('pays to look up a built-in that analysis let through with an argument too many', () => {
    const { deploy, call } = createSandbox()
    deploy('c', '(define-data-var v int 0) (define-public (f) (ok 1)) (define-public (g) (ok (var-set v 1 2)))')
    const [plain, extra] = [call('c', 'f'), call('c', 'g')]
    const [lookup, ok] = [16, 31]
    expect([outcomeOf(extra), extra.cost.runtime]).toEqual(['IncorrectArgumentCount', plain.cost.runtime + lookup - ok])
  })

  test("pays to load its contract's constants as well as its source", () => {
    const { deploy, call } = createSandbox()
    const source = '(define-constant ONE u1) (define-read-only (f) true)'
    deploy('c', source)
    expect(call('c', 'f').cost.readLength).toBe(source.length + 16 + 1)
  })
})

describe('a deploy that halts', () => {
  test('leaves neither the contract nor its transfers', () => {
    const { chain, publish } = createSandbox()
    expect(outcomeOf(publish('c', `(unwrap-panic (stx-transfer? u5 tx-sender '${BOB})) (/ 1 0)`))).toBe(
      'DivisionByZero',
    )
    expect([chain.machine.has(`${ALICE}.c`), chain.accounts.get(BOB).unlocked]).toEqual([false, 0n])
  })
})

describe('limits', () => {
  const chainOf = (length: number) =>
    Array.from({ length }, (_, at) => `(define-read-only (f${at}) ${at === 0 ? 'true' : `(f${at - 1})`})`).join('\n')

  test.each([
    [3.3, 64],
    [3.4, 128],
  ] as const)('in epoch %d calls nest %d deep', (epoch, limit) => {
    const { deploy, call } = createSandbox(epoch)
    deploy('deep', chainOf(limit + 1))
    expect(outcomeOf(call('deep', `f${limit - 1}`))).toBe('true')
    expect(outcomeOf(call('deep', `f${limit}`))).toBe('MaxStackDepthReached')
  })

  const doubling = Array.from({ length: 19 }, (_, at) => `(define-constant b${at + 1} (concat b${at} b${at}))`)
  const HALF_MEBIBYTE = `(define-constant b0 0x00) ${doubling.join(' ')}`

  test('a transaction holds 100 MB, and an early return gives back what it held', () => {
    const { deploy, call } = createSandbox()
    const holding = (count: number) => `(begin ${'b19 '.repeat(count)} (asserts! false false))`
    deploy(
      'big',
      `${HALF_MEBIBYTE}
      (define-read-only (fits) ${holding(185)})
      (define-read-only (twice) (or (fits) (fits)))
      (define-read-only (overflows) ${holding(190)})`,
    )
    expect(outcomeOf(call('big', 'twice'))).toBe('false')
    expect(outcomeOf(call('big', 'overflows'))).toBe('MemoryBalanceExceeded')
  })

  test('no block may hold a transaction that is over budget, or that prints 50 MiB', () => {
    const { deploy, call } = createSandbox()
    deploy(
      'c',
      `${HALF_MEBIBYTE}
      (define-data-var v bool true)
      (define-private (write (byte (buff 1))) (var-set v true))
      (define-private (shout (byte (buff 1))) (is-eq u0 (len (print b19))))
      (define-public (writes) (ok (len (map write b14))))
      (define-public (prints) (ok (len (map shout b7))))`,
    )
    const halts = ['writes', 'prints']
      .map((name) => call('c', name))
      .flatMap((each) => ('halt' in each ? each.halt : []))
    expect(halts.map((halt) => [halt.message, isRejection(halt)])).toEqual([
      ['writeCount is 15001, over the limit of 15000', true],
      ['a transaction must print under 52428800 bytes', true],
    ])
  })

  test('the total that one principal sends must fit a uint', () => {
    const { evaluate } = createSandbox()
    const sending = (times: number) => `
      (define-fungible-token t)
      (define-constant half (pow u2 u127))
      (define-private (bounce (n int))
        (begin (try! (ft-transfer? t half tx-sender '${BOB})) (ft-transfer? t half '${BOB} tx-sender)))
      (ft-mint? t half tx-sender)
      (len (map bounce (list ${'1 '.repeat(times)})))`
    expect([evaluate(sending(1)), evaluate(sending(2))]).toEqual(['u1', 'ArithmeticOverflow'])
  })
})

describe('a change of epoch', () => {
  test('reprices a function that has already run', () => {
    const { chain, deploy, call } = createSandbox(3.4)
    deploy('c', '(define-read-only (f) (+ 1 2))')
    const before = call('c', 'f').cost.runtime
    chain.setEpoch(4)
    expect(before - call('c', 'f').cost.runtime).toBe(147 - 31)
  })

  test('to 3.4 withdraws at-block, which until then reads the past and nothing else', () => {
    const { chain, deploy, call } = createSandbox(3.3)
    deploy(
      'c',
      `(define-data-var v uint u1)
      (define-public (bump) (ok (var-set v (+ u1 (var-get v)))))
      (define-read-only (then (id (buff 32))) (list (at-block id (var-get v)) (var-get v)))`,
    )
    const { height } = chain.view
    call('c', 'bump')
    const id = `0x${toHex(chain.view.block(height).id)}`
    expect(outcomeOf(call('c', 'then', [id]))).toBe('(list u1 u2)')
    expect(outcomeOf(call('c', 'then', [`0x${'11'.repeat(32)}`]))).toBe('UnknownBlockHeaderHash')
    chain.setEpoch(3.4)
    expect(outcomeOf(call('c', 'then', [id]))).toBe('AtBlockUnavailable')
  })

  test('to 4.0 stops map from passing too few arguments when a sequence is empty', () => {
    const source = '(define-private (pair (a (buff 1)) (b (buff 1))) a) (map pair 0x 0x01)'
    expect([3.4, 4].map((epoch) => createSandbox(epoch === 4 ? 4 : 3.4).evaluate(source))).toEqual([
      'IncorrectArgumentCount',
      '(list)',
    ])
  })

  test('to 4.0 makes an argument cost its own size inside the function, not its declared one', () => {
    const runtime = (epoch: 3.4 | 4, length: 10 | 90) => {
      const { deploy, call } = createSandbox(epoch)
      deploy('c', `(define-read-only (f (t { a: (buff ${length}) })) t)`)
      return call('c', 'f', ['{ a: 0x01 }']).cost.runtime
    }
    expect([runtime(3.4, 90) - runtime(3.4, 10), runtime(4, 90) - runtime(4, 10)]).toEqual([2 * 80, 0])
  })

  test('to 2.4 makes a tuple that was stored with a hidden field readable', () => {
    const { chain, deploy, call } = createSandbox(2.3)
    deploy(
      'c',
      `(define-data-var v (list 2 { a: int }) (list { a: 1 } { a: 2, hidden: 3 }))
      (define-read-only (f) (var-get v))`,
    )
    expect(outcomeOf(call('c', 'f'))).toBe('Internal')
    chain.setEpoch(2.4)
    expect(outcomeOf(call('c', 'f'))).toBe('(list { a: 1 } { a: 2 })')
  })
})
