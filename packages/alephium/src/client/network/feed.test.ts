import { expect, it } from 'vitest'
import { deployTicker, startNode } from '../testing/node.js'

async function started() {
  const { node, signer } = startNode()
  const ticker = await deployTicker(signer)
  const numbers = async (from?: string) => (await ticker.query({ from })).map(({ data }) => Number(data.n))
  return { node, ticker, numbers }
}

it('resumes after any event, across more pages than one request holds', async () => {
  const { ticker, numbers } = await started()
  expect(await numbers()).toEqual([])
  for (let first = 0; first < 206; first += 2) await ticker.write.tick({ first, count: 2 })
  const events = await ticker.query()
  expect(events.map(({ data }) => Number(data.n))).toEqual(Array.from({ length: 206 }, (_, n) => n))
  // The Debug message is the first event of each transaction.
  expect(events.slice(0, 3).map(({ index }) => index)).toEqual([1, 2, 1])
  for (const at of [198, 199, 200, 205]) {
    expect(await numbers(events[at]?.cursor)).toEqual(Array.from({ length: 205 - at }, (_, step) => at + 1 + step))
  }
})

it('resumes past blocks that hold only Debug messages', async () => {
  const { ticker, numbers } = await started()
  for (const [first, count] of [
    [0, 0],
    [0, 2],
    [0, 0],
    [2, 1],
    [0, 0],
  ] as const)
    await ticker.write.tick({ first, count })
  const cursors = (await ticker.query()).map(({ cursor }) => cursor)
  await ticker.write.tick({ first: 3, count: 1 })
  expect(await Promise.all(cursors.map(numbers))).toEqual([[1, 2, 3], [2, 3], [3]])
})

it('passes over the events of replaced blocks, which a full node goes on listing', async () => {
  const { node, ticker, numbers } = await started()
  const receipts = []
  for (const first of [0, 1, 2, 3]) receipts.push(await ticker.write.tick({ first, count: 1 }))
  const replaced = [receipts[1]?.block?.id, receipts[3]?.block?.id]
  node.meddle = async (path, answer, query) =>
    path.endsWith('main-chain') && replaced.includes(query.get('blockHash') ?? '') ? Response.json(false) : answer()
  expect(await numbers()).toEqual([0, 2])
})

it('names the setting that a node lacks', async () => {
  const { node, ticker } = await started()
  node.meddle = async (path, answer) =>
    path.includes('rich-details') ? Response.json({ detail: 'Please enable the index' }, { status: 500 }) : answer()
  const receipt = await ticker.write.tick({ first: 0, count: 1 })
  expect(() => receipt.movements).toThrow('tx-output-ref-index')
  expect(Object(receipt).toJSON()).toMatchObject({ txId: receipt.txId, events: [{ name: 'tick' }] })
  node.meddle = async (path, answer) => (path.startsWith('/events/tx-id') ? Response.json({ events: [] }) : answer())
  await expect(ticker.query()).rejects.toThrow('index-by-tx-id')
})

it.each([
  ['has the default settings', false],
  ['does not index events by transaction', true],
])('refuses to pass off a node that %s as one where nothing happened', async (_, isLogging) => {
  const { node, ticker, numbers } = await started()
  node.meddle = async (path, answer) => {
    if (path.includes('tx-id')) return Response.json({ events: [] })
    if (isLogging || !path.startsWith(`/events/contract/${ticker.address}`)) return answer()
    return Response.json({ detail: 'Contract events not found' }, { status: 404 })
  }
  const refusal = { code: 'UNSUPPORTED', message: expect.stringContaining('event-log') }
  const receipt = await ticker.write.tick({ first: 0, count: 1 })
  expect(() => receipt.events).toThrow(expect.objectContaining(refusal))
  expect(() => receipt.created).toThrow(expect.objectContaining(refusal))
  await expect(numbers()).rejects.toMatchObject(refusal)
})
