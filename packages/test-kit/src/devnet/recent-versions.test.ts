import { expect, test } from 'vitest'
import { createDevnet, memoryFiles } from '../index.js'
import { KEPT_EXECUTIONS } from './recent-versions.js'

const COUNTER = `(define-data-var count uint u0)
(define-public (add) (begin (var-set count (+ (var-get count) u1)) (ok (var-get count))))`

test('a receipt can be traced until it is too old, and then says so', async () => {
  const devnet = await createDevnet('stacks')
  const { counter } = await devnet.deployProject('.', { files: memoryFiles({ 'counter.clar': COUNTER }) })
  const add = async () => counter?.write.add?.({})
  const [first, second] = [await add(), await add()]
  for (let count = 1; count < KEPT_EXECUTIONS; count++) await add()

  expect(() => first?.trace).toThrow(expect.objectContaining({ code: 'UNSUPPORTED' }))
  expect(first?.value).toEqual({ ok: true, value: 1n })
  expect(second && devnet.formatTrace(second)).toContain('value: 2n')
})
