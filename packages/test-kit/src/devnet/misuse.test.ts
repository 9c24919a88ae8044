import { multicall, send } from '@quoin/core'
import { expect, it, onTestFinished, vi } from 'vitest'
import { checkInvariant } from '../fuzz/index.js'
import { connectDevnet, createDevnet, memoryFiles } from '../index.js'
import { files, withBank } from '../testing/bank.js'

it.each([
  [{ timeout: -1 }, 'timeout must be'],
  [{ onSubmit: 5 }, 'onSubmit must be a function'],
  [{ signal: new AbortController() }, 'signal must be an AbortSignal'],
  [null, 'expected options'],
  ['any', 'expected options'],
])('refuses the options %o before anything is sent', async (options, message) => {
  const { devnet, bank, bob } = await withBank()
  for (const automine of [true, false]) {
    devnet.setAutomine(automine)
    await expect(bank.write.mint({ n: 1, to: bob }, options)).rejects.toThrow(message)
  }
  devnet.mine()
  expect(await bank.state.total.get()).toBe(0n)
})

it('refuses anything but calls in a multicall or a batch', async () => {
  const { bank } = await withBank()
  await expect(multicall([bank.read.neverCalled()])).rejects.toThrow('call 0 is not from contract.call')
  await expect(multicall([bank.call.neverCalled(), undefined])).rejects.toThrow('call 1 is not from contract.call')
  await expect(multicall({ a: bank.call.neverCalled() })).rejects.toThrow('takes a list of calls')
  await expect(multicall([], { allowFailure: 'no' })).rejects.toThrow('allowFailure must be')
  await expect(send([Promise.resolve()])).rejects.toThrow('call 0 is not from contract.call')
})

it('names what is wrong with a call to the devnet', async () => {
  const { devnet, bank, bob } = await withBank()
  expect(() => bank.connect(devnet)).toThrow('needs a provider or signer')
  expect(() => devnet.setAutomine('false')).toThrow('true or false')
  expect(() => devnet.setBalance(bob, 1, bank)).toThrow('a member of contract.assets')
  expect(() => bank.subscribe({ onEvent() {}, onRetract: true })).toThrow('onRetract must be a function')
  await expect(bank.state.total.get({ signal: AbortSignal.abort() })).rejects.toThrow('aborted')
  await expect(devnet.serve({ port: 'any' })).rejects.toThrow('port must be')
  await expect(devnet.deployProject('p', { files, only: 'bank' })).rejects.toThrow('only must be a list')
  await expect(devnet.deployProject('p', { files, deployer: devnet.provider })).rejects.toThrow('needs a signer')
  await expect(checkInvariant(devnet, { contracts: [bank], invariant() {} })).rejects.toThrow('actors must be a list')
  await expect(createDevnet('stacks', { observe: {} })).rejects.toThrow('observe must be a list')
})

it('checks an invariant under manual mining, and leaves that on', async () => {
  const { devnet, bank } = await withBank()
  devnet.setAutomine(false)
  const invariant = async () => (await bank.state.total.get()) === 0n
  await expect(checkInvariant(devnet, { contracts: [bank], actors: ['bob'], invariant })).rejects.toThrow(
    'after 1 call',
  )
  expect(devnet.automine).toBe(false)
})

it.each(['stacks', 'alephium', 'xelis'])('lists the options of a devnet for %s', async (chain) => {
  await expect(createDevnet(chain, { projet: '.' })).rejects.toThrow('"projet"; expected project, observe, onDebug')
})

it('says what an Alephium project and a read still need', async () => {
  const files = memoryFiles({
    'a.ral': 'Contract Box(n: U256) { pub fn who() -> Address { return callerAddress!() } }',
  })
  const devnet = await createDevnet('alephium')
  await expect(devnet.deployProject('.', { files })).rejects.toThrow('{ contracts: { box: { fields: { n } } } }')
  const { box } = await devnet.deployProject('.', { files, contracts: { box: { fields: { n: 1 } } } })
  await expect(box.read.who()).rejects.toThrow('give the read a { sender }')
})

it('says soon that no devnet listens at a URL', async () => {
  const server = await (await createDevnet('stacks')).serve()
  await server.close()
  let seconds = 0
  const clock = vi.spyOn(Date, 'now').mockImplementation(() => ++seconds * 1000)
  onTestFinished(() => clock.mockRestore())
  const connecting = connectDevnet({ chain: 'stacks', url: server.url })
  await expect(connecting).rejects.toThrow(`Nothing listens at ${server.url}. Start quoin devnet --chain stacks`)
})
