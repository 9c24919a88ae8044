// This folder holds what moves between releases, as data: chain v1.23.0, VM v1.3.0, contract version V1.
import { CHAIN_NATIVES } from './chain-natives.js'
import { COLLECTION_NATIVES, SEQUENCE_NATIVES } from './core-natives.js'
import { INTEGER_NATIVES } from './integer-natives.js'

/**
 * `key` is `name`, `Type.method` or `Type::function`. Types are written in Silex, where `A` and `B` are the receiver's
 * type arguments, `Self` is the receiver, and `Reply` is a value that may be absent.
 */
export type NativeRow = readonly [key: string, gas: number, parameters: readonly string[], returns?: string]

let rows: readonly NativeRow[] | undefined

/** Every built-in function. Its syscall id is its place here. */
export function nativeRows(): readonly NativeRow[] {
  rows ??= [...SEQUENCE_NATIVES, ...INTEGER_NATIVES, ...COLLECTION_NATIVES, ...CHAIN_NATIVES]
  return rows
}

/** The library's opaque types. A parameter's type names one by its place here. */
export const OPAQUE_TYPES: readonly string[] = [
  'Iterator',
  'Transaction',
  'Block',
  'Random',
  'Storage',
  'ReadOnlyStorage',
  'MemoryStorage',
  'Asset',
  'Hash',
  'Address',
  'Signature',
  'Ciphertext',
  'RistrettoPoint',
  'Scalar',
  'Transcript',
  'CiphertextValidityProof',
  'CommitmentEqualityProof',
  'RangeProof',
  'ArbitraryRangeProof',
  'OwnershipProof',
  'BalanceProof',
  'Contract',
  'ScheduledExecution',
  'BTreeStore',
  'BTreeCursor',
]

/** Whether a transaction or another contract may pass a value of an opaque type. */
export function isExternal(name: string): boolean {
  return /^(Hash|Address|Signature|Ciphertext|RistrettoPoint|Scalar|\w+Proof)$/.test(name)
}

/** The structs and enums that the chain's library declares. */
export const LIBRARY_TYPES = `
  struct Entry { key: bytes, value: any }
  enum MaxSupplyMode { None, Fixed { max_supply: u64 }, Mintable { max_supply: u64 } }
  enum BTreeSeekBias { Exact, GreaterOrEqual, Greater, LessOrEqual, Less, First, Last }
`

/** The opaque constants, in hex. G and H are the generators of the chain's Pedersen commitments. */
export const OPAQUE_CONSTANTS: Readonly<Record<string, string>> = {
  'RistrettoPoint::G': 'e2f2ae0a6abc4e71a884a961c500515f58e30b6aa582dd8db6a65945e08d2d76',
  'RistrettoPoint::H': '8c9240b456a9e6dc65c377a1048d745f94a08cdb7f44cbcd7b46f34048871134',
  'Scalar::ZERO': '0000000000000000000000000000000000000000000000000000000000000000',
  'Scalar::ONE': '0100000000000000000000000000000000000000000000000000000000000000',
}

/** The id of the one hook, which runs when a contract is deployed. */
export const CONSTRUCTOR_HOOK = 0
