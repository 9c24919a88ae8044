import { assertReverts, createDevnet } from '@quoin/test-kit'
import { expect, test } from 'vitest'
import { deployCounter } from '../generated/index.js'

test('anyone adds to the count, and only the owner resets it', async () => {
  const devnet = await createDevnet('phantasma')
  const [alice, bob] = [devnet.account('alice'), devnet.account('bob')]
  const counter = await deployCounter(alice)

  const receipt = await counter.connect(bob).write.add({ from: bob, amount: 5n })
  expect(receipt.events).toMatchObject([{ name: 'added', data: { address: bob.address, data: 5n } }])
  expect(await counter.read.getCount()).toBe(5n)

  await assertReverts(counter.connect(bob).write.reset(), counter.errors.notOwner)
  await counter.write.reset()
  expect(await counter.read.getCount()).toBe(0n)
})
