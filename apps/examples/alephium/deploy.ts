import { bytesOf } from '@quoin/alephium'
import type { Signer } from '@quoin/core'
import { deployCollection, deployPiece, deployTokenFaucet } from './generated/index.js'

export const faucetFields = {
  symbol: bytesOf('TF'),
  name: bytesOf('Token Faucet'),
  decimals: 0n,
  supply: 1000n,
  balance: 1000n,
}

/** Deploys the faucet, and a collection that is paid in its token. */
export async function deployAll(artist: Signer<'alephium'>) {
  const faucet = await deployTokenFaucet(artist, { fields: faucetFields, issue: faucetFields.supply })
  const template = await deployPiece(artist, { fields: { collectionId: '0x', index: 0n, uri: '0x' } })
  const collection = await deployCollection(artist, {
    fields: { template, artist, baseUri: bytesOf('ipfs://gallery/'), currency: `0x${faucet.assets.token}`, minted: 0n },
  })
  return { faucet, collection }
}
