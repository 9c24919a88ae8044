import { chainNames } from '@quoin/chains'
import { multicall, send, transfer } from '@quoin/core'
import { describe, expect, onTestFinished, test } from 'vitest'
import { createStage, PLACES, SUBJECTS } from './subjects.js'

const UNSUPPORTED = { code: 'UNSUPPORTED' }
const PATIENCE = { timeout: 30_000, interval: 10 }

describe.each(chainNames.flatMap((chain) => PLACES.map((place) => [chain, place] as const)))(
  '%s %s',
  (chain, place) => {
    const subject = SUBJECTS[chain]
    const local = place === 'in the process'
    const halted = (!local && subject.haltOverHttp) || 'CONTRACT_HALTED'

    async function setUp() {
      const stage = await createStage(chain, place)
      onTestFinished(stage.close)
      const { client, counter } = stage
      return {
        ...stage,
        can: client.provider.capabilities,
        alice: client.account('alice'),
        bob: client.account('bob'),
        count: () => (subject.reads ? counter.read.getCount() : counter.state.count.get()),
      }
    }

    test('a deploy puts the contract at its address, with its first state', async () => {
      const { client, counter, count, can } = await setUp()
      expect(await client.provider.hasContract(counter.address, {})).toBe(true)
      expect(await count()).toBe(0n)
      if (can.state) expect(await counter.state.count.get()).toBe(0n)
      else await expect(client.provider.readState({ address: counter.address }, {})).rejects.toMatchObject(UNSUPPORTED)
    })

    test('a write is confirmed in the newest block, and its receipt says what it did', async () => {
      const { devnet, counter, count, can } = await setUp()
      const submitted: string[] = []
      const receipt = await counter.write.add({ amount: 5n }, { onSubmit: (txId) => submitted.push(txId) })

      expect(await count()).toBe(5n)
      expect(submitted).toEqual([receipt.txId])
      expect(receipt.block).toEqual({ id: devnet.block.id, height: devnet.block.height })
      expect(receipt.events).toMatchObject(can.history ? [{ name: 'added', data: subject.added(5n) }] : [])
      expect(receipt.trace !== undefined).toBe(can.traces)
    })

    test('equal writes are separate transactions, also when sent at once', async () => {
      const { counter, count } = await setUp()
      const receipts = await Promise.all([1, 2, 3].map(() => counter.write.add({ amount: 1n })))
      expect(new Set(receipts.map(({ txId }) => txId)).size).toBe(3)
      expect(await count()).toBe(3n)
    })

    test('a revert has its name from the source, and keeps nothing', async () => {
      const { counter, count, bob } = await setUp()
      await counter.write.add({ amount: 5n })
      await expect(counter.connect(bob).write.reset()).rejects.toMatchObject({
        code: 'CONTRACT_REVERTED',
        errorName: subject.notOwner,
      })
      expect(await count()).toBe(5n)
      await counter.write.reset()
      expect(await count()).toBe(0n)
    })

    test('a wrong argument or option is refused before anything is sent', async () => {
      const { devnet, counter } = await setUp()
      const before = devnet.block
      await expect(counter.write.add({ amount: 1.5 })).rejects.toMatchObject({ code: 'INVALID_ARGUMENT' })
      await expect(counter.write.add({ amount: 1n, by: 1n })).rejects.toMatchObject({ code: 'INVALID_ARGUMENT' })
      await expect(counter.write.add({ amount: 1n }, { haste: 1 })).rejects.toMatchObject({ code: 'INVALID_OPTION' })
      expect(devnet.block).toEqual(before)
    })

    test('a call that does not end is stopped, and keeps nothing', async () => {
      const { counter, count } = await setUp()
      await expect(counter.write.spin()).rejects.toMatchObject({ code: halted })
      expect(await count()).toBe(0n)
      await counter.write.add({ amount: 2n })
      expect(await count()).toBe(2n)
    })

    test('a simulation keeps nothing, or is unsupported', async () => {
      const { counter, count, can } = await setUp()
      const simulated = counter.simulate.add({ amount: 5n })
      if (can.simulate) expect((await simulated).events).toMatchObject(can.history ? [{ data: subject.added(5n) }] : [])
      else await expect(simulated).rejects.toMatchObject(UNSUPPORTED)
      expect(await count()).toBe(0n)
    })

    test('a multicall reads several functions, where a chain has any to read', async () => {
      const { counter } = await setUp()
      await counter.write.add({ amount: 5n })
      if (subject.reads) expect(await multicall([counter.call.getCount(), counter.call.getCount()])).toEqual([5n, 5n])
      else expect(Object.keys(counter.read)).toEqual([])
    })

    test('several calls are one transaction, all or nothing, or are unsupported', async () => {
      const { counter, count, bob, can } = await setUp()
      await counter.write.add({ amount: 10n })
      const { call } = counter.connect(bob)
      const both = send([call.add({ amount: 1n }), call.add({ amount: 2n })])
      if (!can.batch) return expect(both).rejects.toMatchObject(UNSUPPORTED)

      await both
      await expect(send([call.add({ amount: 4n }), call.reset()])).rejects.toMatchObject({ code: 'CONTRACT_REVERTED' })
      expect(await count()).toBe(13n)
    })

    test('past events come in order and go on from a cursor, or are unsupported', async () => {
      const { counter, can } = await setUp()
      const { added } = counter.events
      if (!can.history) return expect(added.query()).rejects.toMatchObject(UNSUPPORTED)

      await counter.write.add({ amount: 1n })
      await counter.write.add({ amount: 2n })
      const past = await added.query()
      expect(past).toMatchObject([{ data: subject.added(1n) }, { data: subject.added(2n) }])

      const heard: unknown[] = []
      const subscription = added.subscribe({
        from: past[0].cursor,
        pollingInterval: 10,
        onEvent: (e) => heard.push(e.data),
      })
      onTestFinished(() => subscription.unsubscribe())
      await subscription.ready
      await counter.write.add({ amount: 3n })
      await expect.poll(() => heard, PATIENCE).toMatchObject([subject.added(2n), subject.added(3n)])
    })

    test('a subscription waits for confirmations, or is unsupported', async () => {
      const { devnet, counter, count, can } = await setUp()
      const heard: unknown[] = []
      const onEvent = ({ data }) => heard.push([data, devnet.block.height])
      const subscribe = () => counter.events.added.subscribe({ confirmations: 3, pollingInterval: 10, onEvent })
      if (!can.events) return expect(async () => subscribe().closed).rejects.toMatchObject(UNSUPPORTED)

      const subscription = subscribe()
      onTestFinished(() => subscription.unsubscribe())
      await subscription.ready
      const { block } = await counter.write.add({ amount: 1n })
      devnet.mine(1)
      await count()
      devnet.mine(1)
      await expect.poll(() => heard, PATIENCE).toMatchObject([[subject.added(1n), block.height + 2]])
    })

    if (subject.guard)
      test('coins move in a call only with the consent that the chain asks for', async () => {
        const { client, counter, alice, bob } = await setUp()
        const { code, amount, cosigned, options } = subject.guard
        const [from, to] = [cosigned ? bob : alice, client.account('carol')]
        const asset = client.provider.dialect.nativeAsset
        const before = await client.balance(to)

        await expect(counter.write.pay({ from, to, amount })).rejects.toMatchObject({
          code: code === 'CONTRACT_HALTED' ? halted : code,
        })
        expect(await client.balance(to)).toBe(before)
        await counter.write.pay({ from, to, amount }, options(from, asset, amount))
        expect(await client.balance(to)).toBe(before + amount)
      })

    if (!subject.guard)
      test('without a coin, balances and transfers are unsupported', async () => {
        const { client, alice, bob } = await setUp()
        await expect(client.balance(bob)).rejects.toMatchObject(UNSUPPORTED)
        await expect(transfer(alice, { to: bob, amount: 1n })).rejects.toMatchObject(UNSUPPORTED)
      })

    if (subject.guard)
      test('a transfer pays its amount, and one past the balance pays nothing', async () => {
        const { client, alice, bob } = await setUp()
        const { amount } = subject.guard
        const before = await client.balance(bob)
        await transfer(alice, { to: bob, amount })
        const tooMuch = transfer(alice, { to: bob, amount: (await client.balance(alice)) + 1n })
        await expect(tooMuch).rejects.toMatchObject({ code: expect.stringMatching(/^[A-Z_]+$/) })
        expect(await client.balance(bob)).toBe(before + amount)
      })

    test('a snapshot can be gone back to, more than once', async () => {
      const { devnet, client, counter, count } = await setUp()
      if (!local) expect(() => Object(client).snapshot()).toThrow(expect.objectContaining(UNSUPPORTED))
      await counter.write.add({ amount: 1n })
      const [snapshot, block] = [devnet.snapshot(), devnet.block]
      for (const amount of [2n, 3n]) {
        await counter.write.add({ amount })
        expect(await count()).toBe(1n + amount)
        devnet.revert(snapshot)
        expect([await count(), devnet.block]).toEqual([1n, block])
      }
    })

    test('a reorganisation undoes a write and retracts its event, or is unsupported', async () => {
      const { devnet, counter, count, can } = await setUp()
      if (subject.final) return expect(() => devnet.reorg(1)).toThrow(expect.objectContaining(UNSUPPORTED))

      const seen: string[] = []
      if (can.events) {
        const subscription = counter.events.added.subscribe({
          pollingInterval: 10,
          onEvent: () => seen.push('event'),
          onRetract: ({ count: retracted }) => seen.push(`retract ${retracted}`),
        })
        onTestFinished(() => subscription.unsubscribe())
        await subscription.ready
      }
      const hears = (...all: string[]) => expect.poll(() => seen, PATIENCE).toEqual(can.events ? all : [])

      await counter.write.add({ amount: 5n })
      await hears('event')
      devnet.reorg(1)
      expect(await count()).toBe(0n)
      await hears('event', 'retract 1')
      await counter.write.add({ amount: 2n })
      expect(await count()).toBe(2n)
      await hears('event', 'retract 1', 'event')
    })

    test('with manual mining, writes wait and then share a block', async () => {
      const { devnet, client, counter, count } = await setUp()
      if (!local) return expect(() => Object(client).setAutomine(false)).toThrow(expect.objectContaining(UNSUPPORTED))

      devnet.setAutomine(false)
      const { height } = devnet.block
      let submitted = 0
      const writes = [1n, 2n].map((amount) => counter.write.add({ amount }, { onSubmit: () => submitted++ }))
      await expect.poll(() => submitted, PATIENCE).toBe(2)
      expect([await count(), devnet.block.height]).toEqual([0n, height])

      devnet.mine()
      expect((await Promise.all(writes)).map(({ block }) => block?.height)).toEqual([height + 1, height + 1])
      expect(await count()).toBe(3n)
    })
  },
)
