import { blake2b } from '@noble/hashes/blake2.js'
import { ByteWriter, concatBytes } from '../bytes.js'

type Hasher = ReturnType<typeof blake2b.create>

/** Engines keep arrays of up to this length on the heap, until something asks for their `buffer`, as a hasher does. */
const SHORT = 64

/** Setting a hasher up costs as much as hashing an id, and so does moving an array off the heap. These are reused. */
let kept: { fresh: Hasher; working: Hasher; input: Uint8Array; output: Uint8Array } | undefined

/** Alephium's hash: BLAKE2b with 32 bytes of output. A code hash is this hash of the bytecode. */
export function hash(bytes: Uint8Array): Uint8Array {
  kept ??= {
    fresh: blake2b.create({ dkLen: 32 }),
    working: blake2b.create({ dkLen: 32 }),
    input: new Uint8Array(SHORT),
    output: new Uint8Array(32),
  }
  const { fresh, working, input, output } = kept
  const isShort = bytes.length <= SHORT
  if (isShort) input.set(bytes)
  fresh._cloneInto(working)
  working.update(isShort ? input.subarray(0, bytes.length) : bytes).digestInto(output)
  return output.slice()
}

function inGroup(id: Uint8Array, group: number): Uint8Array {
  id[31] = group
  return id
}

/** The id of the contract that a transaction creates at one of its outputs, fixed and generated counted together. */
export function contractIdAt(txId: Uint8Array, outputIndex: number, group: number): Uint8Array {
  return inGroup(hash(new ByteWriter().bytes(txId).u32(outputIndex).finish()), group)
}

/** The id of a sub-contract or a map entry. */
export function subContractId(parentId: Uint8Array, path: Uint8Array, group: number): Uint8Array {
  return inGroup(hash(hash(concatBytes([parentId, path]))), group)
}
