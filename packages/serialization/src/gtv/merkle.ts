import { sha256 } from '@noble/hashes/sha2.js'
import { encodeGtv } from './codec.js'
import { deeper, type Gtv, isGtvArray, isGtvDict, sortedEntries } from './value.js'

/** Under version 1, an array of one array or dict hashes as that one's parts would, so `[[1]]` collides with `[1]`. */
export type MerkleVersion = 1 | 2

export const PREFIX = { node: 0, leaf: 1, array: 7, dict: 8 } as const
export const emptyHash = (): Uint8Array => new Uint8Array(32)

export function hashNode(prefix: number, left: Uint8Array, right: Uint8Array): Uint8Array {
  return sha256.create().update(Uint8Array.of(prefix)).update(left).update(right).digest()
}

/** Joins neighbours, layer by layer, until at most two are left. An odd one out moves up as it is. */
export function pairUp<Node>(leaves: readonly Node[], join: (left: Node, right: Node) => Node): readonly Node[] {
  if (leaves.length <= 2) return leaves
  const layer: Node[] = []
  for (const [index, leaf] of leaves.entries()) {
    const left = index % 2 === 1 ? layer.pop() : undefined
    layer.push(left === undefined ? leaf : join(left, leaf))
  }
  return pairUp(layer, join)
}

const isContainer = (value: Gtv | undefined): value is readonly Gtv[] | ReadonlyMap<string, Gtv> =>
  isGtvArray(value) || isGtvDict(value)

/** Whether the array is hashed as the parts of its only item. */
export function collapses(value: Gtv, version: MerkleVersion): boolean {
  return version === 1 && isGtvArray(value) && value.length === 1 && isContainer(value[0])
}

function leavesOf(value: Gtv | undefined, version: MerkleVersion, depth: number): Uint8Array[] {
  if (isGtvArray(value) && collapses(value, version)) return leavesOf(value[0], version, deeper(depth))
  const parts = isGtvDict(value) ? sortedEntries(value).flat() : isGtvArray(value) ? value : []
  return parts.map((part) => hash(part, version, deeper(depth)))
}

function hash(value: Gtv, version: MerkleVersion, depth: number): Uint8Array {
  if (!isContainer(value)) return sha256.create().update(Uint8Array.of(PREFIX.leaf)).update(encodeGtv(value)).digest()
  const [left = emptyHash(), right = emptyHash()] = pairUp(leavesOf(value, version, depth), (a, b) =>
    hashNode(PREFIX.node, a, b),
  )
  return hashNode(isGtvArray(value) ? PREFIX.array : PREFIX.dict, left, right)
}

/** The root hash of a value. A chain's features say which version it uses. */
export const merkleHash = (value: Gtv, version: MerkleVersion): Uint8Array => hash(value, version, 0)
