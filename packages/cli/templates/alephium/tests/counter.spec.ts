import { assertReverts, createDevnet } from '@quoin/test-kit'
import { expect, test } from 'vitest'
import { deployCounter } from '../generated/index.js'

test('anyone adds to the count', async () => {
  const devnet = await createDevnet('alephium')
  const [alice, bob] = [devnet.account('alice'), devnet.account('bob')]
  const counter = await deployCounter(alice, { fields: { owner: alice, count: 0n } })

  const receipt = await counter.connect(bob).write.add({ amount: 5n })

  expect(receipt.events).toMatchObject([{ name: 'added', data: { by: bob.address, amount: 5n } }])
  expect(await counter.read.getCount()).toBe(5n)
})

test('only the owner resets it', async () => {
  const devnet = await createDevnet('alephium')
  const alice = devnet.account('alice')
  const counter = await deployCounter(alice, { fields: { owner: alice, count: 0n } })
  await counter.write.add({ amount: 5n })

  await assertReverts(counter.connect(devnet.account('bob')).write.reset(), counter.errors.notOwner)
  await counter.write.reset()

  expect(await counter.read.getCount()).toBe(0n)
})
