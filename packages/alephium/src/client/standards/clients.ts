import {
  type Abi,
  type AbiType,
  type Address,
  type AddressInput,
  type BytesInput,
  defineContract,
  type IntInput,
  type NoArgs,
} from '@quoin/core'
import type { ChainTypes } from '../chain-types.js'

type Signature = readonly [name: string, inputs: Readonly<Record<string, AbiType>>, output: AbiType, takesAssets?: true]

const BYTES: AbiType = { kind: 'bytes' }
const U256: AbiType = { kind: 'int', signed: false, bits: 256 }
const ADDRESS: AbiType = { kind: 'address' }
const NOTHING: AbiType = { kind: 'unit' }

/** A standard fixes the index of each of its functions: their order here. */
function standard(name: string, stdId: string, signatures: readonly Signature[]): Abi {
  const functions = signatures.map(([fn, inputs, output, takesAssets], index) => ({
    name: fn,
    access: 'read-write' as const,
    inputs: Object.entries(inputs).map(([input, type]) => ({ name: input, type })),
    output,
    native: { index, usePreapprovedAssets: takesAssets === true, useContractAssets: false },
  }))
  const none = { events: [], errors: [], constants: [], state: [], fields: [] }
  return {
    chain: 'alephium',
    kind: 'interface',
    name,
    functions,
    ...none,
    assets: [{ name: 'token' }],
    native: { stdId },
  }
}

interface Standard<Functions extends object> {
  readonly chain: ChainTypes
  readonly read: Functions
  readonly write: Functions
  readonly private: object
  readonly events: object
  readonly calleeEvents: never
  readonly state: object
  readonly errors: object
  readonly constants: object
  readonly assets: { readonly token: string }
  readonly fields: NoArgs
}

type Getter<Value> = { readonly args: NoArgs; readonly returns: Value }
type Fn<Args, Value = undefined> = { readonly args: Readonly<Args>; readonly returns: Value }

interface FungibleTokenFunctions {
  readonly getSymbol: Getter<Uint8Array>
  readonly getName: Getter<Uint8Array>
  readonly getDecimals: Getter<bigint>
  readonly getTotalSupply: Getter<bigint>
}

/** Any contract that implements `IFungibleToken`. */
export const FungibleToken = /* @__PURE__ */ defineContract<Standard<FungibleTokenFunctions>>(
  /* @__PURE__ */ standard('IFungibleToken', '0001', [
    ['getSymbol', {}, BYTES],
    ['getName', {}, BYTES],
    ['getDecimals', {}, U256],
    ['getTotalSupply', {}, U256],
  ]),
)

interface NftFunctions {
  readonly getTokenUri: Getter<Uint8Array>
  /** The id of its collection, and its index there. */
  readonly getCollectionIndex: Getter<[Uint8Array, bigint]>
}

/** Any contract that implements `INFT`. */
export const Nft = /* @__PURE__ */ defineContract<Standard<NftFunctions>>(
  /* @__PURE__ */ standard('INFT', '0003', [
    ['getTokenUri', {}, BYTES],
    ['getCollectionIndex', {}, { kind: 'tuple', items: [BYTES, U256] }],
  ]),
)

interface CollectionFunctions {
  readonly getCollectionUri: Getter<Uint8Array>
  readonly totalSupply: Getter<bigint>
  readonly nftByIndex: Fn<{ index: IntInput }, Address<'alephium'>>
  /** Fails unless this NFT is the collection's own at this index. */
  readonly validateNFT: Fn<{ nftId: BytesInput; nftIndex: IntInput }>
}

const collection = (name: string, stdId: string, more: readonly Signature[]): Abi =>
  standard(name, stdId, [
    ['getCollectionUri', {}, BYTES],
    ['totalSupply', {}, U256],
    ['nftByIndex', { index: U256 }, { kind: 'address', contract: 'INFT' }],
    ['validateNFT', { nftId: BYTES, nftIndex: U256 }, NOTHING],
    ...more,
  ])

/** Any contract that implements `INFTCollection`. */
export const NftCollection = /* @__PURE__ */ defineContract<Standard<CollectionFunctions>>(
  /* @__PURE__ */ collection('INFTCollection', '0002', []),
)

interface RoyaltyFunctions extends CollectionFunctions {
  readonly royaltyAmount: Fn<{ tokenId: BytesInput; salePrice: IntInput }, bigint>
  /** Takes the amount from what is attached. */
  readonly payRoyalty: Fn<{ payer: AddressInput<'alephium'>; amount: IntInput }>
  readonly withdrawRoyalty: Fn<{ to: AddressInput<'alephium'>; amount: IntInput }>
}

/** Any contract that implements `INFTCollectionWithRoyalty`. */
export const NftCollectionWithRoyalty = /* @__PURE__ */ defineContract<Standard<RoyaltyFunctions>>(
  /* @__PURE__ */ collection('INFTCollectionWithRoyalty', '000201', [
    ['royaltyAmount', { tokenId: BYTES, salePrice: U256 }, U256],
    ['payRoyalty', { payer: ADDRESS, amount: U256 }, NOTHING, true],
    ['withdrawRoyalty', { to: ADDRESS, amount: U256 }, NOTHING],
  ]),
)
