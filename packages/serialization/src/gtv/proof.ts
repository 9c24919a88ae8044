import { collapses, emptyHash, hashNode, type MerkleVersion, merkleHash, PREFIX, pairUp } from './merkle.js'
import { deeper, type Gtv, invalid, isGtvArray, isGtvDict, sortedEntries } from './value.js'

/** An index of an array, or a key of a dict. */
export type Position = number | string

/** What a proof shows of an array or a dict. */
export class Revealed {
  readonly kind: 'array' | 'dict'
  /** How many parts the whole has. */
  readonly size: number
  readonly parts = new Map<Position, Gtv | Revealed>()
  /** The piece of the proof that this was read from. */
  readonly proof: Gtv

  constructor(kind: 'array' | 'dict', size: number, proof: Gtv) {
    this.kind = kind
    this.size = size
    this.proof = proof
  }
}

const TAG = { hash: 100n, value: 101n, node: 102n, array: 103n, dict: 104n } as const
/** The position of the root. */
const NOWHERE = -10n

type Step =
  | { readonly kind: 'hash'; readonly hash: Uint8Array }
  | { readonly kind: 'value'; readonly at: Gtv; readonly value: Gtv }
  | { readonly kind: 'node'; readonly left: Gtv; readonly right: Gtv }
  | {
      readonly kind: 'array' | 'dict'
      readonly size: number
      readonly at: Gtv
      readonly left: Gtv
      readonly right: Gtv
    }

function stepOf(proof: Gtv): Step {
  const items = isGtvArray(proof) ? proof : []
  const [tag, first = null, second = null, left = null, right = null] = items
  if (tag === TAG.hash && first instanceof Uint8Array) return { kind: 'hash', hash: first }
  if (tag === TAG.value && items.length >= 3) return { kind: 'value', at: first, value: second }
  if (tag === TAG.node) return { kind: 'node', left: first, right: second }
  if ((tag === TAG.array || tag === TAG.dict) && typeof first === 'bigint' && first >= 0n) {
    return { kind: tag === TAG.array ? 'array' : 'dict', size: Number(first), at: second, left, right }
  }
  throw invalid('Expected a step of a merkle proof: an array that starts with a tag from 100 to 104')
}

function hashOf(proof: Gtv, version: MerkleVersion, depth: number): Uint8Array {
  const step = stepOf(proof)
  if (step.kind === 'hash') return step.hash
  if (step.kind === 'value') return merkleHash(step.value, version)
  return hashNode(
    PREFIX[step.kind],
    hashOf(step.left, version, deeper(depth)),
    hashOf(step.right, version, deeper(depth)),
  )
}

/** The root hash that a proof leads to. The proof holds if that is the hash of the whole value. */
export const proofHash = (proof: Gtv, version: MerkleVersion): Uint8Array => hashOf(proof, version, 0)

function positionIn({ kind, size }: Revealed, at: Gtv): Position {
  if (kind === 'dict' && typeof at === 'string') return at
  if (kind === 'array' && typeof at === 'bigint' && at >= 0n && at < size) return Number(at)
  throw invalid(`A part of the proof has no position in its ${kind} of ${size}`)
}

function collect(into: Revealed, proof: Gtv, depth: number): void {
  const step = stepOf(proof)
  if (step.kind === 'hash') return
  if (step.kind === 'node') for (const side of [step.left, step.right]) collect(into, side, deeper(depth))
  else into.parts.set(positionIn(into, step.at), step.kind === 'value' ? step.value : reveal(proof, depth))
}

function reveal(proof: Gtv, depth: number): Revealed {
  const step = stepOf(proof)
  if (step.kind !== 'array' && step.kind !== 'dict') throw invalid('The root of a proof must be an array or a dict')
  const revealed = new Revealed(step.kind, step.size, proof)
  for (const side of [step.left, step.right]) collect(revealed, side, deeper(depth))
  return revealed
}

/** The parts that a proof shows. As on a node, positions are the proof's own claim: no hash covers them. */
export const readProof = (proof: Gtv): Revealed => reveal(proof, 0)

type Path = readonly Position[]

/** A step that shows nothing shrinks to its hash. */
function shrink(step: readonly Gtv[], version: MerkleVersion): Gtv {
  return step.slice(-2).every((side) => stepOf(side).kind === 'hash') ? [TAG.hash, proofHash(step, version)] : step
}

function proveParts(value: Gtv, at: Gtv, paths: readonly Path[], version: MerkleVersion): Gtv {
  const parts: [Position, Gtv][] = isGtvDict(value)
    ? sortedEntries(value)
    : isGtvArray(value)
      ? [...value.entries()]
      : []
  const positions = new Set(parts.map(([position]) => position))
  const lost = paths.find(([first]) => first === undefined || !positions.has(first))
  if (lost) throw invalid(`The value has no part at ${JSON.stringify(lost)}`)
  if (collapses(value, version))
    throw invalid('Hash version 1 cannot prove the inside of an array of one array or dict')
  const hidden = (part: Gtv): Gtv => [TAG.hash, merkleHash(part, version)]
  const leaves = parts.flatMap(([position, part]): Gtv[] => {
    const rest = paths.filter(([first]) => first === position).map((path) => path.slice(1))
    const where = typeof position === 'string' ? position : BigInt(position)
    const key = typeof position === 'string' ? [hidden(position)] : []
    if (rest.length === 0) return [...key, hidden(part)]
    return [
      ...key,
      rest.some((path) => path.length === 0) ? [TAG.value, where, part] : proveParts(part, where, rest, version),
    ]
  })
  const empty = [TAG.hash, emptyHash()]
  const [left = empty, right = empty] = pairUp(leaves, (a, b) => shrink([TAG.node, a, b], version))
  return [isGtvDict(value) ? TAG.dict : TAG.array, BigInt(parts.length), at, left, right]
}

/** A proof that shows the parts at `paths` and hides the rest. It is what a `virtual<>` parameter takes. */
export function prove(value: Gtv, paths: readonly Path[], version: MerkleVersion): Gtv {
  if (paths.length === 0) throw invalid('A proof needs at least one path')
  return proveParts(value, NOWHERE, paths, version)
}
