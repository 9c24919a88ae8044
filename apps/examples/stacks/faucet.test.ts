import { multicall } from '@quoin/core'
import { assertReverts, connectDevnet, createDevnet } from '@quoin/test-kit'
import { describe, expect, onTestFinished, test } from 'vitest'
import { deployCollection, deployTokenFaucet } from './generated/index.js'

async function overHttp() {
  const server = await (await createDevnet('stacks')).serve()
  onTestFinished(() => server.close())
  return connectDevnet({ chain: 'stacks', url: server.url })
}

describe.each([
  ['in the process', () => createDevnet('stacks')],
  ['over HTTP', overHttp],
])('%s', (_, start) => {
  async function setUp() {
    const devnet = await start()
    const [artist, alice, bob] = [devnet.account('artist'), devnet.account('alice'), devnet.account('bob')]
    const faucet = (await deployTokenFaucet(artist)).connect(alice)
    const collection = (await deployCollection(artist)).connect(alice)
    const payment = { from: alice, asset: faucet.assets.drop, exactly: collection.constants.price }
    return { artist, alice, bob, faucet, collection, payment }
  }

  test('the faucet describes its token, one call at a time or all at once', async () => {
    const { faucet } = await setUp()
    expect(await faucet.read.getName()).toEqual({ ok: true, value: 'Token Faucet' })
    expect(await faucet.multicall({ getSymbol: {}, getTotalSupply: {} })).toEqual({
      getSymbol: { ok: true, value: 'DROP' },
      getTotalSupply: { ok: true, value: 0n },
    })
  })

  test('a withdrawal pays out, is remembered and tells subscribers', async () => {
    const { faucet, alice } = await setUp()
    const heard: unknown[] = []
    const subscription = faucet.events.withdraw.subscribe({
      onEvent: ({ data }) => heard.push(data),
      pollingInterval: 20,
    })
    await subscription.ready

    const receipt = await faucet.write.withdraw({ amount: 30n })

    expect(receipt.value).toEqual({ ok: true, value: 70n })
    expect(await faucet.read.getBalance({ who: alice })).toEqual({ ok: true, value: 30n })
    expect(await faucet.state.withdrawn.get(alice)).toBe(30n)
    await expect.poll(() => heard, { timeout: 30_000 }).toMatchObject([{ to: alice.address, amount: 30n }])
    subscription.unsubscribe()
  })

  test('nobody withdraws past the limit', async () => {
    const { faucet } = await setUp()
    await faucet.write.withdraw({ amount: faucet.constants.limit })
    await assertReverts(faucet.write.withdraw({ amount: 1n }), faucet.errors.errOverLimit)
  })

  test('a piece is paid for in tokens, with the events of both contracts', async () => {
    const { faucet, collection, artist, alice, payment } = await setUp()
    await faucet.write.withdraw({ amount: 30n })

    const receipt = await collection.write.mint({ title: 'Café at dawn' }, { allow: [payment] })

    expect(receipt.events).toMatchObject([
      { name: 'transfer', data: { recipient: artist.address, amount: 25n } },
      { name: 'mint', data: { id: 1n, title: 'Café at dawn' } },
    ])
    expect(await multicall([collection.call.getOwner({ id: 1n }), faucet.call.getBalance({ who: alice })])).toEqual([
      { ok: true, value: alice.address },
      { ok: true, value: 5n },
    ])
  })

  test('a write moves nothing that it was not allowed to', async () => {
    const { faucet, collection, alice } = await setUp()
    await faucet.write.withdraw({ amount: 30n })
    await expect(collection.write.mint({ title: 'Free?' })).rejects.toMatchObject({ code: 'NOT_ALLOWED' })
    expect(await faucet.read.getBalance({ who: alice })).toEqual({ ok: true, value: 30n })
  })

  test('only its owner gives a piece away', async () => {
    const { faucet, collection, alice, bob, payment } = await setUp()
    await faucet.write.withdraw({ amount: 25n })
    await collection.write.mint({ title: 'A gift' }, { allow: [payment] })
    const gift = { id: 1n, sender: alice, recipient: bob }
    const allow = [{ from: alice, asset: collection.assets.piece, id: 1n }]

    await assertReverts(collection.connect(bob).write.transfer(gift, { allow }), collection.errors.errNotOwner)
    await collection.write.transfer(gift, { allow })

    expect(await collection.read.getOwner({ id: 1n })).toEqual({ ok: true, value: bob.address })
  })
})
