import { assertReverts, connectDevnet, createDevnet } from '@quoin/test-kit'
import { assetOf, createProvider, XEL, xswdSigner } from '@quoin/xelis'
import { describe, expect, onTestFinished, test } from 'vitest'
import { deployGuestbook, deployTokenFaucet } from './generated/index.js'

const TOKEN_FEE = { attach: [{ asset: XEL, amount: 100_000_000n }] }

async function serve() {
  const devnet = await createDevnet('xelis')
  const server = await devnet.serve()
  onTestFinished(() => server.close())
  return { devnet, url: server.url }
}

describe.each([
  ['in the process', () => createDevnet('xelis')],
  ['over RPC', async () => connectDevnet({ chain: 'xelis', url: (await serve()).url })],
])('%s', (_, start) => {
  async function setUp() {
    const devnet = await start()
    const [owner, alice] = [devnet.account('owner'), devnet.account('alice')]
    const faucet = (await deployTokenFaucet(owner, TOKEN_FEE)).connect(alice)
    const guestbook = (await deployGuestbook(owner)).connect(alice)
    return { devnet, alice, faucet, guestbook, token: assetOf(faucet, 0n) }
  }

  test('a withdrawal pays out, is remembered and tells subscribers', async () => {
    const { devnet, faucet, alice, token } = await setUp()
    const heard: unknown[] = []
    const subscription = faucet.events.withdraw.subscribe({ onEvent: ({ data }) => heard.push(data) })
    await subscription.ready

    await faucet.write.withdraw({ amount: 30n })

    expect(await faucet.state.token.get()).toBe(token)
    expect(await faucet.state.withdrawn.get(alice)).toBe(30n)
    expect(await devnet.balance(alice, token)).toBe(30n)
    await expect.poll(() => heard, { timeout: 30_000 }).toEqual([{ to: alice.address, amount: 30n }])
    subscription.unsubscribe()
  })

  test('an exit code and a failed require are both errors of the contract', async () => {
    const { faucet } = await setUp()
    await faucet.write.withdraw({ amount: faucet.constants.limit })
    await assertReverts(faucet.write.withdraw({ amount: 1n }), faucet.errors.errOverLimit)
    await assertReverts(faucet.write.withdraw({ amount: 0n }), faucet.errors.zeroAmount)
  })

  test('a note is paid for with a deposit, which a failure gives back', async () => {
    const { devnet, faucet, guestbook, alice, token } = await setUp()
    await faucet.write.withdraw({ amount: 60n })
    const sign = (amount: bigint) =>
      guestbook.write.sign({ token, text: 'Hello' }, { attach: [{ asset: token, amount }] })

    await assertReverts(sign(26n), guestbook.errors.wrongPrice)
    const { value, block } = await sign(25n)

    expect(value).toBe(1)
    expect(await guestbook.state.note.get(alice)).toEqual({ text: 'Hello', height: BigInt(block?.height ?? 0) })
    expect(await devnet.balance(alice, token)).toBe(35n)
  })

  test('a simulation keeps nothing', async () => {
    const { faucet, alice } = await setUp()
    await faucet.write.withdraw({ amount: 1n })
    await faucet.simulate.withdraw({ amount: 5n })
    expect(await faucet.state.withdrawn.get(alice)).toBe(1n)
  })
})

test('a wallet signs over XSWD', async () => {
  const { devnet, url } = await serve()
  const application = { name: 'Faucet', description: 'Gives out tokens' }
  const wallet = await xswdSigner({ provider: createProvider({ url }), url: `${url}/wallet/alice/xswd`, application })

  const faucet = await deployTokenFaucet(wallet, TOKEN_FEE)
  await faucet.write.withdraw({ amount: 7n })

  expect(await devnet.balance(devnet.account('alice'), assetOf(faucet, 0n))).toBe(7n)
})
