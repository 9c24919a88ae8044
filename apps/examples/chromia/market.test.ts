import { publicKeyOf } from '@quoin/chromia'
import { send } from '@quoin/core'
import { assertReverts, connectDevnet, createDevnet } from '@quoin/test-kit'
import { expect, onTestFinished, test } from 'vitest'
import { deployMarket } from './generated/index.js'

const WAYS = ['in the process', 'over REST']
const PIECE = { title: 'Café', rarity: { kind: 'rare' }, price: 25n } as const

async function openMarket(way: string) {
  const local = await createDevnet('chromia')
  const server = way === 'over REST' ? await local.serve() : undefined
  onTestFinished(() => server?.close())
  const devnet = server ? await connectDevnet({ chain: 'chromia', url: server.url }) : local
  const [artist, alice] = [devnet.account('artist'), devnet.account('alice')]
  const market = await deployMarket(artist)
  await market.write.offer(PIECE)
  return { artist, alice, market: market.connect(alice), owner: publicKeyOf(alice) }
}

test.each(WAYS)('withdrawals add up to the limit and are announced, %s', async (way) => {
  const { market, owner } = await openMarket(way)
  const amounts: bigint[] = []
  const listening = market.events.withdrawn.subscribe({
    onEvent: ({ data }) => amounts.push(data.amount),
    pollingInterval: 20,
  })
  onTestFinished(() => listening.unsubscribe())
  await listening.ready

  const { events } = await market.write.withdraw({ amount: 50n })
  await market.write.withdraw({ amount: 50n })
  await assertReverts(market.write.withdraw({ amount: 1n }), market.errors.overLimit)

  expect(events).toMatchObject([{ name: 'withdrawn', data: { owner, amount: 50n } }])
  expect(await market.multicall({ getBalance: { owner }, getSupply: {} })).toEqual({
    getBalance: 100n,
    getSupply: 100n,
  })
  await expect.poll(() => amounts, { timeout: 30_000 }).toEqual([50n, 50n])
})

test.each(WAYS)('a sale takes both signatures, and happens whole or not at all, %s', async (way) => {
  const { market, artist, alice, owner } = await openMarket(way)
  const calls = [market.call.withdraw({ amount: 30n }), market.call.sell({ title: PIECE.title, buyer: owner })]

  await assertReverts(send(calls), market.errors.notSigned)
  expect(await market.read.getSupply()).toBe(0n)

  await send(calls, { signers: [alice, artist] })
  expect(await market.read.getPieces({ owner })).toEqual([PIECE])
  expect(await market.read.getBalance({ owner: publicKeyOf(artist) })).toBe(25n)
})
