import { type AddressInput, ContractError, multicall, type Provider, QuoinError } from '@quoin/core'
import { type AbiState, checkOptionNames, toAmount } from '@quoin/core/adapter'
import { toHex } from '@quoin/serialization'
import { contractAddressOf, contractIdBytes } from '../addresses.js'
import { STANDARD_PREFIX } from '../fields.js'
import { textOf } from '../text.js'
import { FungibleToken, Nft, NftCollection } from './clients.js'

type Alephium = Provider<'alephium'>
type Target = AddressInput<'alephium'>
type Cancellable = { readonly signal?: AbortSignal }

/** An interface that extends another has an id that extends the other's, so the longest comes first. */
const STANDARDS = [
  ['000201', 'nft-collection-with-royalty'],
  ['0001', 'fungible-token'],
  ['0002', 'nft-collection'],
  ['0003', 'nft'],
] as const

const LAST_IMMUTABLE_FIELD: AbiState = {
  name: '__stdInterfaceId',
  type: { kind: 'bytes' },
  native: { mutability: [false], immutableAt: -1, mutableAt: 0 },
}

/** The standard that a contract claims by its standard id, or `undefined`. Any contract can claim any. */
export async function standardOf(
  provider: Alephium,
  contract: Target,
  options: Cancellable = {},
): Promise<(typeof STANDARDS)[number][1] | undefined> {
  const { address, abi } = FungibleToken.at(provider, contract)
  try {
    const field = await provider.readState({ address, abi, state: LAST_IMMUTABLE_FIELD }, options)
    const claim = field?.value instanceof Uint8Array ? toHex(field.value) : ''
    return STANDARDS.find(([id]) => claim.startsWith(STANDARD_PREFIX + id))?.[1]
  } catch (error) {
    // Its last immutable field is of another type, or it has none.
    if (error instanceof QuoinError && error.code === 'ABI_MISMATCH') return undefined
    throw error
  }
}

export interface TokenInfo {
  readonly id: string
  readonly symbol: string
  readonly name: string
  readonly decimals: bigint
  readonly totalSupply: bigint
}

/** What a fungible token says of itself, in one request. */
export async function tokenInfo(provider: Alephium, contract: Target, options?: Cancellable): Promise<TokenInfo> {
  const { call, assets } = FungibleToken.at(provider, contract)
  const [symbol, name, decimals, totalSupply] = await multicall(
    [call.getSymbol(), call.getName(), call.getDecimals(), call.getTotalSupply()],
    options,
  )
  return { id: assets.token, symbol: textOf(symbol), name: textOf(name), decimals, totalSupply }
}

export interface NftInfo {
  readonly address: string
  /** The id of its token. */
  readonly id: string
  readonly index: bigint
  readonly collection: string
  /** Where its metadata is. */
  readonly uri: string
}

/** What an NFT names as its collection may be gone, or some other contract. */
const NO_COLLECTION = ['CONTRACT_NOT_FOUND', 'ABI_MISMATCH']

/** What an NFT says of itself. `genuine` is whether the collection that it names takes it for its own. */
export async function nftInfo(
  provider: Alephium,
  contract: Target,
  options?: Cancellable,
): Promise<NftInfo & { readonly genuine: boolean }> {
  const { call, assets, address } = Nft.at(provider, contract)
  const [uri, [collectionId, index]] = await multicall([call.getTokenUri(), call.getCollectionIndex()], options)
  const collection = contractAddressOf(collectionId)
  const genuine = await NftCollection.at(provider, collection)
    .read.validateNFT({ nftId: contractIdBytes(address), nftIndex: index }, options)
    .then(
      () => true,
      (error: unknown) => {
        if (error instanceof ContractError || NO_COLLECTION.includes(Object(error).code)) return false
        throw error
      },
    )
  return { address, id: assets.token, index, collection, uri: textOf(uri), genuine }
}

/** As many as one request to a node takes. */
const BATCH = 20n

/**
 * A collection's NFTs by index, from `from` (0) up to and without `to` (its total supply). An index at which the
 * collection has none, as where NFTs are minted in any order, is passed over. So is one whose NFT is gone, or gives no URI.
 *
 * @example
 * for await (const { index, uri } of walkCollection(provider, address)) console.log(index, uri)
 */
export async function* walkCollection(
  provider: Alephium,
  contract: Target,
  options: Cancellable & { readonly from?: bigint | number; readonly to?: bigint | number } = {},
): AsyncGenerator<NftInfo, void> {
  checkOptionNames(options, ['from', 'to', 'signal'], 'walkCollection')
  const { signal } = options
  const { read, call, address: collection } = NftCollection.at(provider, contract)
  const end = toAmount(options.to ?? (await read.totalSupply({}, { signal })), 'to')
  for (let start = toAmount(options.from ?? 0, 'from'); start < end; start += BATCH) {
    const indexes = Array.from(
      { length: Number(end - start < BATCH ? end - start : BATCH) },
      (_, step) => start + BigInt(step),
    )
    const found = await multicall(
      indexes.map((index) => call.nftByIndex({ index })),
      { signal, allowFailure: true },
    )
    const nfts = indexes.flatMap((index, at) =>
      found[at]?.ok ? { index, nft: Nft.at(provider, found[at].value) } : [],
    )
    const uris = await multicall(
      nfts.map(({ nft }) => nft.call.getTokenUri()),
      { signal, allowFailure: true },
    )
    for (const [at, { index, nft }] of nfts.entries()) {
      const uri = uris[at]
      if (uri?.ok) yield { address: nft.address, id: nft.assets.token, index, collection, uri: textOf(uri.value) }
    }
  }
}
