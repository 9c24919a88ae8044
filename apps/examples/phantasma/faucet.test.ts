import { multicall, send, transfer } from '@quoin/core'
import { assertReverts, connectDevnet, createDevnet } from '@quoin/test-kit'
import { describe, expect, onTestFinished, test } from 'vitest'
import { deployDROP, deployPIECE } from './generated/index.js'

async function overRpc() {
  const server = await (await createDevnet('phantasma')).serve()
  onTestFinished(() => server.close())
  return connectDevnet({ chain: 'phantasma', url: server.url })
}

describe.each([
  ['in the process', () => createDevnet('phantasma')],
  ['over RPC', overRpc],
])('%s', (_, start) => {
  async function setUp() {
    const devnet = await start()
    const [artist, alice] = [devnet.account('artist'), devnet.account('alice')]
    return {
      devnet,
      artist,
      alice,
      faucet: (await deployDROP(artist)).connect(alice),
      collection: (await deployPIECE(artist)).connect(alice),
    }
  }

  test('a withdrawal pays out, is remembered and tells subscribers', async () => {
    const { devnet, faucet, alice, artist } = await setUp()
    const heard = []
    const subscription = faucet.events.withdraw.subscribe({
      onEvent: ({ data }) => heard.push(data),
      pollingInterval: 20,
    })
    await subscription.ready

    const receipt = await faucet.write.withdraw({ to: alice, amount: 30n })

    expect(receipt.value).toBe(70n)
    expect(await devnet.balance(alice, 'DROP')).toBe(30n)
    expect([await faucet.state.withdrawn.get(alice), await faucet.state.withdrawn.get(artist)]).toEqual([30n, null])
    await expect.poll(() => heard, { timeout: 30_000 }).toEqual([{ address: alice.address, data: 30n }])
    subscription.unsubscribe()
  })

  test('nobody withdraws past the limit, or for another who has not signed', async () => {
    const { faucet, alice, artist } = await setUp()
    await assertReverts(faucet.write.withdraw({ to: alice, amount: 101n }), faucet.errors.overLimit)
    await assertReverts(faucet.write.withdraw({ to: artist, amount: 1n }), faucet.errors.notAWitness)
    expect((await faucet.write.withdraw({ to: artist, amount: 1n }, { witnesses: [artist] })).value).toBe(99n)
  })

  test('a piece is paid for in tokens, in the transaction that withdraws them', async () => {
    const { faucet, collection, artist, alice } = await setUp()

    const { movements } = await send([
      faucet.call.withdraw({ to: alice, amount: 25n }),
      collection.call.buy({ buyer: alice, title: 'Café' }),
    ])

    const [name, [id]] = await multicall([faucet.call.getName(), collection.call.getPieces({ owner: alice })])
    expect([name, await collection.read.getArtwork({ id })]).toEqual(['Token Faucet', { title: 'Café', serial: 1n }])
    expect(movements).toEqual([
      { asset: 'DROP', from: null, to: alice.address, amount: 25n },
      { asset: 'DROP', from: alice.address, to: artist.address, amount: 25n },
      { asset: 'PIECE', from: null, to: alice.address, amount: 1n, id },
    ])
    await assertReverts(transfer(alice, { to: artist, amount: 1n, asset: 'DROP' }))
  })
})
