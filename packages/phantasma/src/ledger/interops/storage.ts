import type { Table } from '@quoin/core/engine'
import { fromHex, toHex } from '@quoin/serialization'
import {
  defaultOf,
  fromRawBytes,
  VM_TYPES,
  type VMObject,
  vmArray,
  vmBool,
  vmBytes,
  vmNumber,
} from '@quoin/serialization/phantasma/internal'
import { halt } from '../../vm/limits.js'
import type { Runtime } from '../runtime.js'
import type { Interops } from './index.js'

type Collection = Table<string, Uint8Array>

/** Any contract's storage can be read, by its name. */
function named(runtime: Runtime): [contract: string, field: string] {
  const contract = runtime.text()
  return runtime.state.contracts.has(contract)
    ? [contract, runtime.text()]
    : halt('NoSuchContract', `there is no contract ${contract}`)
}

const own = (runtime: Runtime): [contract: string, field: string] => [
  runtime.ownContract('write to storage'),
  runtime.text(),
]
const readable = (runtime: Runtime): Collection => runtime.state.collection(...named(runtime))
const writable = (runtime: Runtime): Collection => runtime.state.collection(...own(runtime))

/** Stored bytes as the type that is next on the stack. */
function typed(runtime: Runtime, bytes: Uint8Array | undefined): VMObject {
  const type = VM_TYPES[Number(runtime.number())] ?? halt('InvalidCast', 'expected the number of a type')
  runtime.machine.work(bytes?.length ?? 0)
  return bytes ? fromRawBytes(bytes, type) : defaultOf(type)
}

const mapKey = (runtime: Runtime): string =>
  toHex(runtime.bytes()) || halt('InvalidKey', 'the key of a map cannot be empty')

function listIndex(runtime: Runtime, list: Collection): string {
  const index = runtime.number()
  return index >= 0n && index < list.size
    ? String(index)
    : halt('OutOfRange', `a list of ${list.size} has no item ${index}`)
}

const count: Interops[string] = (runtime) => vmNumber(readable(runtime).size)
const clear: Interops[string] = (runtime) => void runtime.state.clearCollection(...own(runtime))

export const STORAGE: Interops = {
  'Data.Get': (runtime) => typed(runtime, runtime.state.fields.get(named(runtime).join(' '))),
  'Data.Set': (runtime) => runtime.state.fields.set(own(runtime).join(' '), runtime.bytes()),
  'Data.Delete': (runtime) => void runtime.state.fields.delete(own(runtime).join(' ')),

  'Map.Get': (runtime) => typed(runtime, readable(runtime).get(mapKey(runtime))),
  'Map.Has'(runtime) {
    const found = readable(runtime).has(mapKey(runtime))
    runtime.pop()
    return vmBool(found)
  },
  'Map.Set': (runtime) => writable(runtime).set(mapKey(runtime), runtime.bytes()),
  'Map.Remove': (runtime) => void writable(runtime).delete(mapKey(runtime)),
  'Map.Count': count,
  'Map.Clear': clear,
  'Map.Keys'(runtime) {
    const keys = [...readable(runtime).entries()].map(([key]) => key)
    runtime.machine.work(8 * keys.length)
    return vmArray(keys.sort().map((key) => vmBytes(fromHex(key))))
  },

  'List.Get'(runtime) {
    const [list, index] = [readable(runtime), runtime.number()]
    return index < 0n ? halt('OutOfRange', `a list has no item ${index}`) : typed(runtime, list.get(String(index)))
  },
  'List.Add'(runtime) {
    const list = writable(runtime)
    list.set(String(list.size), runtime.bytes())
  },
  'List.Replace'(runtime) {
    const list = writable(runtime)
    list.set(listIndex(runtime, list), runtime.bytes())
  },
  // The last item takes the place of the one removed.
  'List.RemoveAt'(runtime) {
    const list = writable(runtime)
    const last = String(list.size - 1)
    list.set(listIndex(runtime, list), list.get(last) ?? new Uint8Array())
    list.delete(last)
  },
  'List.Count': count,
  'List.Clear': clear,
}
