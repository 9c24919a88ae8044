import { defineContract, defineDeploy, defineScript, transfer } from '@quoin/core'
import { memoryFiles } from '@quoin/core/engine'
import { createCoverage } from '@quoin/test-kit'
import { expect, it } from 'vitest'
import { chain } from '../engine.js'
import { LIVE_INTEROPS } from '../language/live-chain.js'
import { deploy } from '../testing/deploy.js'
import { INTEROPS } from './interops/index.js'

const load = (files, options) => chain.loadProject(memoryFiles(files), ['.'], { options })

const ART = `token ART {
  import NFT; import Runtime; import Token;
  property name: string = "Art"; property isTransferable: bool = true; property isBurnable: bool = true;
  nft work<string, string> {
    property name: string { return _ROM + " " + _RAM; }
    property description: string = "d"; property imageURL: string = "i"; property infoURL: string { return "u" + _mintID; }
  }
  constructor(owner: address) { NFT.createSeries(owner, "ART", 1, 2, TokenSeries.Unique, work); }
  trigger onMint(from: address, to: address, symbol: string, id: number) { Runtime.expect(from == Token.getOwner("ART"), "not owner"); }
  public mint(from: address, rom: string): number { return NFT.mint(from, from, "ART", rom, "new", 1); }
  public age(from: address, id: number) { NFT.write(from, "ART", id, "old"); }
  public infuse(from: address, id: number, amount: number) { NFT.infuse(from, "ART", id, "SOUL", amount); }
  public getInfusions(id: number): array<Infusion> { return NFT.getInfusions("ART", id); }
  public burn(from: address, id: number) { NFT.burn(from, "ART", id); }
}`

it('has every interop of the live chain, and no other', () => {
  expect(new Set(INTEROPS.keys())).toEqual(LIVE_INTEROPS)
})

it('mints, writes, infuses and burns an NFT', async () => {
  const { devnet, art, alice, bob } = await deploy(ART)
  const { value: id } = await art.write.mint({ from: alice, rom: 'one' })
  await expect(art.write.mint({ from: alice, rom: 'one' })).rejects.toMatchObject({ errorName: 'InvalidRom' })
  await expect(art.connect(bob).write.mint({ from: bob, rom: 'two' })).rejects.toMatchObject({ errorName: 'not owner' })
  await art.write.age({ from: alice, id })
  for (const amount of [3, 4]) await art.connect(bob).write.infuse({ from: bob, id, amount })
  expect(await art.read.getInfusions({ id })).toEqual([{ symbol: 'SOUL', value: 7n }])

  const server = await devnet.serve()
  const body = JSON.stringify({ method: 'getNFT', params: ['ART', String(id), true] })
  const { result } = await (await fetch(`${server.url}/rpc`, { method: 'POST', body })).json()
  expect(result.properties).toEqual(
    expect.arrayContaining([
      { key: 'Name', value: 'one old' },
      { key: 'InfoURL', value: 'u1' },
    ]),
  )
  expect((await fetch(server.url, { method: 'POST', body: '{"method":' })).status).toBe(400)
  await server.close()

  await expect(art.connect(bob).write.burn({ from: bob, id })).rejects.toMatchObject({ errorName: 'NotOwner' })
  const before = await devnet.balance(alice)
  await art.write.burn({ from: alice, id })
  expect([await devnet.balance(alice), await devnet.balance(alice, 'ART')]).toEqual([before + 7n, 0n])
})

it('lets a trigger refuse a transfer, which then costs only its gas', async () => {
  const source =
    'contract picky { trigger onReceive(from: address, to: address, symbol: string, amount: number) { if (symbol != "KCAL") { throw "no " + symbol; } } }'
  const { devnet, picky, alice } = await deploy(source)
  await transfer(alice, { to: picky, amount: 5, asset: 'KCAL' })
  const before = [await devnet.balance(alice), await devnet.balance(alice, 'KCAL')]
  const { value, receipt } = await transfer(alice, { to: picky, amount: 5 }).catch((error) => error)
  expect([value, receipt.fee]).toEqual(['no SOUL', BigInt(receipt.cost.gas) * 100_000n])
  expect([await devnet.balance(alice), await devnet.balance(alice, 'KCAL')]).toEqual([
    before[0],
    before[1] - receipt.fee,
  ])
  await expect(transfer(devnet.impersonate(picky), { to: alice, amount: 1 })).rejects.toMatchObject({
    code: 'TRANSACTION_REJECTED',
  })
})

