import { sha256 } from '@noble/hashes/sha2.js'
import { type ByteWriter, concatBytes } from '@quoin/serialization'
import * as wire from '@quoin/serialization/phantasma/internal'

export interface Transaction {
  /** The network's name: `mainnet`, `testnet`, `simnet`. */
  readonly nexus: string
  readonly chain: string
  readonly script: Uint8Array
  /** In seconds since 1970. */
  readonly expiration: number
  readonly payload: Uint8Array
  /** Ed25519, over the unsigned bytes. */
  readonly signatures: readonly Uint8Array[]
}

export const MAIN_CHAIN = 'main'
/** The proof of work that deploys and upgrades need. */
const MINIMAL_WORK = 5

const ED25519 = 1

function writeUnsigned(writer: ByteWriter, { nexus, chain, script, expiration, payload }: Transaction): void {
  wire.writeVarString(writer, nexus)
  wire.writeVarString(writer, chain)
  wire.writeVarBytes(writer, script)
  wire.writeUint(writer, expiration, 4)
  wire.writeVarBytes(writer, payload)
}

/** What is signed. */
export function unsignedBytes(transaction: Transaction): Uint8Array {
  return wire.encodeWith((writer) => writeUnsigned(writer, transaction))
}

export function encodeTransaction(transaction: Transaction): Uint8Array {
  return wire.encodeWith((writer) => {
    writeUnsigned(writer, transaction)
    wire.writeVarInt(writer, transaction.signatures.length)
    for (const signature of transaction.signatures) wire.writeVarBytes(writer.u8(ED25519), signature)
  })
}

export function decodeTransaction(bytes: Uint8Array): Transaction {
  return wire.decodeWith(bytes, (reader) => {
    const [nexus, chain, script] = [wire.readVarString(reader), wire.readVarString(reader), wire.readVarBytes(reader)]
    const [expiration, payload] = [wire.readUint(reader, 4), wire.readVarBytes(reader)]
    const signatures: Uint8Array[] = []
    for (let left = wire.readVarInt(reader); left > 0; left--) {
      if (reader.u8() !== ED25519) throw reader.fail('only Ed25519 signatures are supported')
      signatures.push(wire.readVarBytes(reader))
    }
    return { nexus, chain, script, expiration, payload, signatures }
  })
}

export function transactionId(transaction: Transaction): string {
  return wire.formatHash(sha256(unsignedBytes(transaction)))
}

/** Whether its hash starts with enough zero bits. */
export function hasMinimalWork(transaction: Transaction): boolean {
  return Number.parseInt(transactionId(transaction).slice(0, 2), 16) >> (8 - MINIMAL_WORK) === 0
}

/** Adds to the payload until the transaction has that work, which takes about 32 tries. */
export function withMinimalWork(transaction: Transaction): Transaction {
  for (let nonce = 0; ; nonce++) {
    const tried = { ...transaction, payload: concatBytes([transaction.payload, wire.toMinimalBytes(BigInt(nonce))]) }
    if (hasMinimalWork(tried)) return tried
  }
}
