import {
  NftCollectionWithRoyalty,
  nftInfo,
  ONE_ALPH,
  standardOf,
  textOf,
  tokenInfo,
  walkCollection,
} from '@quoin/alephium'
import { multicall } from '@quoin/core'
import { assertReverts, connectDevnet, createDevnet } from '@quoin/test-kit'
import { describe, expect, onTestFinished, test } from 'vitest'
import { deployAll, faucetFields } from './deploy.js'
import { deployTokenFaucet, Withdraw } from './generated/index.js'

const inProcess = () => createDevnet('alephium', { onDebug: () => {} })

/** With ALEPHIUM_NODE_URL, the same tests run on that devnet: `quoin devnet`, or a full node. */
async function overHttp() {
  const url = process.env.ALEPHIUM_NODE_URL
  if (url) return connectDevnet({ chain: 'alephium', url })
  const server = await (await inProcess()).serve()
  onTestFinished(() => server.close())
  return connectDevnet({ chain: 'alephium', url: server.url })
}

describe.each([
  ['in the process', inProcess],
  ['over HTTP', overHttp],
])('%s', (_, start) => {
  async function setUp() {
    const devnet = await start()
    const [artist, alice] = [devnet.account('artist'), devnet.account('alice')]
    const { faucet, collection } = await deployAll(artist)
    return { devnet, artist, alice, faucet: faucet.connect(alice), collection: collection.connect(alice) }
  }

  test('the faucet describes its token, one call at a time or all at once', async () => {
    const { devnet, faucet, collection } = await setUp()

    expect(textOf(await faucet.read.getName())).toBe('Token Faucet')
    expect(await faucet.multicall({ getDecimals: {}, getTotalSupply: {} })).toEqual({
      getDecimals: 0n,
      getTotalSupply: 1000n,
    })
    expect(await multicall([faucet.call.getTotalSupply(), collection.call.totalSupply()])).toEqual([1000n, 0n])
    expect(await standardOf(devnet.provider, faucet)).toBe('fungible-token')
    expect(await tokenInfo(devnet.provider, faucet)).toMatchObject({ id: faucet.assets.token, symbol: 'TF' })
  })

  test('a script withdraws, and subscribers hear of it', async () => {
    const { devnet, faucet, alice } = await setUp()
    const heard: unknown[] = []
    const subscription = faucet.events.withdraw.subscribe({
      onEvent: ({ data }) => heard.push(data),
      pollingInterval: 20,
    })
    await subscription.ready

    const result = await Withdraw.execute(alice, { fields: { faucet, amount: 2n } })

    expect(result).toMatchObject({
      txId: expect.stringMatching(/^[\da-f]{64}$/),
      unsignedTx: expect.stringContaining(faucet.assets.token),
      signature: expect.stringMatching(/^[\da-f]{128}$/),
      events: [{ name: 'withdraw', contract: 'TokenFaucet', data: { to: alice.address, amount: 2n } }],
    })
    expect(result.fee).toBe(BigInt(result.gasAmount) * result.gasPrice)
    expect(await devnet.balance(alice, faucet.assets.token)).toBe(2n)
    await expect.poll(() => heard, { timeout: 30_000 }).toEqual([{ to: alice.address, amount: 2n }])
    subscription.unsubscribe()
  })

  test('a write needs no script, and its failure has a name', async () => {
    const { faucet, alice, artist } = await setUp()

    const { movements } = await faucet.write.withdraw({ amount: 60n })

    expect(movements).toContainEqual({
      asset: faucet.assets.token,
      from: faucet.address,
      to: alice.address,
      amount: 60n,
    })
    expect(await faucet.state.balance.get()).toBe(940n)
    expect(await faucet.state.withdrawn.get(alice)).toBe(60n)
    expect(await faucet.state.withdrawn.get(artist)).toBeNull()
    await assertReverts(faucet.write.withdraw({ amount: 60n }), faucet.errors.invalidWithdrawAmount)
  })

  test('tokens buy NFTs, which the collection lists and vouches for', async () => {
    const { devnet, faucet, collection, alice, artist } = await setUp()
    await faucet.write.withdraw({ amount: 50n })
    const attach = [{ asset: faucet, amount: collection.constants.price }]

    await Promise.all([collection.write.mint({}, { attach }), collection.write.mint({}, { attach })])

    const uris: string[] = []
    for await (const piece of walkCollection(devnet.provider, collection)) {
      uris.push(piece.uri)
      expect(await devnet.balance(alice, piece.id)).toBe(1n)
      expect(await nftInfo(devnet.provider, piece)).toEqual({ ...piece, genuine: true })
    }
    expect(uris).toEqual(['ipfs://gallery/0.json', 'ipfs://gallery/1.json'])
    expect(await devnet.balance(artist, faucet.assets.token)).toBe(50n)
  })

  test('a marketplace that knows only the standard pays the royalty, and only the artist collects it', async () => {
    const { devnet, collection, alice, artist } = await setUp()
    expect(await standardOf(devnet.provider, collection)).toBe('nft-collection-with-royalty')
    const standard = NftCollectionWithRoyalty.at(alice, collection)

    const amount = await standard.read.royaltyAmount({ tokenId: '0x', salePrice: 10n * ONE_ALPH })
    await standard.write.payRoyalty({ payer: alice, amount }, { attach: [{ asset: 'ALPH', amount }] })

    await assertReverts(collection.write.withdrawRoyalty({ to: alice, amount }), collection.errors.notTheArtist)
    const { movements } = await collection.connect(artist).write.withdrawRoyalty({ to: artist, amount })
    expect(movements).toEqual([{ asset: 'ALPH', from: collection.address, to: artist.address, amount: ONE_ALPH / 2n }])
  })
})

test('one function, private too, is tested on given fields with nothing deployed', async () => {
  const devnet = await inProcess()
  const alice = devnet.account('alice')
  const given = { fields: faucetFields, issue: 1000n, maps: { withdrawn: [[alice, 90n]] } }

  const allowance = await devnet.unitTest(deployTokenFaucet, 'allowanceOf', { ...given, args: { who: alice } })
  const withdrawal = await devnet.unitTest(deployTokenFaucet, 'withdraw', {
    ...given,
    args: { amount: 4n },
    sender: alice,
  })

  expect(allowance.value).toBe(10n)
  expect(withdrawal).toMatchObject({ value: 6n, fields: { balance: 996n } })
})
