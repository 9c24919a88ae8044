import { blake2b } from '@noble/hashes/blake2.js'
import { ByteWriter, concatBytes } from '../bytes.js'

type Hasher = ReturnType<typeof blake2b.create>

// Setting a hasher up costs as much as hashing an id, so one is kept and reset from a fresh one.
let fresh: Hasher | undefined
let working: Hasher | undefined

/** Alephium's hash: BLAKE2b with 32 bytes of output. A code hash is this hash of the bytecode. */
export function hash(bytes: Uint8Array): Uint8Array {
  fresh ??= blake2b.create({ dkLen: 32 })
  working = fresh._cloneInto(working)
  const digest = new Uint8Array(32)
  working.update(bytes).digestInto(digest)
  return digest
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
