import type { Failure } from '@quoin/core/adapter'
import { type Api, type Reply, refused } from './api.js'

/** A reply about a contract, or nothing if there is no such contract. */
export async function about(api: Api, path: string, signal: AbortSignal | undefined): Promise<Reply | undefined> {
  const reply = await api.ask(path, { signal })
  if (typeof reply !== 'string') return reply
  if (/KeyNotFound/.test(reply)) return undefined
  throw refused(reply)
}

export const stateOf = (api: Api, address: string, signal?: AbortSignal) =>
  about(api, `/contracts/${address}/state`, signal)

/** What recognises a contract among a client's callees, if it still exists. */
export async function codeIdAt(api: Api, address: string, signal?: AbortSignal): Promise<string | undefined> {
  const codeHash = (await stateOf(api, address, signal))?.get('codeHash').hex()
  return codeHash && (api.codeIds.get(codeHash) ?? codeHash)
}

export async function withCodeId(api: Api, failure: Failure, signal?: AbortSignal): Promise<Failure> {
  if (failure.kind !== 'revert' || failure.address === undefined) return failure
  return { ...failure, codeId: await codeIdAt(api, failure.address, signal) }
}

export async function heightOf(api: Api, blockHash: string, signal?: AbortSignal): Promise<number> {
  return (await api.get(`/blockflow/headers/${blockHash}`, { signal })).get('height').int()
}
