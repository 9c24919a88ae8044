import { memoryFiles } from '@quoin/core/engine'
import { expect, test } from 'vitest'
import { loadProject } from '../project/index.js'
import { createRepl } from './repl.js'

const answers = (inputs: readonly string[], repl = createRepl()) => inputs.map((input) => repl.evaluate(input).text)

test('definitions and state last for the session', () => {
  const inputs = [
    '(define-data-var n int 1)',
    '(define-private (bump) (var-set n (+ (var-get n) 1)))',
    '(bump) (bump)',
    '(var-get n)',
  ]
  expect(answers(inputs)).toEqual(['defined n', 'defined bump', 'true', '3'])
})

test('an input that fails leaves nothing behind', () => {
  const inputs = [
    '(define-data-var n int 1)',
    '(define-constant K 2) (var-set n 5) (/ 1 0)',
    '(define-constant K 3) (+ K (var-get n))',
  ]
  expect(answers(inputs).slice(1)).toEqual([expect.stringContaining('DivisionByZero'), '4'])
})

test("a diagnostic has the input's own line", () => {
  const repl = createRepl()
  repl.evaluate('(define-constant A 1)\n(define-constant B 2)')
  expect(repl.evaluate('(+ A\n u1)')).toMatchObject({ ok: false, diagnostics: [{ line: 2, column: 2 }] })
})

test("a project's contracts are there to call, as any sender", () => {
  const project = loadProject(memoryFiles({ 'who.clar': '(define-public (ask) (ok (print tx-sender)))' }), ['.'])
  const repl = createRepl({ project })
  const sender = 'ST000000000000000000002AMW42H'
  expect(answers([`::sender ${sender}`, '::mine 4', '::mine lots'], repl)).toEqual([
    sender,
    'height 5, burn height 5',
    expect.stringContaining('count'),
  ])
  expect(repl.evaluate('(contract-call? .who ask)')).toMatchObject({
    text: `(ok '${sender})`,
    events: [`print '${sender}`],
  })
})

test('brackets in strings and comments do not keep an input open', () => {
  const { isComplete } = createRepl()
  expect(['(f "(" ;; (\n)', '(f "\\")"', '{ a: (f'].map(isComplete)).toEqual([true, false, false])
})
