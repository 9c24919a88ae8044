import { assertReverts, createDevnet } from '@quoin/test-kit'
import { expect, test } from 'vitest'
import { deployCounter } from '../generated/index.js'

test('anyone adds to the count, and only the first to add resets it', async () => {
  const devnet = await createDevnet('chromia')
  const counter = await deployCounter(devnet.account('alice'))
  const asBob = counter.connect(devnet.account('bob'))

  await counter.write.add({ amount: 2n })
  const { events } = await asBob.write.add({ amount: 3n })
  expect(events).toMatchObject([{ name: 'added', data: { amount: 3n, count: 5n } }])

  await assertReverts(asBob.write.reset(), counter.errors.notOwner)
  await counter.write.reset()
  expect(await counter.read.getCount()).toBe(0n)
})
