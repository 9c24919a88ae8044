// The interfaces that Alephium's token standards fix: their ids, and the order and signatures of their functions.

const FUNGIBLE_TOKEN = `// A contract that issues a fungible token. Wallets read these four by method index.
@std(id = #0001)
@using(methodSelector = false)
Interface IFungibleToken {
  // The ticker, in UTF-8.
  pub fn getSymbol() -> ByteVec
  // The full name, in UTF-8.
  pub fn getName() -> ByteVec
  // How many digits of an amount stand after the decimal point.
  pub fn getDecimals() -> U256
  // How much has been issued, in the smallest unit.
  pub fn getTotalSupply() -> U256
}
`

const NOT_YET_A_TOKEN = `import "std/fungible_token_interface"

// Holds the token standard's four method indexes for a contract that is not a token yet. Each of them fails.
@std(enabled = false)
Abstract Contract FungibleTokenUnimplemented() implements IFungibleToken {
  pub fn getSymbol() -> ByteVec { panic!() }
  pub fn getName() -> ByteVec { panic!() }
  pub fn getDecimals() -> U256 { panic!() }
  pub fn getTotalSupply() -> U256 { panic!() }
}
`

const NFT = `// One item of a collection.
@std(id = #0003)
@using(methodSelector = false)
Interface INFT {
  // Where its JSON metadata is, in UTF-8.
  pub fn getTokenUri() -> ByteVec
  // The id of its collection, and its index there.
  pub fn getCollectionIndex() -> (ByteVec, U256)
}
`

const COLLECTION = `import "std/nft_interface"

// A set of NFTs.
@std(id = #0002)
@using(methodSelector = false)
Interface INFTCollection {
  // Where its JSON metadata is, in UTF-8.
  pub fn getCollectionUri() -> ByteVec
  // How many NFTs it has.
  pub fn totalSupply() -> U256
  // The NFT at an index.
  pub fn nftByIndex(index: U256) -> INFT
  // Fails unless this NFT is the collection's own at this index.
  pub fn validateNFT(nftId: ByteVec, nftIndex: U256) -> ()
}
`

const ROYALTY = `import "std/nft_collection_interface"

// A collection whose creator is owed a share of each sale.
@std(id = #000201)
@using(methodSelector = false)
Interface INFTCollectionWithRoyalty extends INFTCollection {
  // The share of a sale at this price.
  pub fn royaltyAmount(tokenId: ByteVec, salePrice: U256) -> U256
  // Takes a share from the payer.
  @using(preapprovedAssets = true)
  pub fn payRoyalty(payer: Address, amount: U256) -> ()
  // Pays collected shares out.
  pub fn withdrawRoyalty(to: Address, amount: U256) -> ()
}
`

/** The text of each `std/…` import, by its path. */
export function standardSources(): ReadonlyMap<string, string> {
  return new Map([
    ['std/fungible_token_interface.ral', FUNGIBLE_TOKEN],
    ['std/fungible_token_unimplemented.ral', NOT_YET_A_TOKEN],
    ['std/nft_interface.ral', NFT],
    ['std/nft_collection_interface.ral', COLLECTION],
    ['std/nft_collection_with_royalty_interface.ral', ROYALTY],
  ])
}
