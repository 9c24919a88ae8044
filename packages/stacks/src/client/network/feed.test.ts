import fc from 'fast-check'
import { expect, it, vi } from 'vitest'
import { deploySample, startNetwork, ticks, unreliable } from '../../node/testing/network.js'

const upTo = (count: number) => Array.from({ length: count }, (_, index) => BigInt(index + 1))

it('gives every event once and in order, from any position', async () => {
  const batches = fc.array(fc.oneof(fc.nat(3), fc.constantFrom(99, 100, 101, 250)), { maxLength: 5 })
  await fc.assert(
    fc.asyncProperty(batches, fc.nat(), async (sizes, pick) => {
      const { alice, ledger } = startNetwork()
      const sample = await deploySample(alice)
      for (const size of sizes) {
        await sample.write.ticks(ticks(size))
        ledger.mine(size % 7)
      }
      const expected = upTo(sizes.reduce((sum, size) => sum + size, 0))
      const events = await sample.events.tick.query()
      expect(events.map(({ data }) => data.n)).toEqual(expected)
      const place = pick % (events.length || 1)
      const rest = await sample.events.tick.query({ from: events[place]?.cursor })
      expect(rest.map(({ data }) => data.n)).toEqual(expected.slice(place + 1))
    }),
    { numRuns: 12 },
  )
})

it('loses none of 10,000 events through a faulty link, a restart and a reorganisation', async () => {
  const { alice, ledger, link } = startNetwork()
  const sample = await deploySample(alice)
  link.interfere = unreliable()
  const seen: bigint[] = []
  let retracted = 0
  const subscribe = (from: string | undefined) =>
    sample.events.tick.subscribe({
      from,
      pollingInterval: 1,
      onEvent: ({ data }) => seen.push(data.n),
      onRetract: ({ count }) => {
        retracted += seen.splice(-count).length
      },
    })
  const emit = async (times: number, size: number) => {
    for (let sent = 0; sent < times; sent++) await sample.write.ticks(ticks(size))
  }
  const caughtUp = (count: number) => vi.waitFor(() => expect(seen).toHaveLength(count), { timeout: 100_000 })

  const first = subscribe('start')
  await emit(16, 250)
  first.unsubscribe()
  await first.closed
  await emit(8, 250)
  const second = subscribe(first.cursor)
  await caughtUp(6000)
  ledger.reorg(4)
  await emit(25, 200)
  await caughtUp(10_000)
  second.unsubscribe()
  await second.closed
  expect(retracted).toBe(1000)
  expect(seen).toEqual(upTo(10_000))
})
