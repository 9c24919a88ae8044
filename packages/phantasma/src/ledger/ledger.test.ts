import { defineContract, defineScript, transfer } from '@quoin/core'
import { memoryFiles } from '@quoin/core/engine'
import { contractAddress } from '@quoin/serialization/phantasma/internal'
import { createCoverage, createDevnet } from '@quoin/test-kit'
import { expect, it } from 'vitest'
import { chain } from '../engine.js'
import { LIVE_INTEROPS } from '../language/live-chain.js'
import { ART, deploy, deployerOf, load } from '../testing/deploy.js'
import { INTEROPS } from './interops/index.js'

it('has every interop of the live chain, and no other', () => {
  expect(new Set(INTEROPS.keys())).toEqual(LIVE_INTEROPS)
})

it('mints, writes, infuses and burns an NFT', async () => {
  const { devnet, art, alice, bob } = await deploy(ART)
  const { value: id } = await art.write.mint({ from: alice, rom: 'one' })
  await expect(art.write.mint({ from: alice, rom: 'one' })).rejects.toMatchObject({ errorName: 'InvalidRom' })
  await expect(art.connect(bob).write.mint({ from: bob, rom: 'two' })).rejects.toMatchObject({ errorName: 'not owner' })
  await art.write.age({ from: alice, id })
  await expect(art.connect(bob).write.infuse({ from: bob, id, amount: 1 })).rejects.toMatchObject({
    errorName: 'NotOwner',
  })
  for (const amount of [3, 4]) await art.write.infuse({ from: alice, id, amount })
  expect(await art.read.nameOf({ id })).toBe('one old')
  expect(await art.read.getInfusions({ id })).toEqual([{ symbol: 'SOUL', value: 7n }])

  await expect(art.write.give({ from: alice, to: alice, id })).rejects.toMatchObject({ errorName: 'InvalidAddress' })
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

it('upgrades only where onUpgrade allows it, keeps storage, and never loses a method', async () => {
  const version = (methods) =>
    `contract box { import Runtime; global n: number; global boss: address; constructor(owner: address) { n = 7; boss = owner; } ${methods} }`
  const upgrade = (signer, methods) => deployerOf(version(methods))(signer, { upgrade: true })
  const trigger = 'trigger onUpgrade(from: address) { Runtime.expect(from == boss, "not boss"); }'
  const doubled = `${trigger} public getN(): number { return n * 2; }`
  await expect(upgrade((await deploy(version(''))).alice, doubled)).rejects.toMatchObject({
    errorName: 'NotUpgradable',
  })
  const { alice, bob } = await deploy(version(`${trigger} public getN(): number { return n; }`))
  await expect(upgrade(bob, doubled)).rejects.toMatchObject({ value: 'not boss' })
  await expect(upgrade(alice, trigger)).rejects.toThrow('must keep getN')
  expect(await (await upgrade(alice, doubled)).read.getN()).toBe(14n)
})

it("moves a contract's tokens only by its own code, even for its owner", async () => {
  const pay = 'public pay(from: address, to: address, amount: number) { Token.transfer(from, to, "SOUL", amount); }'
  const { devnet, safe, thief, alice } = await deploy(
    `contract safe { import Token; ${pay} } contract thief { import Token; ${pay} }`,
  )
  await transfer(alice, { to: safe, amount: 9 })
  await expect(thief.write.pay({ from: safe, to: alice, amount: 1 })).rejects.toThrow('only the contract at')
  await safe.write.pay({ from: safe, to: alice, amount: 2 })
  expect(await devnet.balance(safe)).toBe(7n)
})

it('refuses a transfer of nothing, to oneself and to a contract that is not there', async () => {
  const { alice, bob } = await deploy('')
  const reasonOf = (to, amount) => transfer(alice, { to, amount }).catch(({ errorName }) => errorName)
  expect([await reasonOf(bob, 0), await reasonOf(alice, 1), await reasonOf(contractAddress('nobody'), 1)]).toEqual([
    'InvalidAmount',
    'InvalidAddress',
    'InvalidAddress',
  ])
})

it.each([
  ['', 'has a flag'],
  ['property isFungible: bool = true; property decimals: number = 8;', 'has isDivisible'],
  ['property isFungible: bool = true; property isDivisible: bool = true;', 'must have getDecimals'],
])('refuses to create a token with "%s"', async (properties, message) => {
  const mint = 'trigger onMint(from: address, to: address, symbol: string, amount: number) { }'
  await expect(deploy(`token ABC { property name: string = "a"; ${properties} ${mint} }`)).rejects.toThrow(message)
})

it('takes a contract as the gas target, and otherwise gives the chain', async () => {
  const { demo, bob } = await deploy(
    'contract demo { import Runtime; public run(): address { return Runtime.gasTarget(); } }',
  )
  const targets = [await demo.write.run({}, { gasTarget: demo }), await demo.write.run()].map(({ value }) => value)
  expect(targets).toEqual([demo.address, contractAddress('main')])
  await expect(demo.write.run({}, { gasTarget: bob })).rejects.toThrow('must be a contract')
})

it('deploys a .pvm that is beside its .abi, and passes over that of a series', async () => {
  const files = Object.fromEntries(chain.artifacts(load({ 'a.tomb': ART })).map(({ path, content }) => [path, content]))
  const devnet = await createDevnet('phantasma')
  const deployed = await devnet.deployProject('.', { files: memoryFiles(files) })
  expect([Object.keys(deployed), await deployed.art.read.getName()]).toEqual([['art'], 'Art'])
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
