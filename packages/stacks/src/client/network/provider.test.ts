import { getBalance, multicall, type SignedTransaction, transfer } from '@quoin/core'
import { describe, expect, it } from 'vitest'
import { allowancesFor, Cl, createProvider } from '../../index.js'
import { deploySample, Sample, startNetwork, ticks } from '../../node/testing/network.js'

describe('reading over HTTP', () => {
  it('calls functions and reads state, now or at a block', async () => {
    const { alice, bob, provider } = startNetwork()
    const sample = await deploySample(alice)
    const { block } = await sample.write.ticks(ticks(6))
    await sample.write.ticks(ticks(4))
    await sample.write.claim({ name: 'gold' })
    const reader = Sample.at(provider, sample.address)

    expect(await reader.read.share({ parts: 2n })).toBe(5n)
    expect(await reader.read.share({ parts: 2n }, { at: block?.id })).toBe(3n)
    expect(await reader.state.count.get()).toBe(10n)
    expect([await reader.state.holders.get(alice.address), await reader.state.holders.get(bob.address)]).toEqual([
      100n,
      null,
    ])
    expect(await getBalance(provider, alice, { asset: sample.assets.coin })).toBe(100n)
    expect(await getBalance(provider, alice, { asset: sample.assets.badge })).toBe(1n)
    expect(await getBalance(provider, bob)).toBe(1_000_000_000n)
    expect([
      await provider.hasContract(sample.address, {}),
      await provider.hasContract(`${bob.address}.x`, {}),
    ]).toEqual([true, false])
    await expect(reader.read.share({ parts: 0n })).rejects.toMatchObject({
      code: 'CONTRACT_HALTED',
      errorName: 'DivisionByZero',
    })
    await expect(reader.read.share({ parts: 1n }, { at: 'latest' })).rejects.toMatchObject({ code: 'INVALID_OPTION' })
  })

  it.each([true, false])('pins a multicall to one block, whether or not /v3 is served (%s)', async (served) => {
    const { alice, link, ledger } = startNetwork()
    const sample = await deploySample(alice)
    await sample.write.ticks(ticks(4))
    link.interfere = async (path, pass) => {
      if (!served && path.startsWith('/v3')) return new Response('', { status: 404 })
      const response = await pass()
      ledger.mine(1)
      ledger.chain.machine.contract(sample.address)?.variables.get('count')?.write(Cl.uint(1000))
      return response
    }
    const results = await multicall(
      [1n, 0n, 2n].map((parts) => sample.call.share({ parts })),
      { allowFailure: true },
    )
    expect(results).toMatchObject([{ value: 4n }, { ok: false }, { value: 2n }])
  })

  it('notices a server of another kind', async () => {
    const provider = createProvider({ url: 'http://node.test', fetch: async () => Response.json({ hello: 1 }) })
    await expect(provider.network()).rejects.toMatchObject({ code: 'INVALID_RESPONSE' })
  })
})

