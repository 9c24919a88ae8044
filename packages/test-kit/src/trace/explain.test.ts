import { describe, expect, it } from 'vitest'
import { assertReverts, fixture, memoryFiles } from '../index.js'
import { withBank } from '../testing/bank.js'

it('explains a failure with the call tree, the line, and the name from the contract in which it began', async () => {
  const { teller } = await withBank()
  const error = await teller.write.serve({ n: 0 }).catch((thrown) => thrown)
  expect(error).toMatchObject({ code: 'CONTRACT_REVERTED', errorName: 'ERR-ZERO', value: 1n })
  expect(error.callStack).toMatchObject([
    { contract: 'bank', function: 'mint', file: expect.stringContaining('bank.clar'), line: 11, column: 5 },
    { contract: 'teller', function: 'serve', line: 5 },
  ])
  expect(error.message).toContain('alice → teller.serve(n: 0n) ✗ ERR-ZERO')
  expect(error.message).toContain('│  └─ mint 1 bank::coin to alice\n└─ bank.mint(n: 0n, to: alice) ✗ ERR-ZERO')
  expect(error.message).toContain('> 11 |     (asserts! (> n u0) ERR-ZERO)')
  expect(error.receipt.events).toEqual([])
})

it('tells two errors of one value apart by the failing line', async () => {
  const { bank, bob } = await withBank()
  await expect(bank.write.mint({ n: 1000, to: bob })).rejects.toMatchObject({ errorName: 'ERR-HUGE' })
})

it('places a halt in a read', async () => {
  const { bank } = await withBank()
  await expect(bank.read.share({ n: 0 })).rejects.toMatchObject({ code: 'CONTRACT_HALTED', callStack: [{ line: 19 }] })
})

it('traces a transaction as it ran, however much later it is asked for', async () => {
  const { devnet, bank, bob } = await withBank()
  const receipt = await bank.write.mint({ n: 2, to: bob })
  devnet.setState(bank.state.total, 2n ** 128n - 1n)
  expect(devnet.formatTrace(receipt).split('\n')).toEqual([
    'bank.mint(n: 2n, to: bob) → { ok: true, value: true }',
    '├─ bank.add(n: 2n) → true',
    '├─ emit minted { event: "minted", n: 2n, to: bob }',
    '└─ mint 2 bank::coin to bob',
  ])
  expect(await bank.state.total.get()).toBe(2n ** 128n - 1n)
})

describe('the name of an error whose value others share', () => {
  const files = memoryFiles({
    'p/vault.clar': `(define-constant ERR-LOCKED (err u1))
      (define-constant BARE u1)
      (define-private (check) (if true ERR-LOCKED (ok true)))
      (define-public (open) (begin (try! (check)) (ok true)))
      (define-public (bare) (if true (err BARE) (ok true)))
      (define-public (pay) (stx-transfer? u999999999999999999 tx-sender .door))`,
    'p/door.clar': `(define-constant ERR-SHUT (err u1))
      (define-public (pass) (match (contract-call? .vault open) value (ok value) code (err code)))
      (define-public (replace) (ok (unwrap! (contract-call? .vault open) ERR-SHUT)))
      (define-public (ignore) (begin (asserts! (is-ok (contract-call? .vault open)) ERR-SHUT) (ok true)))
      (define-public (pay) (ok (try! (contract-call? .vault pay))))`,
  })
  const setUp = fixture('stacks', async (devnet) => ({ ...(await devnet.deployProject('p', { files })) }))

  it.each([
    ['vault', 'open', 'ERR-LOCKED', ['check', 'open']],
    ['vault', 'bare', 'BARE', ['bare']],
    ['vault', 'pay', 'stx-transfer?', ['pay']],
    ['door', 'pass', 'ERR-LOCKED', ['check', 'open', 'pass']],
    ['door', 'replace', 'ERR-SHUT', ['replace']],
    ['door', 'ignore', 'ERR-SHUT', ['ignore']],
    ['door', 'pay', 'stx-transfer?', ['pay', 'pay']],
  ])('of %s.%s is %s', async (contract, name, errorName, stack) => {
    const error = await (await setUp())[contract].write[name]().catch((thrown) => thrown)
    expect(error).toMatchObject({ errorName, value: 1n })
    expect(error.callStack.map((frame) => frame.function)).toEqual(stack)
  })

  it("does not let a built-in's failure pass for the contract's own", async () => {
    const { vault } = await setUp()
    await expect(assertReverts(vault.write.pay(), vault.errors.errLocked)).rejects.toThrow('stx-transfer? (1n)')
    await expect(assertReverts(vault.write.pay(), vault.errors.mistyped)).rejects.toThrow('with undefined')
  })
})

it('traces a transaction with the options that it was given', async () => {
  const { devnet, bank, bob } = await withBank()
  const options = { fee: 1000 }
  const receipt = await bank.write.mint({ n: 2, to: bob }, options)
  options.fee = 0
  expect(devnet.formatTrace(receipt)).toContain('mint 2 bank::coin to bob')
})
