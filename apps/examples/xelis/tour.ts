// What `npm start` runs, once `quoin generate` has written the clients that it imports.
import { ContractError } from '@quoin/core'
import { createDevnet } from '@quoin/test-kit'
import { assetOf, XEL } from '@quoin/xelis'
import { show } from '../show.js'
import { deployGuestbook, deployTokenFaucet } from './generated/index.js'

const devnet = await createDevnet('xelis')
const [owner, alice] = [devnet.account('owner'), devnet.account('alice')]
show('Start a XELIS devnet in this process, with funded accounts', { owner: owner.address, alice: alice.address })

const faucet = (await deployTokenFaucet(owner, { attach: [{ asset: XEL, amount: 100_000_000n }] })).connect(alice)
const guestbook = (await deployGuestbook(owner)).connect(alice)
const token = assetOf(faucet, 0n)
show('Deploy two Silex contracts, one of which makes a token', {
  faucet: faucet.address,
  guestbook: guestbook.address,
  token,
})

const { txId, cost, events } = await faucet.write.withdraw({ amount: 60n })
show('Send a transaction: alice withdraws 60 tokens', {
  txId,
  cost,
  events: events.map(({ name, data }) => ({ name, data })),
})

const attach = [{ asset: token, amount: guestbook.constants.price }]
show(
  'Pay with them, as a deposit',
  devnet.formatTrace(await guestbook.write.sign({ token, text: 'Hello' }, { attach })),
)

try {
  await faucet.write.withdraw({ amount: 60n })
} catch (error) {
  if (!(error instanceof ContractError)) throw error
  show('Withdraw too much, and see where it fails', error.message)
}

show("Read alice's note from storage, and her balance", {
  note: await guestbook.state.note.get(alice),
  balance: await devnet.balance(alice, token),
})
