import { expect, test } from 'vitest'
import { compileContractRoute, compileProjectRoute, compileScriptRoute } from './node-routes.js'

const CONTRACT = 'Contract A(idle: U256) { pub fn f() -> () {} }'
const SCRIPT = 'TxScript Run(a: A) { a.f() }'

test('the routes for one contract and one script give the first definition, if it is of their kind', () => {
  expect(compileContractRoute(`${CONTRACT}\n${SCRIPT}`)).toMatchObject({
    result: { name: 'A', warnings: ['Found unused field in A: idle'] },
  })
  expect(compileScriptRoute(`${SCRIPT}\n${CONTRACT}`)).toMatchObject({
    result: { bytecodeTemplate: '010103000000040c0c{0}0100' },
  })
  expect([compileContractRoute(`${SCRIPT}\n${CONTRACT}`).ok, compileScriptRoute(CONTRACT).ok]).toEqual([false, false])
})

test("an error has the node's layout", () => {
  const error = ['-- error (2:3): Compilation error', '2 |  g()', '  |  ^', '  |  `T` has no function `g`', ''].join(
    '\n',
  )
  expect(compileProjectRoute('TxScript T {\n  g()\n}')).toEqual({ ok: false, error })
})

test('as on the node, empty code and imports are refused', () => {
  expect([compileProjectRoute(' ').ok, compileProjectRoute(`import "std/nft_interface"\n${CONTRACT}`).ok]).toEqual([
    false,
    false,
  ])
})

test('a failed test is part of the result, unless tests are skipped', () => {
  const code = 'Contract A() { pub fn f() -> () {} test "t" { testCheck!(false) } }'
  expect(compileProjectRoute(code)).toMatchObject({
    result: { testError: expect.stringContaining('Test failed: A:t') },
  })
  expect(compileProjectRoute(code, { skipTests: true })).not.toHaveProperty('result.testError')
})
