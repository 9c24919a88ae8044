import type { Listener, Outline, Span } from '@quoin/core/engine'
import { expect, test } from 'vitest'
import { createSandbox } from './testing/sandbox.js'

const textOf = (span?: Span) => span?.source.text.slice(span.start, span.end)
const lineOf = ({ source, start }: Span) => source.lineAt(start)

const VAULT = `
  (define-constant ERR (err u1))
  (define-private (check (n uint))
    (begin (unwrap! (some n) ERR) (asserts! (< n u9) ERR) (if (is-eq n u5) ERR (ok (/ u1 n)))))
  (define-public (take (the-amount uint)) (ok (try! (check the-amount))))`

/** Each frame as it ends, with the place of its failure. */
function exits(amount: string) {
  const { deploy, call } = createSandbox()
  deploy('vault', VAULT)
  const seen: unknown[] = []
  call('vault', 'take', [amount], { exit: ({ failure, at }) => seen.push([failure?.kind, textOf(at)]) })
  return seen
}

test('an early return is placed at the form that returned, in each frame', () => {
  expect(exits('u9')).toEqual([
    ['revert', '(asserts! (< n u9) ERR)'],
    ['revert', '(try! (check the-amount))'],
  ])
})

test('an error that is simply the result is placed where it was computed', () => {
  expect(exits('u5')[0]).toEqual(['revert', 'ERR'])
})

test('a halt is placed at the innermost form, and then at each call', () => {
  expect(exits('u0')).toEqual([
    ['halt', '(/ u1 n)'],
    ['halt', '(check the-amount)'],
  ])
})

test('frames carry their arguments as client values', () => {
  const { deploy, call } = createSandbox()
  deploy('vault', VAULT)
  const frames: unknown[] = []
  call('vault', 'take', ['u1'], { enter: (frame) => frames.push([frame.contract, frame.function, frame.args]) })
  expect(frames).toEqual([
    ['vault', 'take', { theAmount: 1n }],
    ['vault', 'check', { n: 1n }],
  ])
})

const SPREAD_OUT = `(define-constant K
  (+ u1 u2))
(define-private (step
    (x uint) (a uint))
  (+ x a))
(define-public (f (n uint))
  (let (
      (a
        (fold
          step
          (list u1) u0))
      (t {
        j: K
      }))
    (asserts!
      (or (> n u0)
          (> n u5))
      (err u1))
    (ok a)))
(define-read-only (never)
  u1)
(print K)`

test('the lines that run are those that clarinet-sdk reports, and the outline has the rest', () => {
  const { publish, call } = createSandbox()
  const ran = new Set<Span>()
  const arms: unknown[] = []
  let outline: Outline | undefined
  const listener: Listener = {
    enter(frame) {
      outline = frame.outline?.()
    },
    step: (span) => ran.add(span),
    branch: (span, arm) => arms.push([lineOf(span), arm]),
  }
  publish('c', SPREAD_OUT, undefined, listener)
  call('c', 'f', ['u1'], listener)
  const linesWhere = (test: (span: Span) => boolean) => [...new Set(outline?.steps.filter(test).map(lineOf))]
  expect(linesWhere((span) => ran.has(span))).toEqual([3, 5, 6, 7, 9, 10, 11, 13, 15, 16, 19, 22])
  expect(linesWhere((span) => !ran.has(span))).toEqual([17, 18, 20, 21])
  expect(arms).toEqual([[16, 0]])
})
