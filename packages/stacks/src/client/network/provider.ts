import type { HttpOptions, Provider } from '@quoin/core'
import type { Feed } from '@quoin/core/adapter'
import { dialect } from '../dialect.js'
import { type Api, createApi } from './api.js'
import { balance, hasContract, read, readMany, readState } from './reads.js'

/** How a signer reaches the API behind a provider. */
export const apis = /* @__PURE__ */ new WeakMap<Provider, Api>()

/** A page that only reads never downloads the code that follows events or transactions. */
function lazyFeed(api: Api, address: string): Feed {
  const feed = async () => (await import('./feed.js')).createFeed(api, address)
  return {
    next: async (after, signal) => (await feed()).next(after, signal),
    latest: async (signal) => (await feed()).latest(signal),
    isCanonical: async (block, signal) => (await feed()).isCanonical(block, signal),
  }
}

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
    balance: (address, asset, given) => balance(api, address, asset, given),
    hasContract: (address, given) => hasContract(api, address, given),
    read: (call, given) => read(api, call, given),
    readMany: (calls, given) => readMany(api, calls, given),
    readState: (query, given) => readState(api, query, given),
    submit: async (transaction, given) => (await import('./submit.js')).submit(api, transaction, given),
    feed: (address) => lazyFeed(api, address),
  }
  apis.set(provider, api)
  return provider
}
