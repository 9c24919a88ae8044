// What `npm start` runs, once `quoin generate` has written the client that it imports.
import { publicKeyOf } from '@quoin/chromia'
import { ContractError, send } from '@quoin/core'
import { createDevnet } from '@quoin/test-kit'
import { show } from '../show.js'
import { deployMarket } from './generated/index.js'

const devnet = await createDevnet('chromia')
const [artist, alice] = [devnet.account('artist'), devnet.account('alice')]
const market = await deployMarket(artist)
show('Start a Chromia devnet, and a blockchain on it', market.address)

await market.write.offer({ title: 'Café at dawn', rarity: { kind: 'rare' }, price: 60n })
const purchase = await send(
  [market.call.withdraw({ amount: 60n }), market.call.sell({ title: 'Café at dawn', buyer: publicKeyOf(alice) })],
  { signers: [alice, artist] },
)
show('alice withdraws 60 points and buys a piece, in one transaction that both sign', devnet.formatTrace(purchase))
show('Query her pieces', await market.read.getPieces({ owner: publicKeyOf(alice) }))

try {
  await market.connect(alice).write.withdraw({ amount: 60n })
} catch (error) {
  if (!(error instanceof ContractError)) throw error
  show('A second withdrawal is past the limit, and says where', error.message)
}
