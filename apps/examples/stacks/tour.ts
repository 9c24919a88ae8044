// What `npm start` runs, once `quoin generate` has written the clients that it imports.
import { ContractError } from '@quoin/core'
import { createDevnet } from '@quoin/test-kit'
import { show } from '../show.js'
import { deployCollection, deployTokenFaucet } from './generated/index.js'

const devnet = await createDevnet('stacks')
const [artist, alice] = [devnet.account('artist'), devnet.account('alice')]
show('Start a Stacks devnet in this process, with funded accounts', { artist: artist.address, alice: alice.address })

const faucet = (await deployTokenFaucet(artist)).connect(alice)
const collection = (await deployCollection(artist)).connect(alice)
show('Deploy two Clarity contracts', `${faucet.address}\n${collection.address}`)

show('Read several functions at one block', await faucet.multicall({ getName: {}, getSymbol: {}, getTotalSupply: {} }))

const events = faucet.events.withdraw.watch({ from: 'start' })
const { txId, value, cost } = await faucet.write.withdraw({ amount: 60n })
show('Send a transaction: alice withdraws 60 tokens', { txId, value, cost })
for await (const { name, data } of events) {
  show('Receive its event', { name, data })
  break
}

const payment = { from: alice, asset: faucet.assets.drop, atMost: collection.constants.price }
const minted = await collection.write.mint({ title: 'First light' }, { allow: [payment] })
show('Buy an NFT with them, under a post-condition', devnet.formatTrace(minted))

try {
  await faucet.write.withdraw({ amount: 60n })
} catch (error) {
  if (!(error instanceof ContractError)) throw error
  show('Withdraw too much, and see where it fails', error.message)
}

show("Read alice's balance", await faucet.read.getBalance({ who: alice }))
