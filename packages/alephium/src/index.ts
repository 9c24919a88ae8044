export { contractAddressOf, contractIdOf, groupOfAddress } from './client/addresses.js'
export { CONTRACT_DEPOSIT, DUST_AMOUNT, ONE_ALPH } from './client/amounts.js'
export type { AssetAmount, ChainTypes } from './client/chain-types.js'
export { subContractAddress } from './client/fields.js'
export { createProvider } from './client/network/provider.js'
export { type KeySignerOptions, privateKeySigner } from './client/signers/key.js'
export { type MnemonicOptions, mnemonicSigner } from './client/signers/mnemonic.js'
export { type Wallet, walletSigner } from './client/signers/wallet.js'
export { FungibleToken, Nft, NftCollection, NftCollectionWithRoyalty } from './client/standards/clients.js'
export {
  type NftInfo,
  nftInfo,
  standardOf,
  type TokenInfo,
  tokenInfo,
  walkCollection,
} from './client/standards/explore.js'
export {
  type CollectionMetadata,
  type NftMetadata,
  parseCollectionMetadata,
  parseNftMetadata,
} from './client/standards/metadata.js'
export { bytesOf, textOf } from './client/text.js'
