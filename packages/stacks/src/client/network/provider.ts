import type { HttpOptions, Provider } from '@quoin/core'
import { dialect } from '../dialect.js'
import { type Api, createApi } from './api.js'
import { hasContract, read, readMany, readState } from './reads.js'

/** How a signer reaches the API behind a provider. */
export const apis = /* @__PURE__ */ new WeakMap<Provider, Api>()

// A page that only reads contracts never downloads these.
const balances = () => import('./balances.js')
const feed = () => import('./feed.js')

/**
 * A provider for a Stacks API: a node's routes and its indexer's at one URL, as Hiro and `quoin devnet` serve them.
 * Reads need the node alone.
 *
 * @example
 * const token = Token.at(createProvider({ url: 'https://api.hiro.so' }), address)
 */
export function createProvider(options: HttpOptions): Provider<'stacks'> {
  const api = createApi(options)
  const provider: Provider<'stacks'> = {
    chain: 'stacks',
    dialect,
    capabilities: { state: true, events: true, history: true, simulate: false, traces: false, batch: false },
    async network(given) {
      const { chainId, mainnet } = await api.network(given?.signal)
      return { id: `stacks:${chainId}`, mainnet }
    },
    balance: async (address, asset, given) => (await balances()).balance(api, address, asset, given),
    hasContract: (address, given) => hasContract(api, address, given),
    read: (call, given) => read(api, call, given),
    readMany: (calls, given) => readMany(api, calls, given),
    readState: (query, given) => readState(api, query, given),
    follow: async (request) => (await feed()).follow(api, request),
  }
  apis.set(provider, api)
  return provider
}
