import type { Invocation, Options, ReadResult, StateQuery } from '@quoin/core/adapter'
import { fromClarity } from '../convert.js'
import { blockOption, senderOption } from '../options.js'
import { fromWire, toWire } from '../wire.js'
import { type Api, haltOf } from './api.js'
import type { Block, ReadOnlyResult } from './replies.js'

const memberPath = (contract: string, name: string) => `${contract.replace('.', '/')}/${encodeURIComponent(name)}`
export const query = ({ at }: Options) => `?proof=0${at === undefined ? '' : `&tip=${blockOption(at)}`}`

export async function read(api: Api, { address, fn, args }: Invocation, options: Options): Promise<ReadResult> {
  const body = {
    sender: senderOption(options.sender, address),
    arguments: fn.inputs.map(({ type }, index) => toWire(type, args[index])),
  }
  const reply = await api.get<ReadOnlyResult>(
    `/v2/contracts/call-read/${memberPath(address, fn.name)}${query(options)}`,
    'okay',
    options.signal,
    body,
  )
  return reply.okay ? { value: fromClarity(fn.output, fromWire(reply.result)) } : { failure: haltOf(reply.cause) }
}

async function tipOf(api: Api, signal: AbortSignal | undefined): Promise<string> {
  // An indexer on its own passes only /v2 on to its node, and may be a block behind it.
  const tenure = await api.find<{ tip_block_id: string }>('/v3/tenures/info', 'tip_block_id', signal)
  return tenure?.tip_block_id ?? (await api.get<Block>('/extended/v2/blocks/latest', 'height', signal)).index_block_hash
}

/** A node has no batched read, so each call is pinned to the same block. */
export async function readMany(api: Api, calls: readonly Invocation[], options: Options): Promise<ReadResult[]> {
  const at = options.at ?? (await tipOf(api, options.signal))
  return Promise.all(calls.map((call) => read(api, call, { ...options, at })))
}

export async function readState(
  api: Api,
  { address, state, key }: StateQuery,
  options: Options,
): Promise<{ value: unknown } | null> {
  const path = `/v2/${state.key ? 'map_entry' : 'data_var'}/${memberPath(address, state.name)}${query(options)}`
  const stored = fromWire(
    (await api.get<{ data: string }>(path, 'data', options.signal, state.key && toWire(state.key, key))).data,
  )
  if (!state.key) return { value: fromClarity(state.type, stored) }
  return stored.kind === 'some' ? { value: fromClarity(state.type, stored.value) } : null
}
