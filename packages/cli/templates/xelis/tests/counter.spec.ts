import { assertReverts, createDevnet } from '@quoin/test-kit'
import { expect, test } from 'vitest'
import { deployCounter } from '../generated/index.js'

test('anyone adds to the count', async () => {
  const devnet = await createDevnet('xelis')
  const [alice, bob] = [devnet.account('alice'), devnet.account('bob')]
  const counter = await deployCounter(alice)

  const receipt = await counter.connect(bob).write.add({ amount: 5n })

  expect(receipt.events).toMatchObject([{ name: 'added', data: { by: bob.address, amount: 5n } }])
  expect(await counter.state.count.get()).toBe(5n)
})

test('only the owner resets it', async () => {
  const devnet = await createDevnet('xelis')
  const counter = await deployCounter(devnet.account('alice'))
  await counter.write.add({ amount: 5n })

  await assertReverts(counter.connect(devnet.account('bob')).write.reset(), counter.errors.errNotOwner)
  await counter.write.reset()

  expect(await counter.state.count.get()).toBe(0n)
})
