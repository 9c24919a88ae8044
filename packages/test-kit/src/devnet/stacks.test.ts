import { transfer } from '@quoin/core'
import { allowancesFor, Cl } from '@quoin/stacks'
import { expect, it, onTestFinished, vi } from 'vitest'
import { connectDevnet, fixture, memoryFiles } from '../index.js'

const files = memoryFiles({
  'p/shop.clar': `(define-fungible-token coin)
    (define-non-fungible-token badge { kind: (string-ascii 4), code: (buff 1), ranks: (list 1 (optional int)) })
    (define-constant GOLD { kind: "gold", code: 0x01, ranks: (list (some -1)) })
    (define-data-var count uint u0)
    (try! (nft-mint? badge GOLD tx-sender))
    (try! (ft-mint? coin (pow u2 u70) tx-sender))
    (define-public (give) (nft-transfer? badge GOLD tx-sender .other))
    (define-public (burn (amount uint)) (ft-burn? coin amount tx-sender))
    (define-public (bump) (begin (var-set count (+ (var-get count) u1)) (ok (print (var-get count)))))`,
})

const setUp = fixture('stacks', async (devnet) => ({ ...(await devnet.deployProject('p', { files })) }))

async function serve(devnet) {
  const { url, close } = await devnet.serve()
  onTestFinished(close)
  return connectDevnet({ chain: 'stacks', url })
}

it('shows the allowance for a token of any id as code that passes', async () => {
  const { shop } = await setUp()
  await expect(shop.write.give()).rejects.toThrow(
    'id: Cl.tuple({ "code": Cl.buffer("0x01"), "kind": Cl.ascii("gold"), "ranks": Cl.list([Cl.some(Cl.int(-1n))]) }), sent: true',
  )
  const id = Cl.tuple({ code: Cl.buffer('0x01'), kind: Cl.ascii('gold'), ranks: Cl.list([Cl.some(Cl.int(-1n))]) })
  const [from, asset] = [shop.signer.address, shop.assets.badge]
  const receipt = await shop.simulate.give({}, { allow: [{ from, asset, id, sent: true }] })
  expect(receipt.movements).toEqual([
    { asset, from, to: `${from}.other`, amount: 1n, id: { code: Uint8Array.of(1), kind: 'gold', ranks: [-1n] } },
  ])
  await shop.write.give({}, { allow: allowancesFor(receipt) })
})

it('derives an allowance for an amount past the 64 bits of a post-condition', async () => {
  const { shop } = await setUp()
  const args = { amount: 2n ** 64n }
  const allow = allowancesFor(await shop.simulate.burn(args, { allow: 'any' }))
  expect(allow).toMatchObject([{ moreThan: 2n ** 64n - 1n }])
  expect((await shop.write.burn(args, { allow })).value).toEqual({ ok: true, value: true })
})

it('retracts an event where the same transaction prints another after setState', async () => {
  const { devnet, shop } = await setUp()
  const seen = []
  const onRetract = ({ count }) => void seen.splice(-count)
  onTestFinished(shop.subscribe({ onEvent: ({ data }) => void seen.push(data), onRetract }).unsubscribe)
  const before = devnet.snapshot()
  await shop.write.bump()
  await vi.waitFor(() => expect(seen).toEqual([1n]))
  devnet.revert(before)
  devnet.setState(shop.state.count, 50)
  await shop.write.bump()
  await vi.waitFor(() => expect(seen).toEqual([51n]))
})

it('keeps waiting transactions when a reorganisation is refused', async () => {
  const { devnet, shop } = await setUp()
  devnet.setAutomine(false)
  const waiting = shop.write.bump()
  expect(() => devnet.reorg(50)).toThrow('blocks to replace')
  devnet.mine()
  expect([(await waiting).value.value, await shop.state.count.get()]).toEqual([1n, 1n])
})

it('confirms waiting transactions when a served one mines their block', async () => {
  const { devnet, shop } = await setUp()
  const remote = await serve(devnet)
  devnet.setAutomine(false)
  const waiting = shop.write.bump()
  await transfer(remote.account('alice'), { to: shop, amount: 5 })
  expect([await shop.state.count.get(), await devnet.balance(shop)]).toEqual([1n, 5n])
  await waiting
})

it("refuses a network's cursor in the process", async () => {
  const { devnet, shop } = await setUp()
  await shop.write.bump()
  const [{ cursor }] = await shop.connect((await serve(devnet)).provider).query()
  await expect(shop.query({ from: cursor })).rejects.toMatchObject({ code: 'INVALID_CURSOR' })
})
