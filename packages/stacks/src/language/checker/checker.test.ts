import { describe, expect, test } from 'vitest'
import { blockLimit, CostMeter, scheduleOf } from '../../costs/index.js'
import { NATIVES } from '../names.js'
import { check, codesOf, diagnosticsOf, type Setting, typeOf } from '../testing/check.js'
import { nativeRules } from './natives/index.js'

test('every built-in has a typing rule, and every rule a built-in', () => {
  expect([...nativeRules().keys()].sort()).toEqual([...NATIVES.keys()].sort())
})

describe('types', () => {
  test.each([
    ['(if true 0x01 0x0203)', '(buff 2)'],
    ['(if true (ok u1) (err "no"))', '(response uint (string-ascii 2))'],
    ['(map + (list 1 2 3) (list 1 2))', '(list 2 int)'],
    ['(concat "a" "bc" "def")', '(string-ascii 6)'],
    ['(append (list 0x01) 0x0203)', '(list 2 (buff 2))'],
    ['(get a (some { a: true }))', '(optional bool)'],
    ['(get a (merge { a: 1 } { a: u1 }))', 'uint'],
    ['(match (some 1) n (+ n 1) 0)', 'int'],
    ['(to-consensus-buff? u1)', '(optional (buff 17))'],
    ['(to-ascii? 0x0102)', '(response (string-ascii 6) uint)'],
    ['(as-contract? ((with-stx u1)) true)', '(response bool uint)'],
    ['(unwrap-panic (as-max-len? 0x u1048576))', '(buff 1048576)'],
  ])('%s is %s', (expression, type) => expect(typeOf(expression)).toBe(type))

  test.each([
    ['(+ 1 u1)', 'type-mismatch'],
    ['(if true 1 u1)', 'type-mismatch'],
    ['(define-public (f) 1)', 'type-mismatch'],
    ['(define-private (f) (begin (asserts! true (err 1)) (err u1)))', 'type-mismatch'],
    ['(define-data-var v (buff 1) 0x0102)', 'type-mismatch'],
    ['(not)', 'argument-count'],
    ['(unwrap-panic none)', 'undetermined-type'],
    ['(match (ok 1) a a b b)', 'undetermined-type'],
    ['(begin (ok 1) 2)', 'unchecked-response'],
    ['(restrict-assets? tx-sender () (ok 1))', 'unchecked-response'],
    ['(get b { a: 1 })', 'unknown-field'],
    ['(map if (list true))', 'unknown-function'],
    ['(let ((a 1) (a 2)) a)', 'name-in-use'],
    ['(define-map m int int) (define-constant m 1)', 'name-in-use'],
    ['(define-data-var v (list 100000 uint) (list))', 'type-too-large'],
    ['(with-stx u1)', 'invalid-allowance'],
    ['(as-contract? ((with-all-assets-unsafe) (with-stx u1)) 1)', 'invalid-allowance'],
    [`(as-contract? (${'(with-stx u1) '.repeat(129)}) 1)`, 'limit-exceeded'],
    ['(contract-call? .absent f)', 'unknown-contract'],
    ['(define-map m <t> int)', 'invalid-type'],
    ['(define-constant a)', 'malformed-form'],
  ])('%s is refused', (text, code) => expect(codesOf(text)).toEqual([code]))
})

describe('versions and epochs', () => {
  const wide = `(define-private (f ${Array.from({ length: 257 }, (_, index) => `(p${index} int)`).join(' ')}) 1)`
  const oversized = '(define-private (f (b (buff 600000))) (let ((m (merge { a: b } { b: b }))) true))'

  test.each<[string, Setting, Setting]>([
    ['(< "a" "b")', { version: 2 }, { version: 1 }],
    ['block-height', { version: 2 }, { version: 3 }],
    ['(as-contract 1)', { version: 3 }, { version: 4 }],
    ['(at-block 0x 1)', { version: 2, epoch: 3.3 }, { version: 2, epoch: 3.4 }],
    ['(concat "a" "b" "c")', { version: 6 }, { version: 5 }],
    ['(as-contract? ((with-stacking u1)) 1)', { version: 5 }, { version: 6 }],
    ['(get-block-info? block-reward u1)', { version: 2 }, { version: 1 }],
    ['(define-trait t ((f () (response int int)) (f () (response int int))))', { version: 1 }, { version: 2 }],
    ['1', { version: 4, epoch: 3.3 }, { version: 4, epoch: 3.2 }],
    [wide, { epoch: 3.2 }, { epoch: 3.3 }],
    [oversized, { epoch: 3.4 }, { epoch: 4 }],
  ])('case %# passes in one setting and fails in the next', (text, passing, failing) => {
    expect([check(text, passing).ok, check(text, failing).ok]).toEqual([true, false])
  })

  test.each([
    ['block-height', 'stacks-block-height'],
    ['(as-contract tx-sender)', 'as-contract?'],
    ['(get-block-info? time u1)', 'get-stacks-block-info?'],
    ['(as-contract? ((with-stacking u1)) 1)', 'with-staking'],
    ['(eq? 1 1)', 'is-eq'],
    ['(fetch-entry! m 1)', 'map-get?'],
    ["'true", '`true`'],
    ['(define-constant amount 1) amuont', '`amount`'],
    ['(define-data-var v int 1) v', '(var-get v)'],
  ])('%s is told to use %s', (text, today) => expect(diagnosticsOf(text)[0]?.hint).toContain(today))
})

