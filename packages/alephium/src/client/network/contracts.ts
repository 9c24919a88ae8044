import type { Invocation, Options, StateQuery } from '@quoin/core/adapter'
import { fromHex, QuoinError, unsupported } from '@quoin/serialization'
import { readSelectors } from '@quoin/serialization/ralph/internal'
import { assetIdOf, groupOfAddress, lockupOf } from '../addresses.js'
import { ALPH_ID } from '../amounts.js'
import { noSuchFunction } from '../convert.js'
import { holderOf, readField } from '../fields.js'
import type { Api } from './api.js'
import { valuesIn } from './json.js'
import { about, stateOf } from './lookups.js'

export { withCodeId } from './lookups.js'

// What a page that only calls functions does not need, and so does not load.

function notFound(address: string): never {
  throw new QuoinError('CONTRACT_NOT_FOUND', `There is no contract at ${address}`, { address })
}

function refuseAt({ at }: Options, what: string): void {
  if (at !== undefined)
    throw unsupported(`${what} at an earlier block on an Alephium node`, 'it can only call functions there')
}

export async function hasContract(api: Api, address: string, options: Options): Promise<boolean> {
  return lockupOf(address).kind === 'p2c' && (await stateOf(api, address, options.signal)) !== undefined
}

export async function readState(api: Api, query: StateQuery, options: Options): Promise<{ value: unknown } | null> {
  refuseAt(options, 'State')
  const holder = await stateOf(api, holderOf(query), options.signal)
  if (!holder)
    return query.state.key && (await hasContract(api, query.address, options)) ? null : notFound(query.address)
  return {
    value: readField(query, {
      immutableFields: valuesIn(holder.get('immFields')),
      mutableFields: valuesIn(holder.get('mutFields')),
    }),
  }
}

export async function balance(api: Api, address: string, asset: string, options: Options): Promise<bigint> {
  refuseAt(options, 'A balance')
  const id = assetIdOf(asset)
  const reply = await about(api, `/addresses/${encodeURIComponent(address)}/balance`, options.signal)
  if (id === ALPH_ID) return reply?.get('balance').big() ?? 0n
  const token = reply
    ?.get('tokenBalances')
    .listIfAny()
    .find((each) => each.get('id').json === id)
  return token?.get('amount').big() ?? 0n
}

/** The node calls by index alone, so a selector is looked up in the contract's code. */
export async function indexOfSelector(
  api: Api,
  { address, fn }: Invocation,
  selector: number,
  signal?: AbortSignal,
): Promise<number> {
  const state = (await stateOf(api, address, signal)) ?? notFound(address)
  const index = readSelectors(fromHex(state.get('bytecode').hex())).indexOf(selector | 0)
  if (index < 0) throw noSuchFunction(fn)
  return index
}

export async function tipHeight(api: Api, group: number, signal?: AbortSignal): Promise<number> {
  return (await api.get(`/blockflow/chain-info?fromGroup=${group}&toGroup=${group}`, { signal }))
    .get('currentHeight')
    .int()
}

/** The newest block of each group that some calls are in. */
export async function tipsOf(
  api: Api,
  calls: readonly Invocation[],
  signal?: AbortSignal,
): Promise<Map<number, string>> {
  const tips = [...new Set(calls.map(({ address }) => groupOfAddress(address)))].map(async (group) => {
    const query = `fromGroup=${group}&toGroup=${group}&height=${await tipHeight(api, group, signal)}`
    const headers = (await api.get(`/blockflow/hashes?${query}`, { signal })).get('headers')
    // The main chain's block is the first at its height.
    const [main] = headers.list()
    if (!main) throw headers.invalid('a list of blocks')
    return [group, main.hex()] as const
  })
  return new Map(await Promise.all(tips))
}
