import { multicall, send, transfer } from '@quoin/core'
import { describe, expect, it } from 'vitest'
import { createDevnet, memoryFiles } from '../index.js'
import { BANK, files, withBank } from '../testing/bank.js'

it('gives the same ids, times and costs on every run', async () => {
  const run = async () => {
    const devnet = await createDevnet('stacks')
    const { bank } = await devnet.deployProject('p', { files })
    const { txId, cost, block } = await bank.write.mint({ n: 1, to: devnet.account('bob') })
    return { txId, cost, id: block.id, head: devnet.block }
  }
  expect(await run()).toEqual(await run())
})

it('keeps nothing of a simulation, which tells what the write then does', async () => {
  const { devnet, bank, bob } = await withBank()
  const before = devnet.block
  const simulated = await bank.simulate.mint({ n: 3, to: bob })
  expect([devnet.block, await bank.state.total.get()]).toEqual([before, 0n])
  expect(simulated.toJSON()).toEqual((await bank.write.mint({ n: 3, to: bob })).toJSON())
})

it('goes back to snapshots in any order, and keeps later accounts funded', async () => {
  const { devnet, bank, bob } = await withBank()
  const empty = devnet.snapshot()
  await bank.write.mint({ n: 3, to: bob })
  const minted = devnet.snapshot()
  const late = devnet.account('late')
  const funds = await devnet.balance(late)
  for (const [snapshot, total] of [
    [empty, 0n],
    [minted, 3n],
    [empty, 0n],
  ]) {
    devnet.revert(snapshot)
    expect([await bank.state.total.get(), await devnet.balance(late)]).toEqual([total, funds])
  }
  expect(() => devnet.revert({ height: 1 })).toThrow('snapshot of this devnet')
})

it('mines blocks and moves time', async () => {
  const { devnet } = await withBank()
  const { height } = devnet.block
  devnet.mine(10)
  expect(devnet.block.height).toBe(height + 10)
  const { time } = devnet.block
  devnet.advanceTime({ days: 1, hours: 1 })
  expect(devnet.block.time - time).toBe(25 * 3_600_000)
  for (const wrong of [
    () => devnet.mine(0),
    () => devnet.mine(1e9),
    () => devnet.advanceTime({ day: 1 }),
    () => devnet.advanceTime(5),
  ]) {
    expect(wrong).toThrow(expect.objectContaining({ name: 'QuoinError' }))
  }
})

it('impersonates, and sets balances and state', async () => {
  const { devnet, bank, bob } = await withBank()
  const whale = devnet.impersonate('ST000000000000000000002AMW42H')
  devnet.setBalance(whale, 10_000)
  const before = await devnet.balance(bob)
  await transfer(whale, { to: bob, amount: 7 })
  devnet.setBalance(bob, 9, bank.assets.coin)
  devnet.setState(bank.state.total, 12)
  devnet.setState(bank.state.notes, 1, { some: null })
  devnet.setState(bank.state.notes, 2, { some: 5 })
  devnet.setState(bank.state.notes, 2, null)
  expect([await devnet.balance(bob), await devnet.balance(bob, bank.assets.coin)]).toEqual([before + 7n, 9n])
  expect(await bank.read.share({ n: 4 })).toBe(3n)
  expect([await bank.state.notes.get(1), await bank.state.notes.get(2)]).toEqual([{ some: null }, null])
})

it('reaches a private function only through the kit', async () => {
  const { devnet, bank } = await withBank()
  expect(bank.write.add).toBeUndefined()
  await devnet.expose(bank).write.add({ n: 4 })
  expect(await bank.state.total.get()).toBe(4n)
})

it('gives each call of a multicall its own result when asked', async () => {
  const { bank, bob } = await withBank()
  const calls = [bank.call.share({ n: 0 }), bank.call.share({ n: 1 })]
  await expect(multicall(calls)).rejects.toMatchObject({ errorName: 'DivisionByZero' })
  expect(await multicall(calls, { allowFailure: true })).toMatchObject([{ ok: false }, { ok: true, value: 0n }])
  await expect(multicall([bank.call.mint({ n: 1, to: bob })])).rejects.toThrow('is not a read')
})

it('refuses what the chain lacks, and options that nothing reads', async () => {
  const { bank, bob } = await withBank()
  await expect(send([bank.call.mint({ n: 1, to: bob })])).rejects.toMatchObject({ code: 'UNSUPPORTED' })
  await expect(bank.write.mint({ n: 1, to: bob }, { attach: [] })).rejects.toMatchObject({ code: 'INVALID_OPTION' })
  await expect(createDevnet('stacks', { epocch: 3 })).rejects.toMatchObject({ code: 'INVALID_OPTION' })
  await expect(createDevnet('ethereum')).rejects.toMatchObject({ code: 'UNKNOWN_CHAIN' })
})

it('keeps nothing of a project that fails half way', async () => {
  const devnet = await createDevnet('stacks')
  const broken = memoryFiles({ 'a.clar': BANK, 'b.clar': '(define-constant x (/ u1 u0))' })
  const before = devnet.block
  await expect(devnet.deployProject('.', { files: broken })).rejects.toMatchObject({ code: 'CONTRACT_HALTED' })
  expect(devnet.block).toEqual(before)
  await expect(devnet.deployProject('.', { files: memoryFiles({ 'a.clar': '(+ 1 u1)' }) })).rejects.toThrow('a.clar:1:')
})

describe('with manual mining', () => {
  it('holds writes out of sight until one block takes them all', async () => {
    const { devnet, bank, bob } = await withBank()
    devnet.setAutomine(false)
    const writes = [bank.write.mint({ n: 1, to: bob }), bank.connect(bob).write.mint({ n: 2, to: bob })]
    expect([await bank.state.total.get(), await bank.query()]).toEqual([0n, []])
    expect(() => devnet.snapshot()).toThrow('Mine the waiting transactions')
    devnet.mine()
    const [first, second] = await Promise.all(writes)
    expect([await bank.state.total.get(), first.block.id]).toEqual([3n, second.block.id])
  })

  it('reports a waiting write that a revert drops', async () => {
    const { devnet, bank, bob } = await withBank()
    const before = devnet.snapshot()
    devnet.setAutomine(false)
    const write = bank.write.mint({ n: 1, to: bob })
    devnet.revert(before)
    await expect(write).rejects.toMatchObject({ code: 'TRANSACTION_DROPPED', txId: expect.stringMatching(/^0x/) })
  })
})

it('retracts the events of a reorganised block', async () => {
  const { devnet, bank, bob } = await withBank()
  const seen = []
  const subscription = bank.events.minted.subscribe({
    onEvent: ({ data }) => seen.push(data.n),
    onRetract: ({ count }) => seen.push(-count),
  })
  for (const n of [1, 2]) await bank.write.mint({ n, to: bob })
  await expect.poll(() => seen).toEqual([1n, 2n])
  devnet.reorg(1)
  await bank.write.mint({ n: 3, to: bob })
  await expect.poll(() => seen).toEqual([1n, 2n, -1, 3n])
  expect(await bank.state.total.get()).toBe(4n)
  subscription.unsubscribe()
})
