import type { HttpOptions, Provider } from '@quoin/core'
import type { Options } from '@quoin/core/adapter'
import { unsupported } from '@quoin/serialization'
import { valueFromJson, valueToJson } from '@quoin/serialization/silex/internal'
import { dialect } from '../dialect.js'
import { isHash, parseAsset } from '../names.js'
import { stateEntry, storageKey } from '../storage-keys.js'
import { readU64 } from './json.js'
import { createRpc, find, type Rpc, rootOf } from './rpc.js'

/** A provider, with the daemon's own JSON-RPC beside it. */
export interface XelisProvider extends Provider<'xelis'> {
  /** Calls any method of the daemon. Integers of more than 15 digits come as strings. */
  readonly rpc: Rpc
  /** Milliseconds between checks of a pending transaction, if the options gave any. */
  readonly pollingInterval: number | undefined
}

function refuseBlock({ at }: Options): void {
  if (at !== undefined) throw unsupported('Reading at a given block through a XELIS daemon')
}

/** A provider for a XELIS daemon. `url` is the daemon's, with or without `/json_rpc`. */
export function createProvider(http: HttpOptions): XelisProvider {
  const rpc = createRpc(http)
  const noReads = (): Promise<never> =>
    Promise.reject(unsupported('Calling a function to read on XELIS', 'use contract.state'))

  return {
    chain: 'xelis',
    dialect,
    rpc,
    pollingInterval: http.pollingInterval,
    capabilities: { state: true, events: true, history: false, simulate: true, traces: false, batch: false },
    read: noReads,
    readMany: noReads,
    follow: async (request) => (await import('./feed.js')).follow(rpc, rootOf(http.url), request),

    async network(options = {}) {
      const id = String(Object(await rpc('get_info', undefined, options.signal)).network).toLowerCase()
      return { id, mainnet: !/^(testnet|stagenet|dev|devnet)$/.test(id) }
    },

    async balance(address, asset, options) {
      refuseBlock(options)
      const params = { contract: address, asset: parseAsset(asset) }
      if (!isHash(address))
        throw unsupported("Reading an account's balance from a daemon", 'it is encrypted: ask signer.balance()')
      return readU64((await find(rpc, 'get_contract_balance', params, options.signal)).data ?? 0, 'the balance')
    },

    async hasContract(contract, options) {
      refuseBlock(options)
      return Boolean((await find(rpc, 'get_contract_module', { contract }, options.signal)).data)
    },

    async readState(query, options) {
      refuseBlock(options)
      const { data } = await find(
        rpc,
        'get_contract_data',
        { contract: query.address, key: valueToJson(storageKey(query)) },
        options.signal,
      )
      return stateEntry(query, data ? valueFromJson(data) : undefined)
    },
  }
}
