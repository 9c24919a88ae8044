import { CONTRACT_DEPOSIT, contractAddressOf, groupOfAddress, ONE_ALPH, privateKeySigner } from '@quoin/alephium'
import { multicall, send, transfer } from '@quoin/core'
import { memoryFiles } from '@quoin/core/engine'
import { describe, expect, it, onTestFinished } from 'vitest'
import { type ConnectedDevnet, connectDevnet, createDevnet } from '../index.js'
import { Bell, IBell, ITEM, RingFor, RingTwice, Shop } from '../testing/shop.js'

const inProcess = () => createDevnet('alephium', { onDebug: () => {} })

/** With ALEPHIUM_NODE_URL, the shared tests run on that devnet. */
async function overHttp() {
  const server = process.env.ALEPHIUM_NODE_URL ? undefined : await (await inProcess()).serve()
  onTestFinished(() => server?.close())
  return connectDevnet({ chain: 'alephium', url: server?.url ?? String(process.env.ALEPHIUM_NODE_URL) })
}

async function setUp<Devnet extends ConnectedDevnet<'alephium'>>(devnet: Devnet) {
  const alice = devnet.account('alice')
  const bell = await Bell.deploy(alice, { fields: { rung: 0n } })
  const shop = await Shop.deploy(alice, { fields: { bell, featured: ITEM, open: true }, issue: 10n })
  return { devnet, alice, bell, shop }
}

const code = (expected: string, text = '') => ({ code: expected, message: expect.stringContaining(text) })

