import { multicall } from '@quoin/core'
import { expect, it } from 'vitest'
import { createDevnet, memoryFiles } from '../index.js'

const files = memoryFiles({
  'token.clar': `(define-fungible-token tok)
    (define-map balances principal uint)
    (ft-mint? tok u1000 tx-sender)
    (define-read-only (get-name) (ok "Token"))
    (define-read-only (get-balance (who principal)) (ok (ft-get-balance tok who)))
    (define-public (transfer (amount uint) (sender principal) (recipient principal) (memo (optional (buff 34))))
      (begin
        (try! (ft-transfer? tok amount sender recipient))
        (map-set balances recipient (ft-get-balance tok recipient))
        (print { event: "transfer", amount: amount })
        (ok true)))`,
  'pool.clar': '(define-read-only (get-reserves) { x: u1, y: u2 })',
})

it('reads, writes, simulates, multicalls, subscribes and goes back, in one test', async () => {
  const devnet = await createDevnet('stacks')
  const [alice, bob] = [devnet.account('alice'), devnet.account('bob')]
  const { token, pool } = await devnet.deployProject('.', { files, deployer: alice })
  const before = devnet.snapshot()
  expect(await token.read.getBalance({ who: alice })).toEqual({ ok: true, value: 1000n })

  const submitted = []
  const pay = (from, to) => [
    { amount: 5n, sender: from, recipient: to, memo: null },
    { allow: [{ from, asset: token.assets.tok, atMost: 5n }], onSubmit: (txId) => submitted.push(txId) },
  ]
  const receipt = await token.write.transfer(...pay(alice, bob))
  expect(receipt).toMatchObject({
    txId: submitted[0],
    events: [{ name: 'transfer' }],
    movements: [{ amount: 5n }],
    trace: { function: 'transfer' },
  })
  expect((await token.connect(bob).simulate.transfer(...pay(bob, alice))).value).toEqual({ ok: true, value: true })

  expect(await token.multicall({ getName: {}, getBalance: { who: bob } })).toMatchObject({ getBalance: { value: 5n } })
  expect(await multicall([token.call.getName(), pool.call.getReserves()])).toEqual([
    { ok: true, value: 'Token' },
    { x: 1n, y: 2n },
  ])
  expect(await token.state.balances.get(bob)).toBe(5n)

  const [{ cursor }] = await token.query()
  const heard = []
  const subscription = token.events.transfer.subscribe({
    onEvent: ({ txId }) => heard.push(txId),
    from: cursor,
    pollingInterval: 500,
  })
  const watched = token.watch({ signal: new AbortController().signal })
  const { txId } = await token.connect(devnet.impersonate(bob.address)).write.transfer(...pay(bob, alice))
  expect((await watched.next()).value).toMatchObject({ name: 'transfer', txId })
  await expect.poll(() => heard).toEqual([txId])
  subscription.unsubscribe()
  await watched.return()

  devnet.mine(10)
  devnet.advanceTime({ days: 1 })
  devnet.revert(before)
  expect([devnet.block.height, await token.state.balances.get(bob)]).toEqual([before.height, null])
})
