import { createDevnet } from '@quoin/test-kit'
import { checkInvariant } from '@quoin/test-kit/fuzz'
import { expect, test } from 'vitest'
import { deployLeakyVault } from './generated/index.js'

test('an invariant run finds that giving shares to oneself makes more', async () => {
  const devnet = await createDevnet('alephium')
  const vault = await deployLeakyVault(devnet.account('deployer'))
  const contractDeposit = await devnet.balance(vault)
  const holders = [devnet.account('alice'), devnet.account('bob'), vault]

  const { details } = await checkInvariant(devnet, {
    contracts: [vault],
    actors: ['alice', 'bob'],
    options: (call) => (call.function === 'deposit' ? { attach: [{ asset: 'ALPH', amount: call.args.amount }] } : {}),
    seed: 1,
    async invariant() {
      const shares = await Promise.all(holders.map((who) => vault.read.getShares({ who })))
      expect(
        shares.reduce((sum, each) => sum + each),
        'shares',
      ).toBe((await devnet.balance(vault)) - contractDeposit)
    },
  }).catch((error) => error)

  expect(details.calls).toEqual([
    expect.stringMatching(/^\w+ calls LeakyVault.deposit\(\{ amount: 1n \}\)$/),
    expect.stringMatching(/^(\w+) calls LeakyVault.give\(\{ to: \1, amount: 1n \}\)$/),
  ])
})