describe('a write over HTTP', () => {
  it('has a receipt with every event, past the first page', async () => {
    const { alice, ledger } = startNetwork()
    const receipt = await (await deploySample(alice)).write.ticks(ticks(250))
    const mined = ledger.chain.blocks.receipt(receipt.txId)
    expect(receipt.value).toEqual({ ok: true, value: 250n })
    expect(receipt.events.map(({ data }) => data)).toEqual(
      Array.from({ length: 250 }, (_, index) => ({ n: BigInt(index + 1) })),
    )
    expect([receipt.cost, receipt.fee, receipt.block?.id]).toEqual([mined?.cost, mined?.fee, mined?.block?.id])
  })

  it('moves only what it is allowed to', async () => {
    const { alice, bob } = startNetwork()
    const sample = await deploySample(alice)
    for (const name of ['gold', 'tin']) await sample.write.claim({ name })
    const gift = { name: 'gold', to: bob.address }
    await expect(sample.write.give(gift)).rejects.toMatchObject({ code: 'NOT_ALLOWED' })

    const allow = [
      { from: alice, asset: sample.assets.coin, atMost: 40 },
      { from: alice, asset: 'STX', atLeast: 1, atMost: 7 },
      { from: alice, asset: sample.assets.badge, id: 'gold' },
    ]
    const tightest = allowancesFor(await sample.write.give(gift, { allow }))
    expect(tightest).toMatchObject([
      { exactly: 40n },
      { asset: 'STX', exactly: 7n },
      { id: { value: 'gold' }, sent: true },
    ])
    await expect(sample.write.give({ ...gift, name: 'tin' }, { allow: tightest })).rejects.toMatchObject({
      code: 'NOT_ALLOWED',
    })
    await sample.write.give({ ...gift, name: 'tin' }, { allow: 'any' })
  })

  it('tells a revert from a halt and from a refusal', async () => {
    const { alice, bob } = startNetwork()
    const sample = await deploySample(alice)
    const allow = [{ from: alice, asset: sample.assets.coin, exactly: 40 }]
    await expect(sample.write.give({ name: 'none', to: bob.address }, { allow })).rejects.toMatchObject({
      code: 'CONTRACT_REVERTED',
      value: 1n,
    })
    await expect(sample.write.divide({ parts: 0n })).rejects.toMatchObject({
      code: 'CONTRACT_HALTED',
      errorName: 'DivisionByZero',
    })
    const refusal = (reason: string) => ({
      code: 'TRANSACTION_REJECTED',
      txId: expect.stringMatching(/^0x/),
      details: { reason },
    })
    await expect(deploySample(alice)).rejects.toMatchObject(refusal('ContractAlreadyExists'))
    await expect(sample.write.ticks(ticks(1), { fee: 1 })).rejects.toMatchObject(refusal('FeeTooLow'))
    await expect(sample.write.ticks(ticks(1), { nonce: 0 })).rejects.toMatchObject(refusal('BadNonce'))
    await expect(sample.write.ticks(ticks(1), { nonce: 99 })).rejects.toMatchObject(refusal('TooMuchChaining'))
    await expect(sample.write.ticks(ticks(1), { fee: 10 ** 15 })).rejects.toThrow(
      '"expected":"1000000000000000 micro-STX"',
    )
    await expect(sample.simulate.ticks(ticks(1))).rejects.toMatchObject({ code: 'UNSUPPORTED' })
    await sample.write.ticks(ticks(1))
  })

  it('can be stored before it is sent, and submitted any number of times', async () => {
    const { alice, bob, provider } = startNetwork()
    let stored = ''
    const onSigned = (signed: SignedTransaction) => {
      stored = JSON.stringify(signed)
      throw new Error('killed')
    }
    await expect(transfer(alice, { to: bob, amount: 5n }, { onSigned, memo: 'rent' })).rejects.toThrow('killed')
    const receipts = [await alice.submit(JSON.parse(stored), {}), await alice.submit(JSON.parse(stored), {})]
    expect(receipts[0]).toEqual(receipts[1])
    expect(await getBalance(provider, bob)).toBe(1_000_000_005n)
  })

  it('names the transaction that timed out, was replaced or was dropped', async () => {
    const { alice, bob, mempool } = startNetwork()
    const pay = (options: Record<string, unknown>) => transfer(alice, { to: bob, amount: 1n }, options)
    const waiting = await pay({ nonce: 1, fee: 200, timeout: 300 }).catch((error) => error)
    expect(waiting).toMatchObject({ code: 'TRANSACTION_TIMEOUT', txId: mempool.pending[0]?.txId })

    const dearer = () => void pay({ nonce: 1, fee: 400 })
    await expect(pay({ nonce: 1, fee: 300, onSubmit: dearer })).rejects.toMatchObject({
      code: 'TRANSACTION_REPLACED',
      details: { replacedBy: expect.any(String) },
    })

    // This one waits behind the gap, and by its turn the account cannot afford it.
    const spendAll = () => void transfer(alice, { to: bob, amount: 999_000_000n }, { nonce: 0 })
    await expect(
      transfer(alice, { to: bob, amount: 2_000_000n }, { nonce: 2, onSubmit: spendAll }),
    ).rejects.toMatchObject({ code: 'TRANSACTION_DROPPED' })
  })

  it('is not taken for refused when its reply is lost and the indexer lags', async () => {
    const { alice, bob, link } = startNetwork()
    let [broadcasts, lag] = [0, 6]
    link.interfere = async (path, pass) => {
      if (path === '/v2/transactions') {
        if (broadcasts++ > 0)
          return Response.json(
            { reason: 'BadNonce', reason_data: { principal: bob.address, actual: 0 } },
            { status: 400 },
          )
        await pass()
        throw new TypeError('fetch failed')
      }
      if (broadcasts === 0 || lag-- <= 0) return pass()
      return path.endsWith('/nonces')
        ? Response.json({ next_nonce: 0, last_confirmed_nonce: null })
        : new Response('', { status: 404 })
    }
    expect((await transfer(alice, { to: bob, amount: 1n }, { sponsor: bob })).movements).toHaveLength(1)
  })

  it('is sent again, unchanged, to a node that lost it', async () => {
    const { alice, bob, link } = startNetwork()
    const bodies: unknown[] = []
    link.interfere = async (path, pass, { body }) =>
      path === '/v2/transactions' && bodies.push(body) === 1 ? Response.json('ok') : pass()
    await transfer(alice, { to: bob, amount: 1n })
    expect(bodies).toEqual([bodies[0], bodies[0]])
  })
})
