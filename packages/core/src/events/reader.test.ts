import { QuoinError } from '@quoin/serialization'
import fc from 'fast-check'
import { expect, it, vi } from 'vitest'
import { eventHandle } from './handle.js'
import { EventReader } from './reader.js'

const abi = { name: 'c', events: [{ name: 'Tick' }, { name: 'Tock' }] }
const dialect = {
  decodeEvent: (_, { payload }) => (payload < 0 ? undefined : { event: abi.events[payload % 2], data: payload }),
  describeEvent: (payload) => payload,
}

/** A chain of blocks of numbered events, read three to a page. `fail` decides whether a request fails. */
function createChain(fail = () => false) {
  const blocks = []
  const watchers = new Set()
  let ids = 0
  const items = () =>
    blocks
      .flatMap(({ events, ...block }) =>
        events.map((payload) => ({ payload, block, address: 'C', txId: '', index: 0 })),
      )
      .map((event, index) => ({ event, position: index + 1, confirmations: blocks.length - event.block.height }))
  const request = (answer) => async (argument) => {
    chain.requests++
    if (fail()) throw new QuoinError('NETWORK_ERROR', 'dropped', {})
    return answer(argument)
  }
  const feed = {
    next: request((after) => items().slice(after ?? 0, (after ?? 0) + 3)),
    latest: request(() => ({ items: items().slice(-3), complete: items().length <= 3 })),
    isCanonical: request(({ id, height }) => blocks[height]?.id === id),
    onChange(notify) {
      watchers.add(notify)
      return () => watchers.delete(notify)
    },
  }
  const follow = async (asked) => new EventReader(feed, dialect, asked)
  const chain = {
    requests: 0,
    watchers,
    payloads: () => items().map(({ event }) => event.payload),
    handle: (name, address = 'C') => eventHandle({ address, abi, provider: { follow } }, name),
    mine(events, replacing = 0) {
      blocks.length -= Math.min(replacing, blocks.length)
      blocks.push({ id: `b${ids++}`, height: blocks.length, events })
      for (const notify of watchers) notify()
    },
  }
  return chain
}

const settle = () => new Promise((resolve) => setTimeout(resolve, 5))

it('delivers each event once and in order, net of retractions, across failures, reorganisations and restarts', async () => {
  const round = fc.record({ count: fc.nat(5), replacing: fc.nat(3), restart: fc.boolean(), ticks: fc.nat(40) })
  await fc.assert(
    fc.asyncProperty(
      fc.array(round, { maxLength: 12 }),
      fc.array(fc.boolean(), { maxLength: 12 }),
      async (rounds, failures) => {
        const chain = createChain(() => failures.pop())
        const seen = []
        let from = 'start'
        const subscribe = () =>
          chain.handle().subscribe({
            from,
            pollingInterval: 1,
            onEvent({ data, cursor }) {
              seen.push(data)
              from = cursor
            },
            onRetract({ count, cursor }) {
              seen.length -= count
              from = cursor
            },
          })
        let subscription = subscribe()
        let next = 0
        for (const { count, replacing, restart, ticks } of rounds) {
          chain.mine(
            Array.from({ length: count }, () => next++),
            replacing,
          )
          for (let tick = 0; tick < ticks; tick++) await null
          if (!restart) continue
          subscription.unsubscribe()
          await subscription.closed
          subscription = subscribe()
        }
        await vi.waitFor(() => expect(seen).toEqual(chain.payloads()), { interval: 2, timeout: 20_000 })
        subscription.unsubscribe()
      },
    ),
    { numRuns: 60 },
  )
})

it('starts from now, waits for confirmations and filters by name', async () => {
  const chain = createChain()
  chain.mine([0])
  const seen = []
  const subscription = chain.handle('tick').subscribe({ confirmations: 2, onEvent: ({ data }) => seen.push(data) })
  chain.mine([1, 2])
  await settle()
  expect(seen).toEqual([])
  chain.mine([4])
  await settle()
  expect(seen).toEqual([2])
  subscription.unsubscribe()
  await subscription.closed
  expect(chain.watchers.size).toBe(0)
})

it('fetches nothing while a handler is busy', async () => {
  const chain = createChain()
  chain.mine(Array.from({ length: 100 }, (_, index) => index))
  const subscription = chain.handle().subscribe({ from: 'start', onEvent: () => new Promise(() => {}) })
  await settle()
  expect(chain.requests).toBe(1)
  subscription.unsubscribe()
})

it('reports an event that does not decode and an unhandled retraction, and goes on', async () => {
  const chain = createChain()
  const seen = []
  const subscription = chain
    .handle()
    .subscribe({ onEvent: ({ data }) => seen.push(data), onError: ({ code }) => seen.push(code) })
  chain.mine([-1, 2])
  await settle()
  chain.mine([3], 1)
  await settle()
  expect(seen).toEqual(['UNKNOWN_EVENT', 2, 'EVENTS_RETRACTED', 3])
  subscription.unsubscribe()
})

it('ends before the event whose handler threw', async () => {
  const chain = createChain()
  chain.mine([1, 2, 3])
  const onEvent = ({ data }) => data === 2 && Promise.reject(new Error('full disk'))
  const subscription = chain.handle().subscribe({ from: 'start', onEvent })
  await expect(subscription.closed).rejects.toThrow('full disk')
  expect((await chain.handle().query({ from: subscription.cursor })).map(({ data }) => data)).toEqual([2, 3])
})

it('queries by height and count', async () => {
  const chain = createChain()
  for (const events of [[0], [1, 2], [3, 4], [5]]) chain.mine(events)
  const query = async (options) => (await chain.handle().query(options)).map(({ data }) => data)
  expect(await query({ fromBlock: 1, toBlock: 2 })).toEqual([1, 2, 3, 4])
  expect(await query({ limit: 2 })).toEqual([0, 1])
})

it('ends a watch that is waiting, on abort or on return', async () => {
  const controller = new AbortController()
  const [aborted, returned] = [
    createChain().handle().watch({ signal: controller.signal }),
    createChain().handle().watch(),
  ]
  const waiting = [aborted.next(), returned.next()]
  await settle()
  controller.abort()
  await returned.return()
  expect((await Promise.all(waiting)).map(({ done }) => done)).toEqual([true, true])
})

it('reads a stored cursor of format 1, and refuses others by name', async () => {
  const chain = createChain()
  chain.mine([1, 2])
  const from = '[1,"C","start",[["b0",0,1,1]]]'
  expect(await chain.handle().query({ from })).toMatchObject([{ data: 2 }])
  await expect(chain.handle(undefined, 'D').query({ from })).rejects.toThrow('another contract')
  await expect(chain.handle().query({ from: '[2]' })).rejects.toThrow('newer Quoin')
  await expect(chain.handle().query({ from: 'latest' })).rejects.toMatchObject({ code: 'INVALID_CURSOR' })
})

it('says so when a reorganisation goes back past all that a cursor knows', async () => {
  const chain = createChain()
  for (let block = 0; block < 70; block++) chain.mine([block])
  const { cursor } = (await chain.handle().query()).at(-1)
  chain.mine([], 70)
  await expect(chain.handle().query({ from: cursor, onError: () => {} })).rejects.toMatchObject({
    code: 'REORG_TOO_DEEP',
  })
})