it('upgrades for the owner alone, keeps storage, and never loses a method', async () => {
  const version = (methods) => `contract box { global n: number; constructor(owner: address) { n = 7; } ${methods} }`
  const { alice, bob } = await deploy(version('public getN(): number { return n; }'))
  const upgrade = (signer, methods) => {
    const [{ abi, code }] = load({ 'a.tomb': version(methods) }).contracts
    return defineDeploy(defineContract(abi), { abi, code })(signer, { upgrade: true })
  }
  const doubled = 'public getN(): number { return n * 2; }'
  await expect(upgrade(bob, doubled)).rejects.toMatchObject({ errorName: 'NotOwner' })
  await expect(upgrade(alice, '')).rejects.toThrow('must keep getN')
  expect(await (await upgrade(alice, doubled)).read.getN()).toBe(14n)
})

it('calls an imported contract, from its source or its .abi file, and runs a script', async () => {
  const callee = 'contract adder { public sum(a: number, b: number): number { return a + b; } }'
  const script =
    'script pay { import Adder; code(n: number): number { local s = 0; while (s < n) { s = Adder.sum(s, 2); } return s; } }'
  const { alice } = await deploy(callee)
  const file = chain.artifacts(load({ 'a.tomb': callee })).find(({ path }) => path === 'adder.abi').content
  for (const project of [
    load({ 'a.tomb': script, 'b.tomb': callee }),
    load({ 'a.tomb': script, 'lib/adder.abi': file }, { libraryPaths: ['lib'] }),
  ]) {
    const { abi, code } = project.contracts.find(({ name }) => name === 'pay')
    expect((await defineScript({ abi, code }).execute(alice, { fields: { n: 5 } })).value).toBe(6n)
  }
  const [{ abi }] = load({ 'adder.abi': file }).contracts
  expect(
    await defineContract(abi)
      .at(alice, (await deploy(callee)).adder.address)
      .read.sum({ a: 1, b: 2 }),
  ).toBe(3n)
})

it.each([
  ['while (true) { }', 'OutOfGas'],
  ['this.run();', 'DevnetLimit'],
  ['local s = "ab"; while (true) { s += s; }', 'DevnetLimit'],
  ['local n = 3; while (true) { n *= n; }', 'DevnetLimit'],
  ['asm { EXTCALL "Oracle.Read" }', 'Unavailable'],
])('stops %s', async (body, errorName) => {
  const { demo } = await deploy(`contract demo { public run() { ${body} } }`)
  await expect(demo.write.run()).rejects.toMatchObject({ code: 'CONTRACT_HALTED', errorName })
})

it('counts the lines and branches that ran', async () => {
  const coverage = createCoverage()
  const { demo } = await deploy(
    'contract demo {\npublic sign(n: number): number {\nif (n < 0) {\nreturn -1;\n}\nreturn 1;\n}\n}',
    { observe: [coverage] },
  )
  await demo.read.sign({ n: 5 })
  expect(coverage.lcov().split('\n')).toEqual(
    expect.arrayContaining(['DA:3,1', 'DA:4,0', 'DA:6,1', 'BRDA:3,0,0,0', 'BRDA:3,0,1,1']),
  )
})

it('keeps a write whose result is not what its type says', async () => {
  const { demo } = await deploy(
    'contract demo { global n: number; public run(): array<number> { n = 1; local a: array<number>; a[5] = 1; return a; } }',
  )
  const receipt = await demo.write.run()
  expect(() => receipt.value).toThrow('an array without gaps')
  expect(await demo.state.n.get()).toBe(1n)
})
