import type { HttpOptions, Provider } from '@quoin/core/adapter'
import { dialect } from '../dialect.js'
import { MAIN_CHAIN } from '../transaction.js'
import { read, readMany, readState, refuseEarlierBlock } from './reads.js'
import { createRpc, type Rpc, unlessAbsent } from './rpc.js'

/** What a signer needs of a provider. */
export const connections = /* @__PURE__ */ new WeakMap<
  Provider,
  { readonly rpc: Rpc; readonly pollingInterval: number | undefined }
>()

/** A provider for a node's JSON-RPC endpoint, whose URL mostly ends in `/rpc`. */
export function createProvider(options: HttpOptions): Provider<'phantasma'> {
  const rpc = createRpc(options)
  const { pollingInterval } = options
  let nexus: string | undefined
  const provider: Provider<'phantasma'> = {
    chain: 'phantasma',
    dialect,
    capabilities: { state: true, events: true, history: true, simulate: false, traces: false, batch: true },
    async network(given) {
      nexus ??= (await rpc('getNexus', [false], given?.signal)).name
      return { id: nexus, mainnet: nexus === 'mainnet' }
    },
    async balance(address, symbol, given) {
      refuseEarlierBlock(given)
      return BigInt((await rpc('getTokenBalance', [address, symbol, MAIN_CHAIN, false], given.signal)).amount)
    },
    hasContract: async (address, { signal }) =>
      (await unlessAbsent(rpc('getContractByAddress', [MAIN_CHAIN, address], signal))) !== undefined,
    read: (call, given) => read(rpc, call, given),
    readMany: (calls, given) => readMany(rpc, calls, given),
    readState: (query, given) => readState(rpc, query, given),
    follow: async (request) => (await import('./feed.js')).follow(rpc, request),
  }
  connections.set(provider, { rpc, pollingInterval })
  return provider
}
