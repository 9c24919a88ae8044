import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { cpSync, existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { type ChainName, loadChain } from '@quoin/chains'
import { createDevnet } from '@quoin/test-kit'
import { describe, expect, onTestFinished, test, vi } from 'vitest'
import { RECORD_FILE } from '../deploy/record.js'
import { quoin, repository, scratch } from '../testing/command.js'
import { type Moment, startProxy } from '../testing/proxy.js'

const QUOIN_PRIVATE_KEY = '7c'.repeat(32)

/** In each project the contract that sorts first needs the other, and its `answer` is 42 only if it reaches it. */
const PROJECTS = {
  stacks: {
    'app.clar': '(define-read-only (answer) (contract-call? .base answer))',
    'base.clar': '(define-read-only (answer) u42)',
  },
  alephium: {
    'app.ral': 'Contract App(base: Base) { pub fn answer() -> U256 { return base.answer() } }',
    'base.ral': 'Contract Base(value: U256) { pub fn answer() -> U256 { return value } }',
    'quoin.config.ts':
      'export default { deploy: { App: ({ base }) => ({ fields: { base } }), Base: { fields: { value: 42n } } } }',
  },
}

async function setUp(chain: ChainName, files: Record<string, string> = PROJECTS[chain]) {
  const devnet = await createDevnet(chain)
  const server = await devnet.serve()
  onTestFinished(() => server.close())
  const proxy = await startProxy(server.url)
  const folder = scratch(files)
  const args = ['deploy', folder, '--network', 'devnet', '--url', proxy.url]
  const record = () => JSON.parse(readFileSync(join(folder, RECORD_FILE), 'utf8'))
  const keyHolder = await (await loadChain(chain)).createSigner({ url: server.url, secret: QUOIN_PRIVATE_KEY })
  devnet.setBalance(keyHolder, 10n ** 21n)
  return { devnet, proxy, folder, args, record }
}

const withKey = { env: { QUOIN_PRIVATE_KEY } }

describe.each(['stacks', 'alephium'] as const)('on %s', (chain) => {
  test('deploys in dependency order, once, and generated clients use the record', async () => {
    const { devnet, proxy, folder, args, record } = await setUp(chain)
    const first = await quoin(args, withKey)
    expect(first).toMatchObject({
      code: 0,
      output: expect.stringMatching(/\[1\/2\] base: deployed.*\[2\/2\] app: deployed/is),
    })
    expect(await quoin(args, withKey)).toMatchObject({ code: 0, output: expect.stringContaining('Nothing was sent') })
    expect([proxy.transactions.size, record().version]).toEqual([2, 1])
    expect(JSON.stringify([first, record()])).not.toContain(QUOIN_PRIVATE_KEY)

    await quoin(['generate', folder])
    const { App, deployments } = await import(join(folder, 'generated/index.ts'))
    expect(await App.at(devnet.provider, deployments.devnet.app).read.answer()).toBe(42n)
  })

  test('a process that is killed around each broadcast deploys nothing twice', async () => {
    const { devnet, proxy, folder, args, record } = await setUp(chain)
    const main = join(repository, 'packages/cli/src/main.ts')
    const kills = [
      (moment: Moment) => moment.broadcast && moment.phase === 'before',
      (moment: Moment) => moment.broadcast && moment.phase === 'after',
      (moment: Moment) => moment.broadcast && moment.phase === 'after' && proxy.transactions.size === 2,
    ]
    for (const isTime of kills) {
      const env = { ...process.env, QUOIN_PRIVATE_KEY }
      const child = spawn(process.execPath, ['--conditions=quoin-source', '--import=tsx', main, ...args], {
        env,
        stdio: 'ignore',
      })
      const exit = once(child, 'exit')
      const signal = isTime === kills.at(-1) ? 'SIGINT' : 'SIGKILL'
      proxy.cut = async (moment) => isTime(moment) && child.kill(signal) && Boolean(await exit)
      expect(await exit).toEqual([null, signal])
    }
    expect(readdirSync(folder).filter((name) => name.endsWith('.lock'))).toEqual([])
    proxy.cut = async () => false
    expect(await quoin(args, withKey)).toMatchObject({ code: 0 })

    const { contracts, pending } = record().networks.devnet
    expect([proxy.transactions.size, Object.keys(contracts).length, pending]).toEqual([2, 2, undefined])
    for (const { address } of Object.values<{ address: string }>(contracts)) {
      expect(await devnet.provider.hasContract(address, {})).toBe(true)
    }
  })

  test('a run that ends at any request or answer is resumed from what was on the disk then', async () => {
    const { devnet, proxy, folder, args, record } = await setUp(chain)
    const [path, kept] = [join(folder, RECORD_FILE), join(scratch(), RECORD_FILE)]
    const copy = (from: string, to: string) => (existsSync(from) ? cpSync(from, to) : rmSync(to, { force: true }))
    const start = devnet.snapshot()
    for (let last = 0; ; last++) {
      let seen = 0
      proxy.cut = async () => {
        if (seen === last) copy(path, kept)
        return seen++ >= last
      }
      await quoin(args, withKey)
      if (seen <= last) return expect(last).toBeGreaterThan(10)
      copy(kept, path)
      proxy.cut = async () => false
      expect(await quoin(args, withKey), `cut at ${last}`).toMatchObject({ code: 0 })
      expect(
        [proxy.transactions.size, Object.keys(record().networks.devnet.contracts).length],
        `cut at ${last}`,
      ).toEqual([2, 2])
      devnet.revert(start)
      proxy.transactions.clear()
      rmSync(path)
    }
  })

  test('a devnet needs no key, and is deployed again after it restarts', async () => {
    const { devnet, args } = await setUp(chain)
    const start = devnet.snapshot()
    expect(await quoin(args)).toMatchObject({ code: 0 })
    devnet.revert(start)
    expect(await quoin(args)).toMatchObject({ code: 0, output: expect.stringContaining('Deployed 2 contracts') })
  })
})

describe('on a node that says it is a mainnet', () => {
  async function setUpMainnet() {
    const setup = await setUp('stacks')
    const chain = await loadChain('stacks')
    const signer = await chain.createSigner({ url: setup.proxy.url, secret: QUOIN_PRIVATE_KEY })
    const provider = { ...signer.provider, network: async () => ({ id: '1', mainnet: true }) }
    vi.spyOn(chain, 'createSigner').mockResolvedValue({ ...signer, provider })
    vi.spyOn(chain, 'connectDevnet').mockResolvedValue({ provider, account: () => signer })
    onTestFinished(() => void vi.restoreAllMocks())
    return setup
  }

  test.each([
    ['with no terminal to ask on', [], { ...withKey, input: 'yes\n' }, 2],
    ['when the answer is no', [], { ...withKey, typed: true, input: 'no\n' }, 1],
    ['when there is no answer', [], { ...withKey, typed: true }, 1],
    ['with no key', ['--yes'], {}, 2],
    ['in a dry run', ['--yes', '--dry-run'], withKey, 0],
  ])('nothing is sent %s', async (_, flags, options, code) => {
    const { proxy, args } = await setUpMainnet()
    expect([(await quoin([...args, ...flags], options)).code, proxy.transactions.size]).toEqual([code, 0])
  })

  test.each([
    ['the answer yes', [], { ...withKey, typed: true, input: 'yes\n' }],
    ['--yes', ['--yes'], withKey],
  ])('%s lets it spend', async (_, flags, options) => {
    const { proxy, args } = await setUpMainnet()
    expect([(await quoin([...args, ...flags], options)).code, proxy.transactions.size]).toEqual([0, 2])
  })
})

describe('nothing is sent', () => {
  const network = { chain: 'stacks', id: 'another', contracts: {} }
  test.each([
    [
      'for a record of another network',
      JSON.stringify({ version: 1, networks: { devnet: network } }),
      /network another/,
    ],
    ['for a record of a later version', '{ "version": 2 }', /"version": 1/],
    ['for a record that is cut short', '{ "version": 1, "net', /not JSON/],
  ])('%s', async (_, text, message) => {
    const { proxy, args } = await setUp('stacks', { ...PROJECTS.stacks, [RECORD_FILE]: text })
    expect(await quoin(args, withKey)).toMatchObject({ code: 1, errors: expect.stringMatching(message) })
    expect(proxy.transactions.size).toBe(0)
  })

  test.each([
    ['when a later contract lacks its fields', '{ Base: { fields: { value: 1n } } }', /App takes fields/],
    [
      'when a field is wrong',
      '{ App: false, Base: { fields: { value: -1n } } }',
      /fields\.value: expected an unsigned/,
    ],
    ['for a name that the project lacks', '{ Bsae: false }', /no contract "Bsae"/],
    ['for contracts that need each other', '{ App: (c) => c.base, Base: (c) => c.app }', /each need the next/],
  ])('%s', async (_, deploy, message) => {
    const { proxy, args } = await setUp('alephium', {
      ...PROJECTS.alephium,
      'quoin.config.ts': `export default { deploy: ${deploy} }`,
    })
    expect(await quoin(args, withKey)).toMatchObject({ code: 1, errors: expect.stringMatching(message) })
    expect(proxy.transactions.size).toBe(0)
  })

  test('while another process is deploying', async () => {
    const { proxy, folder, args } = await setUp('stacks')
    writeFileSync(join(folder, `.quoin-deploy.${process.ppid}.lock`), '')
    expect(await quoin(args, withKey)).toMatchObject({
      code: 1,
      errors: expect.stringContaining(`Process ${process.ppid}`),
    })
    expect(proxy.transactions.size).toBe(0)
  })
})

test('a contract whose source has changed is pointed out, and deployed again only on request', async () => {
  const { proxy, folder, args, record } = await setUp('alephium')
  await quoin(args, withKey)
  const before = record().networks.devnet.contracts
  writeFileSync(join(folder, 'app.ral'), PROJECTS.alephium['app.ral'].replace('base.answer()', 'base.answer() + 1'))
  expect((await quoin(args, withKey)).output).toMatch(/App: already at \w+, but its source has changed/)
  await quoin([...args, '--redeploy', 'App'], withKey)
  const after = record().networks.devnet.contracts
  expect([proxy.transactions.size, after.Base]).toEqual([3, before.Base])
  expect(after.App.address).not.toBe(before.App.address)
})

test('a deploy that fails keeps the contracts before it, and the mended one is deployed next time', async () => {
  const files = { ...PROJECTS.stacks, 'app.clar': `${PROJECTS.stacks['app.clar']} (define-constant boom (/ u1 u0))` }
  const { folder, args, record } = await setUp('stacks', files)
  expect(await quoin(args, withKey)).toMatchObject({ code: 1, errors: expect.stringContaining('Deploying app') })
  expect(Object.keys(record().networks.devnet.contracts)).toEqual(['base'])
  writeFileSync(join(folder, 'app.clar'), PROJECTS.stacks['app.clar'])
  expect(await quoin(args, withKey)).toMatchObject({ code: 0, output: expect.stringContaining('Deployed 1 contract.') })
})

test('says which setting is wrong when the first contact fails', async () => {
  const server = await (await createDevnet('stacks')).serve()
  onTestFinished(() => server.close())
  const config = `export default { networks: { devnet: { url: '${server.url}', retries: 1, retryDelay: 0 } } }`
  const args = ['deploy', scratch({ ...PROJECTS.stacks, 'quoin.config.js': config }), '--network', 'devnet']
  const other = ['deploy', scratch(PROJECTS.alephium), '--network', 'devnet', '--url', server.url]
  expect((await quoin(other)).errors).toContain('not that of a node for alephium')
  expect((await quoin(args, { env: { QUOIN_PRIVATE_KEY: 'secret' } })).errors).toMatch(/^error: QUOIN_PRIVATE_KEY: a /)
  await server.close()
  expect((await quoin(args)).errors).toMatch(/^Cannot reach .* Is quoin devnet running\?\nerror: The node does not/)
})
