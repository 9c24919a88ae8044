import { type QuoinError, unsupported } from '@quoin/serialization'
import { contractAddressOf } from '../addresses.js'
import { CONTRACT_CREATED, systemEmitter } from '../events.js'
import { type Api, type Reply, refused } from './api.js'

// By default a node neither keeps contracts' events nor indexes any, and then answers as if there had been none. It
// always keeps the creations of contracts, so looking one up by its transaction shows whether the index is on.

/** Several, since the newest may be of a block that was replaced. */
const SAMPLED_PAGES = 4

const indexing = /* @__PURE__ */ new WeakSet<Api>()

export function withoutEventLog(what: string): QuoinError {
  return unsupported(`${what} on this node`, 'it needs alephium.node.event-log.enabled and .index-by-tx-id = true')
}

/** A reply, or nothing where the node has no such pages yet. */
export async function pagesReply(api: Api, path: string, signal: AbortSignal): Promise<Reply | undefined> {
  const reply = await api.ask(path, { signal })
  if (typeof reply !== 'string') return reply
  if (/not found/.test(reply)) return undefined
  throw refused(reply)
}

/** Whether the node finds events by transaction. The group must have had a contract. */
export async function keepsEvents(api: Api, group: number, signal: AbortSignal): Promise<boolean> {
  if (indexing.has(api)) return true
  const path = `/events/contract/${contractAddressOf(systemEmitter(CONTRACT_CREATED, group))}`
  const count = (await pagesReply(api, `${path}/current-count`, signal))?.int() ?? 0
  if (count === 0) return false
  const recent = await pagesReply(api, `${path}?start=${Math.max(0, count - SAMPLED_PAGES)}`, signal)
  const txIds = new Set((recent?.get('events').list() ?? []).map((event) => event.get('txId').hex()))
  for (const txId of txIds) {
    if ((await api.get(`/events/tx-id/${txId}`, { signal })).get('events').list().length === 0) continue
    indexing.add(api)
    return true
  }
  return false
}