describe('read-only functions', () => {
  const state = '(define-data-var v int 0) (define-private (bump (n int)) (var-set v n))'
  const deployed = { other: '(define-read-only (get-one) 1) (define-public (act) (ok 1))' }

  test.each([
    '(var-set v 1)',
    '(bump 1)',
    '(map bump (list 1))',
    '(let ((a (bump 1))) a)',
    '(contract-call? .other act)',
  ])('cannot %s', (body) =>
    expect(codesOf(`${state} (define-read-only (f) ${body})`, { deployed })).toEqual(['write-in-read-only']),
  )

  test('can read, print and call what is read-only', () => {
    const body = '(print (+ (var-get v) (contract-call? .other get-one)))'
    expect(codesOf(`${state} (define-read-only (f) ${body})`, { deployed })).toEqual([])
  })
})

describe('traits', () => {
  const deployed = {
    traits: `(define-trait small ((f (uint) (response bool uint))))
             (define-trait large ((f (uint) (response bool uint)) (g () (response bool uint))))`,
    good: '(define-public (f (n uint)) (ok true))',
    bad: '(define-public (f (n int)) (ok true))',
  }
  const header = '(use-trait small .traits.small) (use-trait large .traits.large)'
  const codes = (text: string, version: 1 | 2 = 2) => codesOf(`${header} ${text}`, { deployed, version })

  test('take a contract that has the functions', () => {
    const taker = '(define-public (take (t <small>)) (contract-call? t f u1))'
    expect([codes(`${taker} (take .good)`), codes(`${taker} (take .bad)`)]).toEqual([[], ['trait-mismatch']])
  })

  test('can be in a list, or stand for a smaller trait, since Clarity 2', () => {
    const inList = '(define-private (take (all (list 2 <small>))) true) (take (list .good .good))'
    const narrowed = '(define-private (take (t <small>)) true) (define-private (pass (t <large>)) (take t))'
    expect([codes(inList), codes(narrowed)]).toEqual([[], []])
    expect([codes(inList, 1), codes(narrowed, 1)]).toEqual([['type-mismatch'], ['type-mismatch']])
  })

  test('cannot stand for a larger trait', () => {
    expect(codes('(define-private (take (t <large>)) true) (define-private (pass (t <small>)) (take t))')).toEqual([
      'trait-mismatch',
    ])
  })

  test('impl-trait reports each function that falls short', () => {
    const text = '(impl-trait .traits.large)\n(define-public (f (n int)) (ok true))'
    expect(diagnosticsOf(text, { deployed }).map(({ message }) => message.split(': ')[1])).toEqual([
      '`n` of `f` must accept `uint`',
      'it has no function `g`',
    ])
  })

  test('that would take exponential time to compare are refused', () => {
    const tower = (name: string) =>
      Array.from({ length: 25 }, (_, level) => {
        const below = level === 0 ? '' : `<${name}${level - 1}> <${name}${level - 1}>`
        return `(define-trait ${name}${level} ((f (${below}) (response bool uint))))`
      }).join(' ')
    const text = `${tower('a')} ${tower('b')} (define-private (take (t <a24>)) true) (define-private (pass (t <b24>)) (take t))`
    expect(codesOf(text)).toEqual(['limit-exceeded'])
  })
})

describe('several problems', () => {
  test('are found across functions, statements and bindings, each once', () => {
    const text = [
      '(define-constant broken (+ 1 u1))',
      '(define-private (f) (let ((a (not 1))',
      '  (b (+ a broken)))',
      '  (len 1)',
      '  (missing b)))',
      '(define-private (g) (f))',
    ].join('\n')
    expect(
      diagnosticsOf(text)
        .map(({ line }) => line)
        .sort(),
    ).toEqual([1, 2, 4, 5])
  })

  test('cost only as much as the first', () => {
    const costOf = (second: string) => {
      const meter = new CostMeter(scheduleOf(4, true), blockLimit(4))
      check(`(begin (not 1) ${second})`, { meter })
      return meter.cost
    }
    expect(costOf('(len 1)')).toEqual(costOf('(ok u1)'))
    expect(costOf('(len 1)').runtime).toBeGreaterThan(0)
  })
})

describe('what the chain finds only as code runs', () => {
  test.each([
    ['(define-private (len) 1)', 'error'],
    ['(define-private (f (tx-sender int)) 1)', 'error'],
    ['(define-read-only (f) 1) (define-read-only (f) 2)', 'error'],
    ['(define-private (f (a int)) a) (define-private (g) (f))', 'warning'],
    ['(define-private (f) (let ((list 1)) 2))', 'warning'],
  ])('%s passes analysis, with a finding', (text, severity) => {
    expect(check(text).ok).toBe(true)
    expect(diagnosticsOf(text)).toMatchObject([{ severity }])
  })
})
