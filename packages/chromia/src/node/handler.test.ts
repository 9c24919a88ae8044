import { secp256k1 } from '@noble/curves/secp256k1.js'
import { multicall, send } from '@quoin/core'
import { fromHex, toHex } from '@quoin/serialization'
import { describe, expect, test } from 'vitest'
import type { Operation } from '../client/transaction.js'
import { openShop } from '../devnet/testing/shop.js'
import { chain } from '../engine.js'
import { createProvider, encodeTransaction, privateKeySigner, transactionRid } from '../index.js'

const KEY = new Uint8Array(32).fill(7)
const ORDER = {
  size: { kind: 'large' },
  paid: true,
  total: -(10n ** 40n),
  rate: '0.25',
  note: null,
  tag: Uint8Array.of(0, 255),
  extra: new Map([['a', [1n, { bigInteger: 2n }]]]),
  byName: new Map([['é', 2n ** 63n - 1n]]),
  byRate: new Map([['1.5', { kind: 'small' }]]),
  pair: [1n, 'one'],
  named: { itemCount: 3n },
  seen: [2n, 1n],
}

describe('a client', () => {
  test('gets back each kind of value, through a query and through an operation', async () => {
    const { shop } = await openShop()
    await shop.write.place?.({ order: ORDER })
    expect(await shop.read.last?.()).toEqual(ORDER)
    expect(await shop.read.echo?.({ order: ORDER })).toEqual(ORDER)
    expect(await shop.read.labels?.({ tree: { label: 'a', children: [['b', []]] } })).toEqual(['b'])
  })

  test.each([1, 2])('signs for merkle hash version %i, with each signer once', async (version) => {
    const { shop, remote } = await openShop({ config: `features: { merkle_hash_version: ${version} }` })
    const signers = ['alice', 'bob', 'alice'].map((name) => remote.account(name))
    const calls = ['b', 'a'].flatMap((name) => shop.call.add?.({ name }) ?? [])
    const { events, block } = await send(calls, { signers })
    expect(events.map(({ data }) => data)).toEqual([
      { name: 'b', signers: 2n },
      { name: 'a', signers: 2n },
    ])
    expect([block?.height, await shop.read.heights?.(), await shop.read.addQuery?.()]).toEqual([2, [0n, 1n, 2n], 2n])
  })

  test('is told why a transaction failed, and nothing of it is kept', async () => {
    const { shop } = await openShop()
    const calls = ['a', ''].flatMap((name) => shop.call.add?.({ name }) ?? [])
    await expect(send(calls)).rejects.toMatchObject({ code: 'CONTRACT_REVERTED', errorName: 'no name' })
    await expect(shop.write.spin?.()).rejects.toThrow('Stopped after 10000 steps')
    expect(await shop.read.names?.()).toEqual([])
  })

  test('gets the other results of a multicall that allows failure when a blockchain is missing', async () => {
    const { http, at } = await openShop()
    const provider = createProvider(http)
    const calls = [at(provider), at(provider, '11'.repeat(32))].flatMap(({ call }) => call.names?.() ?? [])
    expect(await multicall(calls, { allowFailure: true })).toMatchObject([
      { value: [] },
      { error: { errorName: 'ContractNotFound' } },
    ])
  })

  test('lands a transaction once when the reply to it is lost', async () => {
    const { http, at, shop } = await openShop()
    let posts = 0
    const fetch = async (url: string, init: RequestInit) => {
      const response = await http.fetch(url, init)
      if (url.includes('/tx/') && init.method === 'POST' && ++posts === 1) throw new Error('reset')
      return response
    }
    await at(privateKeySigner({ provider: createProvider({ ...http, fetch }), privateKey: KEY })).write.add?.({
      name: 'a',
    })
    expect([posts, await shop.read.names?.()]).toEqual([2, ['a']])
  })

  test('is the same from a node as from source, but for what only the source tells', async () => {
    const { http, address, artifact } = await openShop()
    const fetched = await chain.fetchContract?.(address.toLowerCase(), http)
    expect(fetched?.contracts[0]?.abi.functions).toEqual(artifact.abi.functions.map(({ docs: _, ...fn }) => fn))
    expect(artifact.abi.functions[0]).toMatchObject({ name: 'add', docs: 'Adds an item.' })
  })

  test('fails only the read of a blockchain that is not there, among several', async () => {
    const { remote, address, artifact } = await openShop()
    const reads = artifact.abi.functions.filter(({ name }) => name === 'greeting')
    const calls = [address, '0'.repeat(64)].flatMap((at) =>
      reads.map((fn) => ({ address: at, abi: artifact.abi, fn, args: [] })),
    )
    expect(await remote.provider.readMany(calls, {})).toMatchObject([
      { value: 'hello' },
      { missing: { code: 'CONTRACT_NOT_FOUND' } },
    ])
  })

  test('says what a real node cannot do', async () => {
    const { http, at, artifact } = await openShop()
    const fetch = async (url: string, init: RequestInit) =>
      url.includes('/quoin') ? new Response('', { status: 404 }) : http.fetch(url, init)
    const signer = await chain.createSigner({ ...http, fetch, secret: toHex(KEY) })
    const receipt = await at(signer).write.add?.({ name: 'a' })
    const unsupported = expect.objectContaining({ code: 'UNSUPPORTED' })
    expect(() => receipt?.events).toThrow(unsupported)
    expect(() => at(signer).watch()).toThrow(unsupported)
    await expect(signer.send({ kind: 'deploy', artifact, fields: [] }, {})).rejects.toEqual(unsupported)
  })
})

