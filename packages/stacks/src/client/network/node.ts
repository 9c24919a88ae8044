import type { HttpReply, HttpRequest } from '@quoin/core/adapter'
import type { Network } from '../transaction/types.js'
import type { Api } from './api.js'

const networks = /* @__PURE__ */ new WeakMap<Api, Network>()

export async function networkOf(api: Api, signal?: AbortSignal): Promise<Network> {
  const known = networks.get(api)
  if (known) return known
  const { network_id: chainId } = await api.get<{ network_id: number }>('/v2/info', 'network_id', signal)
  const network = { chainId, mainnet: chainId === 1 }
  networks.set(api, network)
  return network
}

/** A POST whose 400 is an answer. */
export const offer = (api: Api, request: HttpRequest): Promise<HttpReply> =>
  api.transport({ ...request, accept: ({ status }) => status === 400 })
