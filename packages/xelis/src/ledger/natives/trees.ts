import { equalBytes, toHex } from '@quoin/serialization'
import { decodeValue, encodeValue } from '@quoin/serialization/silex/internal'
import { LIMITS } from '../../release/limits.js'
import { refused } from '../../vm/faults.js'
import { methodsOf, type Native, type Natives } from '../../vm/native.js'
import {
  asBool,
  asBytes,
  asCells,
  asHandle,
  asInt,
  bool,
  bytes,
  contains,
  freeze,
  Handle,
  handle,
  int,
  list,
  look,
  NULL,
  type Slot,
  thaw,
  type Value,
} from '../../vm/values.js'
import { dataSize, type Execution } from '../execution.js'
import { isTreeKey } from './storage.js'
import { type Side, Treap, type TreeNode } from './treap.js'

const MAX_NAMESPACE = 32

class Store extends Handle {
  readonly namespace: Uint8Array

  constructor(namespace: Uint8Array) {
    super('BTreeStore', toHex(namespace))
    this.namespace = namespace
  }
}

class Cursor extends Handle {
  readonly place: { readonly contract: string; readonly namespace: Uint8Array; readonly towards: Side }
  node: bigint
  /** A delete has already moved it on. */
  hasMoved = false

  constructor(place: Cursor['place'], node: bigint) {
    super('BTreeCursor')
    this.place = place
    this.node = node
  }

  override copy(): Cursor {
    return Object.assign(new Cursor(this.place, this.node), { hasMoved: this.hasMoved })
  }
}

/** An operation is charged once it is over. */
function operate(run: Execution, contract: string, namespace: Uint8Array, act: (tree: Treap) => Slot | undefined) {
  const tree = new Treap(run.contractAt(contract).storage, namespace, run.height)
  const result = act(tree)
  run.charge(tree.gas)
  return result
}

function onStore(act: (tree: Treap, ...args: Slot[]) => Slot | undefined): Native<Execution> {
  return (run, store, ...args) => operate(run, run.self, asHandle(Store, store).namespace, (tree) => act(tree, ...args))
}

function onCursor(act: (tree: Treap, cursor: Cursor) => Slot): Native<Execution> {
  return (run, slot) => {
    const cursor = asHandle(Cursor, slot)
    return operate(run, cursor.place.contract, cursor.place.namespace, (tree) => act(tree, cursor))
  }
}

/** The chain lets an empty key in, and then refuses to look for it. */
function keyOf(slot: Slot, mayBeEmpty = false): Uint8Array {
  const key = asBytes(slot)
  if (key.length === 0 && !mayBeEmpty) throw refused('key cannot be empty')
  if (isTreeKey(key)) throw refused('key uses reserved BTree storage prefix')
  if (key.length > LIMITS.storageKey) throw refused('key is too large')
  return key
}

function storedIn({ value }: TreeNode): Value {
  try {
    return thaw(decodeValue(value))
  } catch {
    throw refused('Node record read')
  }
}

const entryOf = (node: TreeNode | undefined): Value => (node ? list([bytes(node.key), storedIn(node)]) : NULL)

function exactly(tree: Treap, key: Uint8Array): TreeNode | undefined {
  const node = tree.ceiling(key, false)
  return node && equalBytes(node.key, key) ? node : undefined
}

const before = (tree: Treap, node: TreeNode | undefined) => (node ? tree.beside(node, 0) : tree.edge(1))

/** In the order of BTreeSeekBias. */
const SEEKS: readonly (typeof exactly)[] = [
  exactly,
  (tree, key) => tree.ceiling(key, false),
  (tree, key) => tree.ceiling(key, true),
  (tree, key) => before(tree, tree.ceiling(key, true)),
  (tree, key) => before(tree, tree.ceiling(key, false)),
  (tree) => tree.edge(0),
  (tree) => tree.edge(1),
]

export const TREES: Natives<Execution> = {
  'BTreeStore::new'(_, namespace) {
    if (asBytes(namespace).length > MAX_NAMESPACE) throw refused('namespace is too large')
    return handle(new Store(asBytes(namespace).slice()))
  },
  ...methodsOf<Execution>('BTreeStore', {
    len: onStore((tree) => int('u64', tree.number('size'))),
    insert: onStore((tree, key, slot) => {
      const value = freeze(look(slot))
      if (dataSize(value) > LIMITS.storageValue) throw refused('value is too large')
      if (contains(look(slot), 'handle')) throw refused('value is not serializable')
      tree.insert(keyOf(key, true), encodeValue(value))
      return undefined
    }),
    get: onStore((tree, key) => {
      const node = exactly(tree, keyOf(key))
      return node ? storedIn(node) : NULL
    }),
    delete: onStore((tree, key) => {
      const node = exactly(tree, keyOf(key))
      if (node) tree.remove(node.id)
      return bool(node !== undefined)
    }),
    seek(run, store, key, bias, ascending) {
      const seek = SEEKS[Number(asInt('u8', asCells(bias)[0]?.value ?? NULL))]
      if (!seek) throw refused('invalid BTreeSeekBias variant')
      const place = {
        contract: run.self,
        namespace: asHandle(Store, store).namespace,
        towards: asBool(ascending) ? 1 : 0,
      } as const
      return operate(run, run.self, place.namespace, (tree) => {
        const node = seek(tree, keyOf(key))
        return list([handle(new Cursor(place, node?.id ?? 0n)), entryOf(node)])
      })
    },
  }),
  'BTreeCursor.next': onCursor((tree, cursor) => {
    const current = tree.find(cursor.node)
    const node = cursor.hasMoved ? current : current && tree.beside(current, cursor.place.towards)
    cursor.hasMoved = false
    cursor.node = node?.id ?? 0n
    return entryOf(node)
  }),
  'BTreeCursor.delete': onCursor((tree, cursor) => {
    const current = tree.find(cursor.node)
    cursor.node = (current && tree.beside(current, cursor.place.towards)?.id) ?? 0n
    if (!current) return bool(false)
    tree.remove(current.id)
    cursor.hasMoved = true
    return bool(true)
  }),
}
