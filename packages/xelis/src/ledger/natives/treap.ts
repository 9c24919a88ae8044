import { ByteReader, ByteWriter, compareBytes, concatBytes } from '@quoin/serialization'
import type { SilexValue } from '@quoin/serialization/silex/internal'
import { FEES } from '../../release/limits.js'
import { refused } from '../../vm/faults.js'
import { dataSize } from '../execution.js'
import type { Storage } from '../storage.js'
import { TREE_PREFIX } from './storage.js'

/** 0 is left and 1 is right. */
export type Side = 0 | 1
const opposite = (side: Side): Side => (side === 0 ? 1 : 0)

/** An id of 0 stands for no node. `value` is encoded. */
export interface TreeNode {
  readonly id: bigint
  parent: bigint
  readonly children: [bigint, bigint]
  readonly key: Uint8Array
  readonly value: Uint8Array
}

const wrap = (value: bigint): bigint => BigInt.asUintN(64, value)

/** FNV-1a of the key, joined with the id and scrambled by SplitMix64's finaliser. */
function priorityOf({ key, id }: TreeNode): bigint {
  let mixed = key.reduce((hash, byte) => wrap((hash ^ BigInt(byte)) * 0x100000001b3n), 0xcbf29ce484222325n) ^ id
  mixed = wrap((mixed ^ (mixed >> 30n)) * 0xbf58476d1ce4e5b9n)
  mixed = wrap((mixed ^ (mixed >> 27n)) * 0x94d049bb133111ebn)
  return mixed ^ (mixed >> 31n)
}

/**
 * A BTreeStore, for the length of one operation. On the chain it is a treap in the contract's storage, ordered by key
 * and then by age. Its gas follows from the records that it fetches and writes, so it has the chain's layout here.
 */
export class Treap {
  readonly #storage: Storage
  readonly #namespace: Uint8Array
  readonly #height: number
  /** In hundredths of gas, which is what a fetched byte's price is a multiple of. */
  #cost = 0

  constructor(storage: Storage, namespace: Uint8Array, height: number) {
    this.#storage = storage
    this.#namespace = namespace
    this.#height = height
  }

  get gas(): number {
    return Math.floor(this.#cost / 100)
  }

  #key(name: string): SilexValue {
    const encoder = new TextEncoder()
    return {
      kind: 'bytes',
      value: concatBytes([encoder.encode(TREE_PREFIX), this.#namespace, encoder.encode(`:${name}`)]),
    }
  }

  #read(name: string): SilexValue | undefined {
    const key = this.#key(name)
    const isCached = this.#storage.peek(key)?.cachedAt === this.#height
    const value = this.#storage.read(key, this.#height)
    if (!isCached) this.#cost += (dataSize(key) + (value ? dataSize(value) : 0)) * FEES.perStoredByte
    return value
  }

  #write(name: string, value: SilexValue | undefined): void {
    const key = this.#key(name)
    const isNew = this.#storage.peek(key)?.firstWrittenAt === undefined
    this.#cost +=
      100 * ((dataSize(key) + (value ? dataSize(value) : 0)) * FEES.perStoredByte + (isNew ? FEES.newStorageKey : 0))
    this.#storage.write(key, value, this.#height)
  }

  number(name: 'root' | 'size' | 'next'): bigint {
    const stored = this.#read(name)
    return stored?.kind === 'u64' ? stored.value : name === 'next' ? 1n : 0n
  }

  #setNumber(name: 'root' | 'size' | 'next', value: bigint): void {
    this.#write(name, { kind: 'u64', value })
  }

  find(id: bigint): TreeNode | undefined {
    const stored = id === 0n ? undefined : this.#read(`node:${id}`)
    if (stored?.kind !== 'bytes') return undefined
    const reader = new ByteReader(stored.value)
    const [parent, left, right] = [reader.u64(), reader.u64(), reader.u64()]
    return {
      id,
      parent,
      children: [left, right],
      key: reader.bytes(reader.u32()),
      value: reader.bytes(reader.remaining),
    }
  }

  #node(id: bigint): TreeNode {
    const node = this.find(id)
    if (!node) throw refused('missing node')
    return node
  }

  #save({ id, parent, children, key, value }: TreeNode): void {
    const record = new ByteWriter()
      .u64(parent)
      .u64(children[0])
      .u64(children[1])
      .u32(key.length)
      .bytes(key)
      .bytes(value)
    this.#write(`node:${id}`, { kind: 'bytes', value: record.finish() })
  }

  /** Puts another node, or none, where a node hangs. */
  #relink(node: TreeNode, id: bigint): void {
    const parent = this.find(node.parent)
    if (parent) {
      parent.children[parent.children[0] === node.id ? 0 : 1] = id
      this.#save(parent)
    } else {
      this.#setNumber('root', id)
    }
  }

  /** Swaps a node with its child on one side. */
  #raise(top: TreeNode, side: Side): void {
    const child = this.#node(top.children[side])
    const moved = this.find(child.children[opposite(side)])
    this.#relink(top, child.id)
    if (moved) this.#save({ ...moved, parent: top.id })
    top.children[side] = moved?.id ?? 0n
    child.children[opposite(side)] = top.id
    this.#save({ ...child, parent: top.parent })
    this.#save({ ...top, parent: child.id })
  }

  insert(key: Uint8Array, value: Uint8Array): void {
    const id = this.number('next')
    this.#setNumber('next', id + 1n)
    const node: TreeNode = { id, parent: 0n, children: [0n, 0n], key, value }
    let above = this.find(this.number('root'))
    if (!above) this.#setNumber('root', id)
    while (above) {
      const side = compareBytes(key, above.key) < 0 ? 0 : 1
      const below = this.find(above.children[side])
      above.children[side] = id
      if (!below) this.#save(above)
      node.parent = above.id
      above = below
    }
    this.#save(node)
    for (
      let parent = this.find(node.parent);
      parent && priorityOf(node) > priorityOf(parent);
      parent = this.find(parent.parent)
    ) {
      this.#raise(parent, parent.children[0] === id ? 0 : 1)
    }
    this.#setNumber('size', this.number('size') + 1n)
  }

  /** Sinks a node until it is a leaf, and cuts it off. */
  remove(id: bigint): void {
    let node = this.#node(id)
    for (; node.children.some(Boolean); node = this.#node(id)) {
      const [left, right] = node.children.map((child) => this.find(child))
      this.#raise(node, left && (!right || priorityOf(left) > priorityOf(right)) ? 0 : 1)
    }
    this.#relink(node, 0n)
    this.#write(`node:${id}`, undefined)
    this.#setNumber('size', this.number('size') - 1n)
  }

  /** The first node whose key is at least `key`, or with `strict` above it. */
  ceiling(key: Uint8Array, strict: boolean): TreeNode | undefined {
    let best: TreeNode | undefined
    for (let node = this.find(this.number('root')); node; ) {
      const fits = compareBytes(node.key, key) >= (strict ? 1 : 0)
      if (fits) best = node
      node = this.find(node.children[fits ? 0 : 1])
    }
    return best
  }

  /** The outermost node on one side, below a node or in the whole tree. */
  edge(side: Side, from = this.number('root')): TreeNode | undefined {
    let node = this.find(from)
    while (node?.children[side]) node = this.#node(node.children[side])
    return node
  }

  /** The next node in order, towards one side. */
  beside(start: TreeNode, side: Side): TreeNode | undefined {
    if (start.children[side]) return this.edge(opposite(side), start.children[side])
    let [node, parent] = [start, this.find(start.parent)]
    while (parent?.children[side] === node.id) [node, parent] = [parent, this.find(parent.parent)]
    return parent
  }
}
