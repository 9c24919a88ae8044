import { type Invocation, type Options, orMissing, type ReadResult } from '@quoin/core/adapter'
import { QuoinError } from '@quoin/serialization'
import { formatAddress } from '@quoin/serialization/ralph/internal'
import { contractAddressOf, groupOfAddress } from '../addresses.js'
import { flatten, nativeOf, noSuchFunction, unflatten } from '../convert.js'
import { readerOf } from '../options.js'
import { type Api, type Reply, refused } from './api.js'
import { assetsJson, failureIn, valueJson, valuesIn } from './json.js'

/** The most that the node takes in one request. */
const CALLS_PER_REQUEST = 20

const contracts = () => import('./contracts.js')

async function bodyOf(api: Api, call: Invocation, options: Options, tips: ReadonlyMap<number, string> | undefined) {
  const { address, fn, args } = call
  const { index, selector } = nativeOf(fn)
  const { caller, input } = readerOf(call, options)
  const group = groupOfAddress(address)
  return {
    group,
    address,
    worldStateBlockHash: options.at ?? tips?.get(group),
    methodIndex:
      selector === undefined ? index : await (await contracts()).indexOfSelector(api, call, selector, options.signal),
    args: flatten(fn.inputs, args, group).map(valueJson),
    callerAddress: caller && contractAddressOf(caller),
    inputAssets: input && [{ address: formatAddress(input.lockupScript), asset: assetsJson(input) }],
  }
}

async function resultOf(
  api: Api,
  { address, abi, fn }: Invocation,
  reply: Reply,
  { signal }: Options,
): Promise<ReadResult> {
  if (reply.get('type').json !== 'CallContractFailed') {
    const value = unflatten(fn.output, valuesIn(reply.get('returns')), `${abi.name}.${fn.name}`)
    return { value, cost: { gas: reply.get('gasUsed').int() } }
  }
  const detail = reply.get('error').text()
  const failure = failureIn(detail)
  if (!failure && /KeyNotFound.*ContractId/.test(detail)) {
    throw new QuoinError('CONTRACT_NOT_FOUND', `There is no contract at ${address}`, { address })
  }
  if (/^The number of parameters|^VM execution error: Invalid method index/.test(detail)) throw noSuchFunction(fn)
  if (!failure) throw refused(detail)
  const isCallees = failure.kind === 'revert' && failure.address !== address
  return { failure: isCallees ? await (await contracts()).withCodeId(api, failure, signal) : failure }
}

export async function read(api: Api, call: Invocation, options: Options): Promise<ReadResult> {
  const body = await bodyOf(api, call, options, undefined)
  return resultOf(api, call, await api.get('/contracts/call-contract', { body, signal: options.signal }), options)
}

/** The node reads one request at one block of each group. Several requests are pinned to the same blocks. */
export async function readMany(api: Api, calls: readonly Invocation[], options: Options): Promise<ReadResult[]> {
  const { signal } = options
  const mustPin = calls.length > CALLS_PER_REQUEST && options.at === undefined
  const tips = mustPin ? await (await contracts()).tipsOf(api, calls, signal) : undefined
  const requests = Array.from({ length: Math.ceil(calls.length / CALLS_PER_REQUEST) }, async (_, index) => {
    const some = calls.slice(index * CALLS_PER_REQUEST, (index + 1) * CALLS_PER_REQUEST)
    const prepared = await Promise.all(some.map((call) => bodyOf(api, call, options, tips).catch(orMissing)))
    const body = { calls: prepared.filter((each) => 'address' in each) }
    const results = (await api.get('/contracts/multicall-contract', { body, signal })).get('results')
    const replies = results.list()
    return Promise.all(
      some.map(async (call, at) => {
        const sent = prepared[at]
        if (sent && !('address' in sent)) return sent
        const reply = replies.shift()
        if (!reply) throw results.invalid('one for each call')
        return resultOf(api, call, reply, options).catch(orMissing)
      }),
    )
  })
  return (await Promise.all(requests)).flat()
}
