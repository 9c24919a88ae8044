// What `npm start` runs, once `quoin generate` has written the clients that it imports.
import { ContractError } from '@quoin/core'
import { createDevnet } from '@quoin/test-kit'
import { show } from '../show.js'
import { deployDROP, deployPIECE } from './generated/index.js'

const devnet = await createDevnet('phantasma')
const [artist, alice] = [devnet.account('artist'), devnet.account('alice')]
const faucet = (await deployDROP(artist)).connect(alice)
const collection = (await deployPIECE(artist)).connect(alice)
show('Start a Phantasma devnet, and create a token and an NFT collection', `${faucet.address}\n${collection.address}`)

const { events, cost } = await faucet.write.withdraw({ to: alice, amount: 60n })
show('alice withdraws 60 tokens', { events: events.map(({ name, data }) => ({ name, data })), cost })

const bought = await collection.write.buy({ buyer: alice, title: 'Café at dawn' })
show('She buys a piece', devnet.formatTrace(bought))
show('Read its ROM', await collection.read.getArtwork({ id: bought.value }))

await faucet.write.withdraw({ to: alice, amount: 60n }).catch((error: unknown) => {
  if (!(error instanceof ContractError)) throw error
  show('A withdrawal past the limit explains itself', error.message)
})