describe.each([
  ['in the process', inProcess],
  ['over HTTP', overHttp],
])('Alephium %s', (_, start) => {
  it('carries structs, arrays, tuples and contracts through calls, fields and maps', async () => {
    const { shop, bell, alice } = await setUp(await start())
    await shop.write.stock({ name: '0xab', item: ITEM, times: 1n })
    expect(await shop.read.echo({ item: ITEM, who: alice })).toEqual([ITEM, alice.address, bell.address])
    expect([await shop.state.featured.get(), await shop.state.open.get(), await shop.state.bell.get()]).toEqual([
      ITEM,
      true,
      bell.address,
    ])
    expect([await shop.state.items.get('0xab'), await shop.state.items.get('0x')]).toEqual([ITEM, null])
  })

  it('fails only the call of a multicall whose contract is not there', async () => {
    const { shop, alice } = await setUp(await start())
    const nowhere = contractAddressOf(`${'11'.repeat(31)}00`)
    const args = { item: ITEM, who: alice }
    const calls = [Shop.at(alice, nowhere).call.echo(args), shop.call.echo(args)]
    expect(await multicall(calls, { allowFailure: true })).toMatchObject([
      { ok: false, error: { errorName: 'ContractNotFound' } },
      { ok: true },
    ])
    await expect(multicall(calls)).rejects.toMatchObject(code('CONTRACT_NOT_FOUND'))
  })

  it('runs a script that only names a token of another group', async () => {
    const { bell, alice } = await setUp(await start())
    const token = contractAddressOf(`${'11'.repeat(31)}02`)
    expect((await RingFor.execute(alice, { fields: { token, bell } })).events).toMatchObject([{ name: 'rung' }])
  })

  it("types a callee's events, and names a callee's error by its own enum", async () => {
    const { shop, bell } = await setUp(await start())
    const receipt = await shop.write.stock({ name: '0x01', item: ITEM, times: 2n })
    expect(receipt.events).toMatchObject([
      { name: 'stocked', contract: 'Shop' },
      { name: 'rung', contract: 'Bell', data: { times: 2n } },
    ])
    expect(receipt.created).toHaveLength(1)
    expect(await bell.query()).toEqual([receipt.events[1]])
    const loud = { name: '0x02', item: ITEM, times: 10n }
    await expect(shop.write.stock(loud)).rejects.toMatchObject({
      errorName: 'TooLoud',
      value: 7n,
      receipt: { fee: 0n, block: undefined },
    })
    await expect(shop.read.stock(loud, { sender: shop.signer })).rejects.toMatchObject({ errorName: 'TooLoud' })
    await expect(shop.read.share({ n: 0n })).rejects.toMatchObject({
      code: 'CONTRACT_HALTED',
      errorName: 'ArithmeticError',
    })
  })

  it('reads as a sender, by selector, at a block, and in any number', async () => {
    const { shop, bell, alice } = await setUp(await start())
    expect(await shop.read.whoAsks({}, { sender: alice })).toBe(alice.address)
    expect(await shop.read.whoAsks({}, { sender: bell })).toBe(bell.address)
    const { block } = await IBell.at(alice, bell).write.ring({ times: 3n })
    await RingTwice.execute(alice, { fields: { bell, times: 2n } })
    expect(await IBell.at(alice, bell).read.ring({ times: 0n })).toBe(7n)
    expect(await bell.read.ring({ times: 0n }, { at: block?.id })).toBe(3n)
    const divisors = Array.from({ length: 45 }, (_, n) => BigInt(n))
    const results = await multicall(
      divisors.map((n) => shop.call.share({ n })),
      { allowFailure: true },
    )
    expect(results.map((result) => result.ok && result.value)).toEqual(divisors.map((n) => n > 0n && 100n / n))
  })

  it('works out dust and deposits, and takes no more', async () => {
    const { devnet, shop, alice } = await setUp(await start())
    const before = await devnet.balance(alice)
    const receipts = [
      await shop.write.gift(),
      await shop.write.flagMany({ count: 12n }),
      await shop.write.pay({ amount: ONE_ALPH - 1n }, { attach: [{ asset: 'ALPH', amount: ONE_ALPH }] }),
    ]
    const fees = receipts.reduce((total, { fee }) => total + fee, 0n)
    expect(before - (await devnet.balance(alice))).toBe(fees + 12n * CONTRACT_DEPOSIT + ONE_ALPH - 1n)
    expect(await devnet.balance(alice, shop.assets.token)).toBe(1n)
    expect(await shop.state.flags.get(-12n)).toBe(true)
  })

  it('lets a function spend only what is attached to it', async () => {
    const { shop } = await setUp(await start())
    const attach = [{ asset: 'ALPH', amount: ONE_ALPH }]
    await expect(shop.write.pay({ amount: ONE_ALPH + 1n }, { attach })).rejects.toMatchObject(
      code('CONTRACT_HALTED', 'Not enough approved balance'),
    )
    await expect(shop.write.gift({}, { attach })).rejects.toMatchObject(code('INVALID_OPTION', 'takes no assets'))
    await expect(shop.write.pay({ amount: 1n }, { attach: [{ asset: 'ALHP', amount: 1n }] })).rejects.toMatchObject(
      code('INVALID_ASSET'),
    )
    await expect(shop.write.gift({}, { gasAmount: 100 })).rejects.toMatchObject(code('INVALID_OPTION', 'gasAmount'))
  })

  it('sends several calls as one transaction, or none of them', async () => {
    const { devnet, shop, bell, alice } = await setUp(await start())
    const other = await Shop.deploy(alice, { fields: { bell, featured: ITEM, open: false } })
    const pay = [shop.call.pay({ amount: ONE_ALPH }), other.call.pay({ amount: 2n * ONE_ALPH })]
    const attach = [0, 1].map((call) => ({ asset: 'ALPH', amount: 2n * ONE_ALPH, call }))
    await expect(send([...pay, bell.call.ring({ times: 10n })], { attach })).rejects.toMatchObject({
      errorName: 'TooLoud',
    })
    await expect(send(pay, { attach: [{ asset: 'ALPH', amount: 1n }] })).rejects.toMatchObject(
      code('INVALID_OPTION', '`call`'),
    )
    await send(pay, { attach })
    expect([await devnet.balance(shop), await devnet.balance(other)]).toEqual([
      CONTRACT_DEPOSIT + ONE_ALPH,
      CONTRACT_DEPOSIT + 2n * ONE_ALPH,
    ])
  })

  it('issues a token to someone, who can send it on', async () => {
    const { devnet, alice } = await setUp(await start())
    const bob = devnet.account('bob')
    const { assets } = await Bell.deploy(alice, { fields: { rung: 0n }, issue: { amount: 9n, to: bob } })
    const { movements } = await transfer(bob, { to: alice, amount: 4n, asset: assets.token })
    expect(movements).toContainEqual({ asset: assets.token, from: bob.address, to: alice.address, amount: 4n })
    expect([await devnet.balance(bob, assets.token), await devnet.balance(alice, assets.token)]).toEqual([5n, 4n])
  })

  it('says so when there is no contract, or it is in another group', async () => {
    const { alice } = await setUp(await start())
    const at = (group: string) => Bell.at(alice, contractAddressOf(`${'12'.repeat(31)}${group}`))
    await expect(at('00').read.idle()).rejects.toMatchObject(code('CONTRACT_NOT_FOUND'))
    await expect(at('00').state.rung.get()).rejects.toMatchObject(code('CONTRACT_NOT_FOUND'))
    await expect(at('02').write.idle()).rejects.toMatchObject(code('WRONG_GROUP', 'group 2'))
  })
})