test('a deploy takes module arguments in the place of those in chromia.yml', async () => {
  const greeting = async (moduleArgs?: object) => (await openShop({ moduleArgs })).shop.read.greeting?.()
  expect([await greeting(), await greeting({ main: { greeting: 'hej' } })]).toEqual(['hello', 'hej'])
  await expect(greeting({ mian: {} })).rejects.toThrow('mian')
  await expect(greeting({ main: { greeting: 1n } })).rejects.toMatchObject({ code: 'CONTRACT_HALTED' })
})

describe('the REST API', () => {
  const ADD = { name: 'add', args: ['a'] }
  const NOP = { name: 'nop', args: [] }

  async function post(operations: Operation[], change = {}) {
    const { http, address } = await openShop({ config: 'gtx: { max_transaction_size: 400 }' })
    const body = { blockchainRid: fromHex(address), operations, signers: [secp256k1.getPublicKey(KEY)] }
    const signatures = [secp256k1.sign(transactionRid(body, 2), KEY, { prehash: false })]
    const tx = toHex(encodeTransaction({ ...body, signatures, ...change }))
    const response = await http.fetch(`${http.url}/tx/iid_0`, { method: 'POST', body: JSON.stringify({ tx }) })
    return [response.status, await response.text()]
  }

  test('takes a transaction as JSON', async () => expect(await post([ADD])).toEqual([200, '{}']))

  test.each<[string, Operation[], object?]>([
    ['no valid signature', [ADD], { operations: [ADD, NOP] }],
    ['no valid signature', [ADD], { signers: [Uint8Array.of(1)] }],
    ['signatures as an array of 1', [ADD], { signatures: [] }],
    ['is for the blockchain', [ADD], { blockchainRid: new Uint8Array(32) }],
    ["more than one 'nop'", [ADD, NOP, NOP]],
    ['no normal operation', [NOP]],
    ['Unknown operation', [{ name: 'nothing', args: [] }]],
    ['limit of 400', [{ name: 'add', args: ['a'.repeat(400)] }]],
  ])('refuses a transaction: %s', async (problem, operations, change) => {
    expect(await post(operations, change)).toEqual([400, expect.stringContaining(problem)])
  })

  test('answers a query in JSON, and names what it lacks', async () => {
    const { http } = await openShop()
    const get = async (path: string) => (await http.fetch(http.url + path, {})).json()
    expect(await get('/query/iid_0?type=greeting')).toBe('hello')
    expect(await get('/query/iid_1?type=greeting')).toEqual({ error: expect.stringContaining("Can't find blockchain") })
    expect(await get('/node/iid_0/statuses')).toEqual({ error: expect.stringContaining('not supported') })
  })
})
