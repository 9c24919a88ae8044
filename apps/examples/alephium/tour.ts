// What `npm start` runs, once `quoin generate` has written the clients that it imports.
import { tokenInfo, walkCollection } from '@quoin/alephium'
import { ContractError } from '@quoin/core'
import { createDevnet } from '@quoin/test-kit'
import { show } from '../show.js'
import { deployAll } from './deploy.js'
import { Withdraw } from './generated/index.js'

const devnet = await createDevnet('alephium', { onDebug: (text) => show('The contract says', text) })
const [artist, alice] = [devnet.account('artist'), devnet.account('alice')]
show('Start an Alephium devnet in this process, with funded accounts', { artist: artist.address, alice: alice.address })

const { faucet, collection } = await deployAll(artist)
show('Deploy a token faucet and an NFT collection', `${faucet.address}\n${collection.address}`)

show('Read several functions at one block', await tokenInfo(devnet.provider, faucet))

const { txId, gasAmount, events } = await Withdraw.execute(alice, { fields: { faucet, amount: 60n } })
show('Run a TxScript: alice withdraws 60 tokens', {
  txId,
  gasAmount,
  events: events.map(({ name, data }) => ({ name, data })),
})

const minted = await collection
  .connect(alice)
  .write.mint({}, { attach: [{ asset: faucet, amount: collection.constants.price }] })
show('Buy an NFT with them. Its dust and its deposit are worked out', devnet.formatTrace(minted))

for await (const { index, uri } of walkCollection(devnet.provider, collection))
  show('Walk the collection', { index, uri })

try {
  await faucet.connect(alice).write.withdraw({ amount: 60n })
} catch (error) {
  if (!(error instanceof ContractError)) throw error
  show('Withdraw too much, and see where it fails', error.message)
}
