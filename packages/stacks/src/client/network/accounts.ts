import type { Options, Provider } from '@quoin/core/adapter'
import { unsupported } from '@quoin/serialization'
import { STX } from '../dialect.js'
import { splitAsset } from '../transaction/rules.js'
import type { Api } from './api.js'
import { networkOf } from './node.js'
import { allPages } from './pages.js'
import { query } from './reads.js'
import type { AssetEvent } from './replies.js'

// What a page that only reads contracts does not need, and so does not load.

export async function network(api: Api, options: Options = {}): ReturnType<Provider['network']> {
  const { chainId, mainnet } = await networkOf(api, options.signal)
  return { id: `stacks:${chainId}`, mainnet }
}

export async function hasContract(api: Api, address: string, options: Options): Promise<boolean> {
  return !!(await api.find<{ functions: unknown }>(
    `/v2/contracts/interface/${address.replace('.', '/')}${query(options)}`,
    'functions',
    options.signal,
  ))
}

/** Unlocked STX, the amount of a fungible token, or the number of non-fungible ones. */
export async function balance(api: Api, address: string, asset: string, options: Options): Promise<bigint> {
  const amountAt = async (path: string) =>
    BigInt((await api.get<{ balance: string }>(path, 'balance', options.signal)).balance)
  if (asset === STX) return amountAt(`/v2/accounts/${address}${query(options)}`)
  if (options.at !== undefined)
    throw unsupported("A token's balance at a given block", "call the contract's own function")
  const id = splitAsset(asset).join('::')
  const balances = `/extended/v3/principals/${address}/balances`
  // An asset's name does not say its kind, and the indexer answers 0 for a fungible token that it does not know.
  const amount = await amountAt(`${balances}/ft/${encodeURIComponent(id)}`)
  return (
    amount ||
    BigInt(
      (await allPages<AssetEvent>(api, `${balances}/nft`, options.signal)).filter(
        (token) => token.asset_identifier === id,
      ).length,
    )
  )
}
