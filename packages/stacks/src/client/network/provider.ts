import type { HttpOptions, Provider } from '@quoin/core'
import { dialect } from '../dialect.js'
import { type Api, createApi } from './api.js'
import { read, readMany, readState } from './reads.js'

/** How a signer reaches the API behind a provider. */
export const apis = /* @__PURE__ */ new WeakMap<Provider, Api>()

/**
 * A provider for a Stacks API: a node's routes and its indexer's at one URL, as Hiro and `quoin devnet` serve them.
 * Reads need the node alone.
 *
 * @example
 * const token = Token.at(createProvider({ url: 'https://api.hiro.so' }), address)
 */
export function createProvider(options: HttpOptions): Provider<'stacks'> {
  const api = createApi(options)
  const accounts = () => import('./accounts.js')
  const provider: Provider<'stacks'> = {
    chain: 'stacks',
    dialect,
    capabilities: { state: true, events: true, history: true, simulate: false, traces: false, batch: false },
    network: async (given) => (await accounts()).network(api, given),
    balance: async (address, asset, given) => (await accounts()).balance(api, address, asset, given),
    hasContract: async (address, given) => (await accounts()).hasContract(api, address, given),
    read: (call, given) => read(api, call, given),
    readMany: (calls, given) => readMany(api, calls, given),
    readState: (query, given) => readState(api, query, given),
    follow: async (request) => (await import('./feed.js')).follow(api, request),
  }
  apis.set(provider, api)
  return provider
}
