import type { Invocation, Options, ReadResult, StateQuery } from '@quoin/core/adapter'
import { fromHex, QuoinError, toHex, unsupported } from '@quoin/serialization'
import {
  asBool,
  asNumber,
  decodeObject,
  itemsOf,
  type VMObject,
  vmNumber,
} from '@quoin/serialization/phantasma/internal'
import { storageArguments, storedType, writeCall } from '../requests.js'
import { ScriptBuilder } from '../script.js'
import { type FunctionNative, fromObject, nativeOf, resultOf, type StateNative } from '../shapes.js'
import { MAIN_CHAIN } from '../transaction.js'
import type { Rpc } from './rpc.js'

export function refuseEarlierBlock({ at }: Options): void {
  if (at !== undefined) throw unsupported('Reading at an earlier block on Phantasma')
}

/** The stack that a script leaves, from its bottom, or the node's text for why it failed. */
async function invoke(rpc: Rpc, script: ScriptBuilder, options: Options): Promise<VMObject[] | string> {
  refuseEarlierBlock(options)
  try {
    const { results = [], error } = await rpc('invokeRawScript', [MAIN_CHAIN, toHex(script.finish())], options.signal)
    return error || results.map((hex) => decodeObject(fromHex(hex))).reverse()
  } catch (error) {
    if (error instanceof QuoinError && error.code === 'RPC_ERROR') return error.details.said
    throw error
  }
}

export async function read(rpc: Rpc, call: Invocation, options: Options): Promise<ReadResult> {
  const stack = await invoke(rpc, writeCall(new ScriptBuilder(), call), options)
  return typeof stack === 'string'
    ? { failure: { kind: 'revert', error: stack } }
    : { value: resultOf(nativeOf(call.fn), stack) }
}

const ATTEMPTS = 5

/** One script gathers the results in an array. Where that cannot tell them apart, each is read between the same two blocks. */
export async function readMany(rpc: Rpc, calls: readonly Invocation[], options: Options): Promise<ReadResult[]> {
  const natives = calls.map(({ fn }) => nativeOf<FunctionNative>(fn))
  // A function that may write would show its changes to the calls after it.
  if (calls.every(({ fn }, index) => fn.access === 'read' && !natives[index]?.multiple)) {
    const script = new ScriptBuilder()
    for (const [index, call] of calls.entries())
      writeCall(script, call).op('POP', 2).load(vmNumber(index)).op('PUT', 2, 1, 0)
    const [array] = await invoke(rpc, script.op('PUSH', 1), options)
    const items = typeof array === 'object' && array.type === 'Struct' ? itemsOf(array) : undefined
    if (items) return natives.map((native, index) => ({ value: resultOf(native, items.slice(index, index + 1)) }))
  }
  const height = () => rpc('getBlockHeight', [MAIN_CHAIN], options.signal)
  for (let attempt = 0; attempt < ATTEMPTS; attempt++) {
    const before = await height()
    const results = await Promise.all(calls.map((call) => read(rpc, call, options)))
    if (before === (await height())) return results
  }
  throw new QuoinError('NETWORK_ERROR', `A new block came during each of ${ATTEMPTS} attempts to read at one`, {})
}

export async function readState(rpc: Rpc, query: StateQuery, options: Options): Promise<{ value: unknown } | null> {
  const native = nativeOf<StateNative>(query.state)
  const args = storageArguments(query)
  const ask = async (script: ScriptBuilder): Promise<VMObject> => {
    const stack = await invoke(rpc, script, options)
    if (typeof stack === 'string' || !stack[0])
      throw new QuoinError('RPC_ERROR', `Reading ${query.state.name} failed: ${stack}`, { said: stack })
    return stack[0]
  }
  const call = (name: string, given: readonly VMObject[]): ScriptBuilder => new ScriptBuilder().interop(name, given)
  if (native.read === 'Map.Get' && !asBool(await ask(call('Map.Has', [...args, storedType(native)])))) return null
  if (native.read === 'List.Get' && Number(query.key) >= asNumber(await ask(call('List.Count', args.slice(0, 2)))))
    return null
  return { value: fromObject(native.value, await ask(call(native.read, [...args, storedType(native)]))) }
}
