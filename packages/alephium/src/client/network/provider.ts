import type { HttpOptions, Provider } from '@quoin/core'
import { dialect } from '../dialect.js'
import { type Api, createApi } from './api.js'
import { read, readMany } from './reads.js'

/** How a signer reaches the API behind a provider. */
export const apis = /* @__PURE__ */ new WeakMap<Provider, Api>()

/**
 * A provider for a full node, or for `quoin devnet`. What a page does not use of it, the page does not download.
 *
 * @example
 * const faucet = TokenFaucet.at(createProvider({ url: 'https://node.testnet.alephium.org' }), address)
 */
export function createProvider(options: HttpOptions): Provider<'alephium'> {
  const api = createApi(options)
  const contracts = () => import('./contracts.js')
  const provider: Provider<'alephium'> = {
    chain: 'alephium',
    dialect,
    capabilities: { state: true, events: true, history: true, simulate: false, traces: false, batch: true },
    async network(given) {
      const id = await api.networkId(given?.signal)
      return { id: `alephium:${id}`, mainnet: id === 0 }
    },
    read: (call, given) => read(api, call, given),
    readMany: (calls, given) => readMany(api, calls, given),
    balance: async (address, asset, given) => (await contracts()).balance(api, address, asset, given),
    hasContract: async (address, given) => (await contracts()).hasContract(api, address, given),
    readState: async (query, given) => (await contracts()).readState(api, query, given),
    follow: async (request) => (await import('./feed.js')).follow(api, request),
  }
  apis.set(provider, api)
  return provider
}
