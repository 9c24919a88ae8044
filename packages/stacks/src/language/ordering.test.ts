import { expect, test } from 'vitest'
import { codesOf, diagnosticsOf, programOf } from './testing/check.js'

const order = (text: string) =>
  programOf(text).statements.map((statement) => ('name' in statement ? statement.name : '…'))

test('puts each form after the definitions it mentions, and otherwise keeps source order', () => {
  expect(
    order('(f) (define-constant z 0) (define-private (f) (+ b a)) (define-constant a 1) (define-constant b 2)'),
  ).toEqual(['b', 'a', 'f', '…', 'z'])
})

test('does not take the name of a field for a use', () => {
  expect(codesOf('(define-private (size) (get size { size: 1 }))')).toEqual([])
})

test('shows the route of a cycle', () => {
  expect(diagnosticsOf('(define-private (a) (b))\n(define-private (b) (a))')).toMatchObject([
    { code: 'circular-definition', line: 1, message: '`a` depends on itself: `a` -> `b` -> `a`' },
  ])
})

test('overlooks a use after a comment in a tuple, as the chain has since epoch 2.1, and says so', () => {
  const text = '(define-constant pair { a: 1, ;; note\n b: later })\n(define-constant later 2)'
  expect(diagnosticsOf(text)).toMatchObject([{ line: 2, message: '`later` is used before it is defined' }])
  expect(codesOf(text, { epoch: 2.05 })).toEqual([])
})

test('orders a chain of 20,000 definitions', () => {
  const forms = Array.from({ length: 20_000 }, (_, index) => `(define-constant c${index} c${index + 1})`)
  expect(order(`${forms.join('\n')} (define-constant c20000 1)`).slice(0, 2)).toEqual(['c20000', 'c19999'])
})
