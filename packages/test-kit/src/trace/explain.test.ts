import { expect, it } from 'vitest'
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
