import { concatBytes, toHex } from '@quoin/serialization'
import { encodeFields, hash, type LockupScript, type Value } from '@quoin/serialization/ralph/internal'
import type { Code } from './code.js'

export { ALPH_ID } from '../client/amounts.js'

export interface Token {
  readonly id: string
  readonly amount: bigint
}

export interface Assets {
  /** In attoALPH. */
  readonly amount: bigint
  readonly tokens: readonly Token[]
}

export interface Output extends Assets {
  /** `p2c` for a contract's output. */
  readonly lockupScript: LockupScript
  /** In milliseconds; zero for none, and always for a contract. */
  readonly lockTime: bigint
}

/** Where an output was made: a transaction, and an index among its fixed and then its generated outputs. */
export interface OutputOrigin {
  readonly transaction: { readonly id: Uint8Array }
  readonly index: number
}

export interface ContractState {
  readonly id: string
  readonly code: Code
  readonly immutableFields: readonly Value[]
  readonly mutableFields: readonly Value[]
  /** The contract's one output. */
  readonly output: Output
  /** Absent for a contract that a test put in place. */
  readonly origin: OutputOrigin | undefined
  /** Worked out when first asked for. It survives migration. */
  readonly initialStateHash: () => Uint8Array
}

/** The contracts of one group. The VM only reads it, and reports its changes in the outcome. A `Map` will do. */
export interface World {
  get(id: string): ContractState | undefined
}

export interface BlockEnvironment {
  readonly networkId: number
  readonly group: number
  /** In milliseconds. */
  readonly timestamp: number
  /** Read only when a contract asks, so it may be a getter. Absent for a block that is being mined. */
  readonly hash: Uint8Array | undefined
}

export interface TransactionEnvironment {
  /** Read only when a script asks or creates a contract, so it may be a getter. */
  readonly id: Uint8Array
  /** The asset outputs that the transaction spends. */
  readonly inputs: readonly Output[]
  readonly fixedOutputs: readonly Output[]
  /** A stack of 64-byte signatures: the last is taken first. */
  readonly signatures: readonly Uint8Array[]
  readonly gasPrice: bigint
  readonly gasAmount: number
}

/** A contract as it stands when just created. */
export function newContractState(
  contractId: Uint8Array,
  code: Code,
  immutableFields: readonly Value[],
  mutableFields: readonly Value[],
  { amount, tokens }: Assets,
  origin?: OutputOrigin,
): ContractState {
  let stateHash: Uint8Array | undefined
  return {
    id: toHex(contractId),
    code,
    immutableFields,
    mutableFields,
    output: { amount, tokens, lockupScript: { kind: 'p2c', contractId }, lockTime: 0n },
    origin,
    initialStateHash: () => {
      stateHash ??= hash(hash(concatBytes([code.hash, encodeFields([...immutableFields, ...mutableFields])])))
      return stateHash
    },
  }
}
