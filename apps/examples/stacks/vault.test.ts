import { fixture } from '@quoin/test-kit'
import { checkInvariant } from '@quoin/test-kit/fuzz'
import { expect, test } from 'vitest'
import { deployLeakyVault } from './generated/index.js'

const setUp = fixture('stacks', async (devnet) => {
  const vault = await deployLeakyVault(devnet.account('deployer'))
  const holders = [devnet.account('alice'), devnet.account('bob'), vault]
  async function invariant() {
    const shares = await Promise.all(holders.map((who) => vault.read.getShares({ who })))
    expect(
      shares.reduce((sum, each) => sum + each),
      'shares',
    ).toBe(await devnet.balance(vault))
  }
  return { run: { contracts: [vault], actors: ['alice', 'bob'], invariant, seed: 1 } }
})

test('deposits and withdrawals keep every share backed', async () => {
  const { devnet, run } = await setUp()
  const stats = await checkInvariant(devnet, { ...run, functions: ['deposit', 'withdraw'] })
  expect(stats['leaky-vault.withdraw'].succeeded).toBeGreaterThan(0)
})

test('an invariant run finds that giving shares to oneself makes more', async () => {
  const { devnet, run } = await setUp()
  const { details } = await checkInvariant(devnet, run).catch((error) => error)
  expect(details.calls).toEqual([
    expect.stringMatching(/^\w+ calls leaky-vault.deposit\(\{ amount: 1n \}\)$/),
    expect.stringMatching(/^(\w+) calls leaky-vault.give\(\{ to: \1, amount: 1n \}\)$/),
  ])
  await expect(checkInvariant(devnet, { ...run, replay: details.replay })).rejects.toThrow('broke after 2 calls')
})