it.each(['bip340-schnorr', 'gl-secp256k1'] as const)('deploys and writes over HTTP with a %s key', async (keyType) => {
  const devnet = await overHttp()
  const signer = privateKeySigner({ provider: devnet.provider, keyType, privateKey: '11'.repeat(32) })
  await transfer(devnet.account('alice'), { to: signer, amount: 20n * ONE_ALPH })
  // A groupless signer's funds follow it to the other group.
  const group = (groupOfAddress(signer) + (keyType === 'gl-secp256k1' ? 1 : 0)) % 4
  const bell = await Bell.deploy(signer, { fields: { rung: 0n }, group })
  await bell.write.ring({ times: 2n })
  await transfer(signer, { to: devnet.account('bob'), amount: 15n * ONE_ALPH })
  expect([groupOfAddress(bell), await bell.state.rung.get()]).toEqual([group, 2n])
})

describe('an Alephium devnet in the process', () => {
  it('gives return values, Debug output and the failing lines', async () => {
    const printed: string[] = []
    const { shop } = await setUp(await createDevnet('alephium', { onDebug: (text) => printed.push(text) }))
    expect((await shop.write.stock({ name: '0x01', item: ITEM, times: 2n })).value).toBe(2n)
    await expect(shop.write.stock({ name: '0x02', item: ITEM, times: 11n })).rejects.toMatchObject({
      message: expect.stringContaining('assert!(times < 10, Errors.TooLoud)'),
      callStack: [
        { contract: 'Bell', function: 'ring', file: 'shop.ral', line: 16 },
        { contract: 'Shop', function: 'stock', line: 38 },
      ],
    })
    expect(printed).toEqual(['ringing 2', 'ringing 11'])
  })

  it('gives the same receipt in a simulation, after a revert, and on another devnet', async () => {
    const [{ devnet, bell }, twin] = [await setUp(await inProcess()), await setUp(await inProcess())]
    const before = devnet.snapshot()
    const receipts = [await bell.simulate.ring({ times: 1n }), await bell.write.ring({ times: 1n })]
    devnet.revert(before)
    expect(await bell.query()).toEqual([])
    receipts.push(await bell.write.ring({ times: 1n }), await twin.bell.write.ring({ times: 1n }))
    const shown = receipts.map(({ txId, block, signature, fee, trace }) =>
      [txId, block?.id, signature, fee, trace?.value].join(),
    )
    expect(new Set(shown).size).toBe(1)
    expect(receipts[0]?.block).toEqual({ id: devnet.block.id, height: 3 })
  })

  it('puts waiting writes in one block', async () => {
    const { devnet, bell } = await setUp(await inProcess())
    devnet.setAutomine(false)
    const waiting = [bell.write.ring({ times: 1n }), bell.write.ring({ times: 2n })]
    expect(await bell.state.rung.get()).toBe(0n)
    devnet.mine()
    expect((await Promise.all(waiting)).map(({ block, value }) => [block?.id, value])).toEqual([
      [devnet.block.id, 1n],
      [devnet.block.id, 3n],
    ])
  })

  it('sets fields and map entries as the contract would', async () => {
    const { devnet, shop } = await setUp(await inProcess())
    devnet.setState(shop.state.items, '0x01', ITEM)
    await expect(shop.write.stock({ name: '0x01', item: ITEM, times: 0n })).rejects.toMatchObject({
      errorName: 'ContractAlreadyExists',
    })
    devnet.setState(shop.state.items, '0x01', null)
    await shop.write.stock({ name: '0x01', item: ITEM, times: 0n })
    devnet.setState(shop.state.open, false)
    await expect(shop.write.stock({ name: '0x02', item: ITEM, times: 0n })).rejects.toMatchObject({
      errorName: 'Closed',
    })
  })

  it('calls a private function as anyone, and leaves it private', async () => {
    const { devnet, shop, alice } = await setUp(await inProcess())
    const stranger = devnet.impersonate('1DrDyTr9RpRsQnDnXo2YRiPzPW4ooHX5LLoqXrqfMrpQH')
    const receipt = await devnet.expose(shop.connect(stranger)).write.restock({ stock: 9n })
    expect([receipt.value, receipt.signature, await shop.state.featured.get()]).toEqual([
      9n,
      undefined,
      { ...ITEM, stock: 9n },
    ])
    const functions = shop.abi.functions.map((fn) => ({ ...fn, access: 'read-write' as const }))
    const call = {
      ...shop.call.gift(),
      fn: functions.find(({ name }) => name === 'restock') ?? expect.unreachable(),
      args: [1n],
    }
    expect((await alice.send({ kind: 'call', call }, {})).receipt.failure).toMatchObject({
      reason: 'ExternalPrivateMethodCall',
    })
  })

  it('unit-tests a function among other contracts, and keeps nothing', async () => {
    const devnet = await inProcess()
    const bell = contractAddressOf(`${'34'.repeat(31)}00`)
    const given = {
      fields: { bell, featured: ITEM, open: true },
      contracts: [{ deploy: Bell.deploy, address: bell, fields: { rung: 4n } }],
    }
    const stocked = await devnet.unitTest(Shop.deploy, 'stock', {
      ...given,
      args: { name: '0x01', item: ITEM, times: 2n },
    })
    expect(stocked).toMatchObject({ value: 6n, contracts: [{ address: bell, fields: { rung: 6n } }] })
    expect([stocked.maps.items.get('0x01'), stocked.maps.items.get('0x02')]).toEqual([ITEM, null])
    const paid = await devnet.unitTest(Shop.deploy, 'pay', {
      ...given,
      args: { amount: 5n },
      attach: [{ asset: 'ALPH', amount: 5n }],
    })
    expect(paid.balance).toEqual([{ asset: 'ALPH', amount: CONTRACT_DEPOSIT + 5n }])
    await expect(
      devnet.unitTest(Shop.deploy, 'stock', { ...given, args: { name: '0x', item: ITEM, times: 10n } }),
    ).rejects.toMatchObject({ errorName: 'TooLoud' })
    await expect(devnet.unitTest(Shop.deploy, 'gift', { ...given, maps: { item: [] } })).rejects.toMatchObject(
      code('INVALID_OPTION', 'items'),
    )
    expect([devnet.block.height, await devnet.provider.hasContract(bell, {})]).toEqual([0, false])
  })
})

it('names an error that shares its code with another by what the assertion says', async () => {
  const source = `Contract Gate() {
    enum LockErrors { Locked = 1 }
    enum SizeErrors { TooBig = 1 }
    pub fn pass(n: U256) -> () {
      assert!(n != 0, LockErrors.Locked)
      assert!(
        n < (2 + 3),
        SizeErrors.TooBig
      )
    }
  }`
  const { gate } = await (await inProcess()).deployProject('.', { files: memoryFiles({ 'gate.ral': source }) })
  await expect(gate?.read.pass?.({ n: 0n })).rejects.toMatchObject({ errorName: 'Locked' })
  await expect(gate?.write.pass?.({ n: 9n })).rejects.toMatchObject({ errorName: 'TooBig' })
})
