import type { SilexValue } from '@quoin/serialization/silex/internal'
import { FEES, LIMITS } from '../../release/limits.js'
import { refused } from '../../vm/faults.js'
import { identify } from '../../vm/identity.js'
import { methodsOf, type Natives } from '../../vm/native.js'
import {
  asBool,
  asHandle,
  bool,
  contains,
  copy,
  freeze,
  Handle,
  handle,
  look,
  NULL,
  type Slot,
  thaw,
  type Value,
} from '../../vm/values.js'
import { asHash, dataSize, type Execution } from '../execution.js'

/** The keys of BTreeStore start with this, and no contract's own may. */
export const TREE_PREFIX = '\0btree:'

export const isTreeKey = (key: Uint8Array): boolean =>
  String.fromCharCode(...key.subarray(0, TREE_PREFIX.length)) === TREE_PREFIX

class Foreign extends Handle {}
class Memory extends Handle {}

const STORAGE = handle(new Handle('Storage', ''))
const thawed = (stored: SilexValue | undefined): Value => (stored ? thaw(stored) : NULL)

function hashable(slot: Slot): Value {
  if (contains(look(slot), 'map')) throw refused('Key is not hashable')
  return look(slot)
}

function storageKey(slot: Slot): SilexValue {
  if (contains(look(slot), 'handle')) throw refused('Key is not serializable')
  const key = freeze(hashable(slot))
  if (dataSize(key) > LIMITS.storageKey) throw refused('Key is too large')
  if (key.kind === 'bytes' && isTreeKey(key.value)) throw refused('Key uses reserved BTree storage prefix')
  return key
}

/** Charges for an entry by its size, and gives its value. */
function payForEntry(run: Execution, key: SilexValue, slot: Slot, perByte: number): SilexValue {
  const value = freeze(look(slot))
  const [keySize, valueSize] = [dataSize(key), dataSize(value)]
  if (valueSize > LIMITS.storageValue) throw refused('Value is too large')
  if (keySize > LIMITS.storageKey) throw refused('Key is too large')
  if (contains(look(slot), 'handle')) throw refused('Key / value is not serializable')
  run.charge((keySize + valueSize) * perByte)
  return value
}

function readers(owner: (run: Execution, storage: Slot) => string): Natives<Execution> {
  const read = (run: Execution, storage: Slot, key: Slot) =>
    run.contractAt(owner(run, storage)).storage.read(storageKey(key), run.height)
  return {
    load: (run, storage, key) => thawed(read(run, storage, key)),
    has: (run, storage, key) => bool(read(run, storage, key) !== undefined),
  }
}

/** One key of a contract's memory. The shared one lasts for the block, and the isolated one for this execution. */
function memoryAt(run: Execution, memory: Slot, key: Slot): { get(): Value | undefined; set(value?: Value): void } {
  const id = identify(hashable(key))
  const { height } = run
  if (asHandle(Memory, memory).key === 'shared') {
    const table = run.contractAt().sharedMemory
    return {
      get: () => (table.get(id)?.height === height ? table.get(id)?.value : undefined),
      set: (value) => (value ? table.set(id, { height, value }) : table.delete(id)),
    }
  }
  run.memories ??= new Map()
  const [own, place] = [run.memories, run.self + id]
  return { get: () => own.get(place), set: (value) => (value ? own.set(place, value) : own.delete(place)) }
}

function replace(place: ReturnType<typeof memoryAt>, value?: Value): Value {
  const old = copy(place.get() ?? NULL)
  place.set(value)
  return old
}

export const STORAGES: Natives<Execution> = {
  'Storage::new': () => STORAGE,
  ...methodsOf<Execution>('Storage', {
    ...readers((run) => run.self),
    store(run, _, slot, value) {
      const key = storageKey(slot)
      return thawed(run.contractAt().storage.write(key, payForEntry(run, key, value, FEES.perStoredByte), run.height))
    },
    delete: (run, _, key) => thawed(run.contractAt().storage.delete(storageKey(key), run.height)),
  }),

  'ReadOnlyStorage::new': (run, hash) =>
    run.world.contracts.has(asHash(hash)) ? handle(new Foreign('ReadOnlyStorage', asHash(hash))) : NULL,
  ...methodsOf(
    'ReadOnlyStorage',
    readers((_, storage) => asHandle(Foreign, storage).key ?? ''),
  ),

  'MemoryStorage::new': (_, shared) => handle(new Memory('MemoryStorage', asBool(shared) ? 'shared' : 'isolated')),
  ...methodsOf<Execution>('MemoryStorage', {
    load: (run, memory, key) => copy(memoryAt(run, memory, key).get() ?? NULL),
    has: (run, memory, key) => bool(memoryAt(run, memory, key).get() !== undefined),
    delete: (run, memory, key) => replace(memoryAt(run, memory, key)),
    store(run, memory, key, value) {
      const place = memoryAt(run, memory, key)
      if (contains(look(key), 'handle')) throw refused('Key / value is not serializable')
      return replace(place, thaw(payForEntry(run, freeze(look(key)), value, FEES.perMemoryByte)))
    },
  }),
}
