import { MAX_INT, MAX_UINT, MIN_INT } from '@quoin/serialization/clarity/internal'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { KEYWORDS as KEYWORD_NAMES, NATIVES } from '../../language/names.js'
import { KEYWORDS } from '../keywords.js'
import { createSandbox } from '../testing/sandbox.js'
import { nativeNamed } from './index.js'

const { evaluate } = createSandbox()

test('every built-in of the language can be compiled', () => {
  expect([...NATIVES.keys()].filter((name) => !nativeNamed(name))).toEqual([])
  expect(Object.keys(KEYWORDS).sort()).toEqual([...KEYWORD_NAMES.keys()].sort())
})

test.each([
  [`(+ ${MAX_INT} 1 -1)`, 'ArithmeticOverflow'],
  [`(+ ${MIN_INT} -1)`, 'ArithmeticOverflow'],
  [`(- ${MAX_INT} -1)`, 'ArithmeticUnderflow'],
  [`(/ ${MIN_INT} -1)`, 'DivisionByZero'],
  [`(mod ${MIN_INT} -1)`, 'DivisionByZero'],
  ['(list (/ -7 2) (mod -7 2))', '(list -3 -1)'],
  ['(pow -2 127)', `${MIN_INT}`],
  ['(pow 2 127)', 'ArithmeticOverflow'],
  ['(pow 2 4294967295)', 'ArithmeticOverflow'],
  ['(list (pow 0 -1) (pow 1 -1) (pow -1 4294967295))', '(list 0 1 -1)'],
  ['(list (bit-shift-left 1 u127) (bit-shift-left 1 u128) (bit-shift-right -1 u9))', `(list ${MIN_INT} 1 -1)`],
  ['(< u"\\u{ffff}" u"\\u{10000}")', 'true'],
  ['(list (string-to-uint? "+007") (string-to-uint? "-0") (string-to-uint? "1\\n"))', '(list (some u7) none none)'],
  ['(index-of? u"\\u{1f600}a" u"a")', '(some u1)'],
  ['(list (slice? "abc" u3 u3) (slice? "abc" u2 u2))', '(list none (some ""))'],
  ['(from-consensus-buff? { a: bool } 0x0c00000002016103016204)', '(some { a: true })'],
])('%s gives %s', (source, expected) => {
  expect(evaluate(source)).toBe(expected)
})

test('sqrti is exact on both sides of every square', () => {
  fc.assert(
    fc.property(fc.bigInt(1n, 2n ** 64n - 1n), (root) => {
      expect(evaluate(`(list (sqrti u${root ** 2n - 1n}) (sqrti u${root ** 2n}))`)).toBe(
        `(list u${root - 1n} u${root})`,
      )
    }),
  )
  expect(evaluate(`(sqrti u${MAX_UINT})`)).toBe(`u${2n ** 64n - 1n}`)
})

test('a principal with an impossible version is none from epoch 3.4, and unminable before', () => {
  const source = `(from-consensus-buff? principal 0x0520${'00'.repeat(20)})`
  expect([createSandbox(3.3).evaluate(source), createSandbox(3.4).evaluate(source)]).toEqual(['Unreachable', 'none'])
})
