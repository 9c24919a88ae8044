import { getBalance, transfer } from '@quoin/core'
import { fromHex, toHex } from '@quoin/serialization'
import * as peer from '@stacks/transactions'
import { describe, expect, it } from 'vitest'
import { privateKeySigner, type Wallet, walletSigner } from '../../index.js'
import { deploySample, keyOf, startNetwork, ticks, unreliable } from '../../node/testing/network.js'

describe('a key signer', () => {
  it('lands 100 concurrent writes once each through a faulty link, and signs each once', async () => {
    const { alice, link } = startNetwork()
    const sample = await deploySample(alice)
    const sent = new Set<string>()
    const spoil = unreliable()
    link.interfere = (path, pass, init) => {
      if (init.body instanceof Uint8Array) sent.add(toHex(init.body))
      return spoil(path, pass, init)
    }
    const receipts = await Promise.all(Array.from({ length: 100 }, () => sample.write.ticks(ticks(1))))
    expect([new Set(receipts.map(({ txId }) => txId)).size, sent.size]).toEqual([100, 100])
    expect(await sample.state.count.get()).toBe(100n)
  })

  it('counts its own nonces while the indexer lags, and waits out the chaining limit', async () => {
    const { alice, bob, link, provider } = startNetwork({ pollingInterval: 20 })
    // The first transaction does not get through until the rest have piled up to the limit behind it.
    let first: string | undefined
    let full = false
    link.interfere = async (path, pass, { body }) => {
      if (full) return pass()
      if (path.endsWith('/nonces'))
        return Response.json({ next_nonce: 0, last_confirmed_nonce: null, mempool: { missing_nonces: [] } })
      if (!(body instanceof Uint8Array)) return pass()
      first ??= toHex(body)
      if (first === toHex(body)) return Response.json('ok')
      const response = await pass()
      full ||= response.status === 400
      return response
    }
    await Promise.all(Array.from({ length: 30 }, () => transfer(alice, { to: bob, amount: 1n })))
    expect([full, await getBalance(provider, bob)]).toEqual([true, 1_000_000_030n])
  })

  it('leaves no gap after a write that is refused or aborted', async () => {
    const { alice, bob } = startNetwork()
    const controller = new AbortController()
    const writes = [{ fee: 1 }, { signal: controller.signal }, {}].map((options) =>
      transfer(alice, { to: bob, amount: 1n }, options),
    )
    controller.abort()
    expect((await Promise.allSettled(writes)).map(({ status }) => status)).toEqual([
      'rejected',
      'rejected',
      'fulfilled',
    ])
  })

  it('has its fee paid by a sponsor, even while it sponsors that sponsor', async () => {
    const { alice, bob, provider } = startNetwork()
    await Promise.all([
      transfer(alice, { to: bob, amount: 5n }, { sponsor: bob, fee: 1000 }),
      transfer(bob, { to: alice, amount: 5n }, { sponsor: alice, fee: 300 }),
    ])
    expect([await getBalance(provider, alice), await getBalance(provider, bob)]).toEqual([999_999_700n, 999_999_000n])
  })

  it('caps an estimate, and pays the floor where there is none', async () => {
    const { alice, bob, link } = startNetwork()
    const feeWith = async (reply: Response) => {
      link.interfere = async (path, pass) => (path === '/v2/fees/transaction' ? reply : pass())
      return (await transfer(alice, { to: bob, amount: 1n })).fee
    }
    expect(await feeWith(Response.json({ estimations: [200, 700, 900].map((fee) => ({ fee })) }))).toBe(700n)
    expect(await feeWith(Response.json({ estimations: [200, 7e8, 9e8].map((fee) => ({ fee })) }))).toBe(1_000_000n)
    expect(await feeWith(Response.json({ reason: 'NoEstimateAvailable' }, { status: 400 }))).toBe(180n)
  })

  it('refuses a node of the other kind of network', async () => {
    const { bob, provider } = startNetwork()
    const signer = privateKeySigner({ provider, network: 'mainnet', privateKey: keyOf(1) })
    await expect(transfer(signer, { to: bob, amount: 1n })).rejects.toMatchObject({ code: 'WRONG_NETWORK' })
  })
})

interface WalletParams {
  readonly contract: string
  readonly functionName: string
  readonly functionArgs: string[]
  readonly postConditions: string[]
  readonly postConditionMode: 'allow' | 'deny'
  readonly nonce: string
  readonly name: string
  readonly clarityCode: string
  readonly recipient: string
  readonly amount: string
}

/** A wallet made of stacks.js, which answers in JSON-RPC's envelope. */
function walletOf(senderKey: string, overrides: object = {}): Wallet {
  async function sign(method: string, params: WalletParams) {
    const shared = { ...params, senderKey, fee: 5000, network: 'testnet' as const, ...overrides }
    if (method === 'stx_transferStx') return peer.makeSTXTokenTransfer(shared)
    if (method === 'stx_deployContract')
      return peer.makeContractDeploy({ ...shared, contractName: params.name, codeBody: params.clarityCode })
    const [contractAddress = '', contractName = ''] = params.contract.split('.')
    return peer.makeContractCall({
      ...shared,
      contractAddress,
      contractName,
      functionArgs: params.functionArgs.map((hex) => peer.deserializeCV(fromHex(hex))),
    })
  }
  return {
    async request(method, params) {
      if (method === 'stx_getAddresses')
        return {
          result: {
            addresses: [{ address: 'tb1qbitcoin' }, { address: peer.getAddressFromPrivateKey(senderKey, 'testnet') }],
          },
        }
      const signed = await sign(method, JSON.parse(JSON.stringify(params)))
      return { result: { txid: signed.txid(), transaction: signed.serialize() } }
    },
  }
}

describe('a wallet signer', () => {
  it('deploys, calls with post-conditions and transfers', async () => {
    const { alice, bob, provider } = startNetwork()
    const signer = await walletSigner({ provider, wallet: walletOf(keyOf(1)) })
    expect(signer.address).toBe(alice.address)
    const sample = await deploySample(signer)
    await Promise.all([sample.write.claim({ name: 'gold' }), transfer(signer, { to: bob, amount: 9n }, { memo: 'hi' })])
    const allow = [
      { from: signer, asset: sample.assets.coin, atMost: 40 },
      { from: signer, asset: 'STX', atMost: 7 },
      { from: signer, asset: sample.assets.badge, id: 'gold' },
    ]
    expect((await sample.write.give({ name: 'gold', to: bob.address }, { allow })).movements).toHaveLength(3)
  })

  it('does not send what the wallet altered', async () => {
    const { alice, provider } = startNetwork()
    const sample = await deploySample(alice)
    const signer = await walletSigner({ provider, wallet: walletOf(keyOf(1), { postConditionMode: 'allow' }) })
    await expect(sample.connect(signer).write.ticks(ticks(1))).rejects.toThrow(/another guard/)
    expect(await sample.state.count.get()).toBe(0n)
  })

  it('reports that the user said no', async () => {
    const { alice, bob, provider } = startNetwork()
    const wallet = { request: () => Promise.reject({ error: { code: -32000, message: 'User rejected' } }) }
    const signer = await walletSigner({ provider, wallet, address: alice.address })
    await expect(transfer(signer, { to: bob, amount: 1n })).rejects.toMatchObject({ code: 'USER_REJECTED' })
  })
})
