import { readFileSync } from 'node:fs'
import type { HttpHandler } from '@quoin/core/engine'
import { fromHex, toHex } from '@quoin/serialization'
import { parseAddress } from '@quoin/serialization/ralph/internal'
import fc from 'fast-check'
import { beforeAll, describe, expect, it } from 'vitest'
import { BlockFlow, buildTransfer, Coins, impersonate } from '../ledger/index.js'
import { createNodeHandler } from './index.js'
import { type Difference, type Exchange, Replay } from './testing/replay.js'

/** The answers of node v4.6.0, written by `tools/alephium-api/compare.ts --record`. */
const tour: Exchange[] = JSON.parse(readFileSync(new URL('recorded/tour.json', import.meta.url), 'utf8'))

const FUNDED = '1DrDyTr9RpRsQnDnXo2YRiPzPW4ooHX5LLoqXrqfMrpQH'

async function ask(handler: HttpHandler, method: string, path: string, body?: string) {
  const response = await handler(new Request(`http://127.0.0.1${path}`, { method, body }))
  return { status: response.status, answer: await response.json() }
}

const sizeOf = (json: unknown): number =>
  Object.values(typeof json === 'object' ? (json ?? {}) : {}).reduce((size: number, item) => size + sizeOf(item), 1)

/** A copy of some JSON in which the value at one place, counted depth first, is another. */
function withReplaced(json: unknown, place: number, replacement: unknown): string | undefined {
  let left = place % sizeOf(json)
  return JSON.stringify(json, (_, value) => (left-- === 0 ? replacement : value))
}

describe('given the requests that the reference node answered', () => {
  const flow = new BlockFlow()
  const handler = createNodeHandler(flow)
  const differences: Difference[] = []

  beforeAll(async () => {
    const replay = new Replay(handler)
    for (const exchange of tour) {
      const difference = await replay.check(exchange)
      if (difference) differences.push(difference)
    }
  })

  it.each([...new Set(tour.map(({ topic }) => topic))])('answers the same about %s', (topic) => {
    const found = differences.filter(({ exchange }) => exchange.topic === topic)
    expect(found.map(({ exchange, problem }) => `${exchange.path}: ${problem}`)).toEqual([])
  })

  it('answers any damaged request, and changes nothing when it refuses', async () => {
    const posts = tour.filter(({ body, path }) => body !== undefined && !path.includes('compile'))
    const hex = fc.uint8Array({ maxLength: 70 }).map(toHex)
    const edges = fc.constantFrom(
      undefined,
      -1,
      0,
      2 ** 31 - 1,
      1e30,
      '0',
      `${2n ** 256n - 1n}`,
      [],
      {},
      'ff'.repeat(32),
    )
    const damage = fc.oneof(fc.jsonValue({ maxDepth: 1 }), hex, edges, edges)
    await fc.assert(
      fc.asyncProperty(fc.constantFrom(...posts), fc.nat(), damage, async ({ path, body }, place, replacement) => {
        const before = flow.journal.snapshot()
        const { status, answer } = await ask(handler, 'POST', path, withReplaced(body, place, replacement))
        if (status === 200) return
        expect(answer.detail).toMatch(/\w/)
        expect(flow.journal.snapshot()).toBe(before)
      }),
      { numRuns: 1000 },
    )
  })

  it('lists the blocks of an interval by chain, with what their inputs held', async () => {
    const { answer } = await ask(handler, 'GET', `/blockflow/rich-blocks?fromTs=${flow.now() - 600_000}`)
    const [first] = answer.blocksAndEvents[0]
    expect(answer.blocksAndEvents.flat()).toHaveLength(flow.history.blocks.length - 16)
    expect(first.block.transactions[0].unsigned.inputs).toMatchObject([
      { address: FUNDED, attoAlphAmount: `${10n ** 24n}` },
    ])
  })
})

describe('a request that a node cannot serve', () => {
  const handler = createNodeHandler(new BlockFlow())
  const nested = (depth: number): string => `${'[{"type":"Array","value":'.repeat(depth)}[]${'}]'.repeat(depth)}`

  it.each([
    ['GET', '/nothing', undefined, 404, 'Route /nothing not found'],
    ['GET', '/transactions/build', undefined, 405, 'does not take GET'],
    ['GET', '/addresses/%E0%A4%A/group', undefined, 400, 'path parameter address'],
    ['GET', '/wallets', undefined, 501, 'A node wallet is not supported'],
    ['POST', '/transactions/build', '', 400, 'exhausted input'],
    ['POST', '/transactions/build', '{"a":', 400, 'Invalid value for: body'],
    ['POST', '/transactions/build', '[]', 400, 'expected dictionary got sequence'],
    ['POST', '/transactions/build', '{"gasPrice":1e20}', 400, 'must be written as a string'],
  ])('%s %s %s gets a %d', async (method, path, body, status, detail) => {
    expect(await ask(handler, method, path, body)).toMatchObject({
      status,
      answer: { detail: expect.stringContaining(detail) },
    })
  })

  it('is refused when it is too large or too deep', async () => {
    const large = await ask(handler, 'POST', '/contracts/compile-project', ' '.repeat(9 * 2 ** 20))
    const deep = await ask(handler, 'POST', '/contracts/call-contract', `{"args":${nested(50_000)}}`)
    expect(large.status).toBe(413)
    expect(deep).toMatchObject({ status: 400, answer: { detail: expect.stringContaining('nest at most 256') } })
  })
})

describe('a ledger that is also used in the process', () => {
  function served() {
    const flow = new BlockFlow()
    const handler = createNodeHandler(flow)
    const get = async (path: string) => (await ask(handler, 'GET', path)).answer
    const owner = impersonate(parseAddress(FUNDED))
    const { transaction } = buildTransfer(new Coins(flow, owner), [{ ...owner, amount: 10n ** 18n, tokens: [] }])
    const { id } = flow.submit({ transaction, signatures: (txId) => [fromHex(toHex(txId).repeat(2))] }).entry
    return { flow, get, id }
  }

  it('shows a transaction as pending until it is mined, and signs it when asked', async () => {
    const { flow, get, id } = served()
    expect(await get(`/transactions/status?txId=${id}`)).toEqual({ type: 'MemPooled' })
    expect(await get('/mempool/transactions')).toMatchObject([{ transactions: [{ unsigned: { txId: id } }] }])
    flow.mine()
    expect(await get(`/transactions/details/${id}`)).toMatchObject({ inputSignatures: [id + id] })
  })

  it('forgets the transactions of a reorganised block', async () => {
    const { flow, get, id } = served()
    const [block] = flow.mine()
    const { hint, key } = (await get(`/transactions/details/${id}`)).unsigned.fixedOutputs[0]
    const origin = `/transactions/tx-id-from-outputref?hint=${hint}&key=${key}`
    expect(await get(origin)).toBe(id)
    flow.reorg(1)
    expect(await get(`/blockflow/is-block-in-main-chain?blockHash=${block?.hash}`)).toBe(false)
    expect(await get(`/transactions/status?txId=${id}`)).toEqual({ type: 'TxNotFound' })
    expect(await get(origin)).toHaveProperty('resource')
  })
})
