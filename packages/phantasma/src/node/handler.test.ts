import { defineContract } from '@quoin/core'
import { contractAddress } from '@quoin/serialization/phantasma/internal'
import { connectDevnet } from '@quoin/test-kit'
import { expect, it, onTestFinished } from 'vitest'
import { chain } from '../engine.js'
import { ART, deploy } from '../testing/deploy.js'

async function serve(source) {
  const deployed = await deploy(source)
  const { url, close } = await deployed.devnet.serve()
  onTestFinished(close)
  const post = (body) => fetch(`${url}/rpc`, { method: 'POST', body })
  const rpc = async (method, ...params) => {
    const { result, error } = await (await post(JSON.stringify({ method, params }))).json()
    return result ?? error
  }
  return { ...deployed, url, post, rpc }
}

it("pages through an account's NFTs, and counts those of a series", async () => {
  const { art, alice, rpc } = await serve(ART)
  const { value: id } = await art.write.mint({ from: alice, rom: 'one' })
  await art.write.mint({ from: alice, rom: 'two' })
  const page = (cursor) => rpc('getAccountNFTs', alice.address, 'ART', 0, 0, 1, cursor, true)
  const first = await page('')
  const last = await page(first.cursor)
  const names = [first, last].flatMap(({ result }) => result.map(({ properties }) => properties[0].value))
  expect([names.sort(), last.cursor]).toEqual([['one new', 'two new'], undefined])

  await art.write.burn({ from: alice, id })
  expect(await rpc('getToken', 'ART')).toMatchObject({
    currentSupply: '1',
    burnedSupply: '1',
    series: [{ seriesId: '1', mintCount: '2', currentSupply: '1', maxSupply: '2', mode: 'Unique' }],
  })
})

it('gives a payment to or from the running contract as one event, which a client reads as a movement', async () => {
  const { till, alice, url, rpc } = await serve(`contract till { import Token;
    public trade(who: address) { Token.transfer(who, $THIS_ADDRESS, "SOUL", 5); Token.transfer($THIS_ADDRESS, who, "SOUL", 2); } }`)
  const remote = await connectDevnet({ chain: 'phantasma', url })
  const { txId, movements } = await till.connect(remote.account('alice')).write.trade({ who: alice })
  expect(movements).toEqual([
    { asset: 'SOUL', from: alice.address, to: till.address, amount: 5n },
    { asset: 'SOUL', from: till.address, to: alice.address, amount: 2n },
  ])
  const { events } = await rpc('getTransaction', txId)
  expect(events.map(({ kind }) => kind)).toEqual(['GasEscrow', 'TokenStake', 'TokenClaim', 'GasPayment'])
  expect(await rpc('getAddressTransactions', alice.address, 1, 1)).toMatchObject({
    total: 2,
    totalPages: 2,
    result: { txs: [{ hash: txId }] },
  })
})

it('describes a deployed contract well enough for a client', async () => {
  const { adder, alice, url } = await serve(
    'contract adder { public sum(a: number, b: number): number { return a + b; } }',
  )
  const { contracts } = await chain.fetchContract(adder.address, { url })
  expect(chain.isContractId(adder.address)).toBe(true)
  expect(await defineContract(contracts[0].abi).at(alice, adder.address).read.sum({ a: 1, b: 2 })).toBe(3n)
  await expect(chain.fetchContract(contractAddress('nobody'), { url })).rejects.toMatchObject({
    code: 'CONTRACT_NOT_FOUND',
  })
})

it('names what is wrong with a request', async () => {
  const { rpc, post, alice } = await serve('')
  const errors = await Promise.all([
    rpc('getAuctions'),
    rpc('getBlockByHeight', 'main', '1.5'),
    rpc('getTokenBalance', alice.address, 'SOUL', 'side'),
    rpc('getToken', '', false, 4),
  ])
  expect(errors.map(({ message }) => message)).toEqual(
    ['not supported', 'whole number', 'Chain not found', 'Carbon ids'].map((words) => expect.stringContaining(words)),
  )
  expect((await post('{"method":')).status).toBe(400)
})
