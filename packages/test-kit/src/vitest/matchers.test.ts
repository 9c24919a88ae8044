import { createProvider, ONE_ALPH, privateKeySigner } from '@quoin/alephium'
import { transfer } from '@quoin/core'
import { expect, it } from 'vitest'
import { assertBalanceChanges, assertCostAtMost, assertEmits, assertReverts, createDevnet } from '../index.js'
import { withBank } from '../testing/bank.js'
import './setup.js'

it('matches reverts by name, and nothing that is no revert', async () => {
  const { bank, teller, bob } = await withBank()
  const mint = (n) => bank.write.mint({ n, to: bob })
  await expect(mint(0)).toRevertWith(bank.errors.errZero)
  await expect(mint(0)).rejects.toRevertWith('ERR-ZERO')
  await expect(mint(1)).not.toRevert()
  await expect(teller.write.serve({ n: 0 })).not.toRevertWith(teller.errors.errOwn)
  await expect(expect(mint(0)).toRevertWith(bank.errors.mistyped)).rejects.toThrow('with undefined')
  await expect(expect(mint(1)).toRevert()).rejects.toThrow('but it succeeded')
  await expect(expect(mint(-1)).toRevert()).rejects.toMatchObject({ code: 'INVALID_ARGUMENT' })
})

it('matches events, balances and costs', async () => {
  const { bank, teller, alice, bob } = await withBank()
  const receipt = await teller.write.serve({ n: 4 })
  expect(receipt).toEmit(bank.events.minted, { n: 4, to: alice })
  expect(receipt).not.toEmit(bank.events.minted, { n: 4, to: bob })
  expect(receipt).toChangeBalances(bank.assets.coin, [
    [alice, 5],
    [bob, 0],
  ])
  expect(receipt).not.toChangeBalances(bank.assets.coin, [[alice, 4]])
  expect(receipt).toCostAtMost({ runtime: receipt.cost.runtime })
  expect(receipt).not.toCostAtMost({ runtime: receipt.cost.runtime - 1 })
  expect(() => expect(receipt).not.toCostAtMost({ gas: 1 })).toThrow('Expected limits among')
})

it('asserts the same without a runner', async () => {
  const { bank, bob } = await withBank()
  const receipt = await bank.write.mint({ n: 1, to: bob })
  expect(await assertReverts(bank.write.mint({ n: 0, to: bob }), 'ERR-ZERO')).toMatchObject({ value: 1n })
  await expect(assertReverts(bank.write.mint({ n: 0, to: bob }), bank.errors.errHuge)).rejects.toThrow('with ERR-HUGE')
  expect(() => assertEmits(receipt, bank.events.minted, { n: 2 })).toThrow('it emitted\n  bank minted')
  expect(() => assertBalanceChanges(receipt, bank.assets.coin, [[bob, 2]])).toThrow('that of\n  bob by 1')
  expect(() => assertCostAtMost(receipt, { writeCount: 0 })).toThrow('at most { writeCount: 0 }')
})

it('refuses what would pass for no change, or for no revert', async () => {
  const { bank, bob } = await withBank()
  const mint = (n) => bank.write.mint({ n, to: bob })
  const receipt = await mint(1)
  expect(() => assertBalanceChanges(receipt, 'coin', [[bob, 0]])).toThrow('"coin" is not an asset')
  expect(() => assertBalanceChanges(receipt, bank.assets.coin, [['bob', 0]])).toThrow('"bob" is not a Stacks address')
  expect(() => assertBalanceChanges(receipt, bank.assets.coin, [bob, 1])).toThrow('a list of [owner, change]')
  expect(() => expect(() => mint(0)).not.toRevert()).toThrow('got a function')
  await expect(assertReverts(() => mint(0))).rejects.toThrow('got a function')
  await expect(mint(0)).toRevertWith('errZero')
  expect(() => assertEmits(Promise.resolve(receipt), bank.events.minted)).toThrow('await it')
})

it('takes an asset and an owner in each spelling that the chain has', async () => {
  const xelis = await createDevnet('xelis')
  const paid = await transfer(xelis.account('alice'), { to: xelis.account('bob'), amount: 5n })
  expect(paid).toChangeBalances('XEL', [[xelis.account('bob'), 5n]])

  const alephium = await createDevnet('alephium')
  const provider = createProvider({ url: 'http://never-asked.invalid' })
  const [to] = privateKeySigner({ provider, privateKey: '11'.repeat(32), keyType: 'gl-secp256k1' }).address.split(':')
  const sent = await transfer(alephium.account('alice'), { to, amount: ONE_ALPH })
  expect(sent).toChangeBalances('00'.repeat(32), [[to, ONE_ALPH]])
})
