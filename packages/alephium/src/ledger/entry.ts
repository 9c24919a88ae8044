import { ByteReader, type ByteWriter, toHex } from '@quoin/serialization'
import {
  readByteVec,
  readInt,
  readList,
  readU256,
  writeByteVec,
  writeInt,
  writeList,
  writeU256,
} from '@quoin/serialization/ralph/internal'
import {
  decodeTransaction,
  readAssetOutput,
  readToken,
  scratchWriter,
  writeAssetOutput,
  writeToken,
} from '../client/transaction/codec.js'
import type { UnsignedTransaction } from '../client/transaction/types.js'
import type { ContractEvent, ContractState, Output, Success } from '../vm/index.js'
import { withMessage } from './assets.js'

/** Makes the signatures of a transaction that was sent in the process, if anyone asks to see them. */
export type DeferredSignatures = (txId: Uint8Array) => readonly Uint8Array[]

/** A transaction that has taken effect. */
export interface Entry {
  readonly id: string
  /** The transaction and its script's inputs and outputs. Few are read again, and bytes take a third of the memory. */
  readonly packed: Uint8Array
  readonly signatures: readonly Uint8Array[] | DeferredSignatures
  /** Debug messages included. */
  readonly events: readonly ContractEvent[]
}

/** A contract's output, and the transaction that made it. */
export interface ContractInput {
  readonly output: Output
  /** Empty for a contract that a test put in place. */
  readonly txId: Uint8Array
  readonly index: number
}

export interface Unpacked {
  readonly unsigned: UnsignedTransaction
  readonly contractInputs: readonly ContractInput[]
  readonly generatedOutputs: readonly Output[]
}

export function asInput({ output, origin }: ContractState): ContractInput {
  return { output, txId: origin?.transaction.id ?? new Uint8Array(), index: origin?.index ?? 0 }
}

/** An output of either kind, as a block holds it. */
export function writeOutput(writer: ByteWriter, output: Output): void {
  if (output.lockupScript.kind !== 'p2c') {
    writeAssetOutput(writer.u8(0), withMessage(output))
    return
  }
  writeU256(writer.u8(1), output.amount)
  writeList(writer.bytes(output.lockupScript.contractId), output.tokens, writeToken)
}

function readOutput(reader: ByteReader): Output {
  if (reader.u8() === 0) return readAssetOutput(reader)
  const amount = readU256(reader)
  const lockupScript = { kind: 'p2c', contractId: reader.bytes(32) } as const
  return { amount, lockupScript, tokens: readList(reader, readToken), lockTime: 0n }
}

function writeContractInput(writer: ByteWriter, contract: ContractState): void {
  const { output, txId, index } = asInput(contract)
  writeOutput(writer, output)
  writeByteVec(writer, txId)
  writeInt(writer, index)
}

export function createEntry(
  transaction: UnsignedTransaction,
  signatures: Entry['signatures'],
  outcome?: Success,
): Entry {
  const writer = scratchWriter()
  writeByteVec(writer, transaction.bytes)
  writeList(writer, outcome?.contractInputs ?? [], writeContractInput)
  writeList(writer, outcome?.generatedOutputs ?? [], writeOutput)
  // A copy has none of the spare room of an array that grew.
  return { id: toHex(transaction.id), packed: writer.finish(), signatures, events: outcome?.events.slice() ?? [] }
}

export function unpack(entry: Entry): Unpacked {
  const reader = new ByteReader(entry.packed)
  return {
    unsigned: decodeTransaction(readByteVec(reader)),
    contractInputs: readList(reader, () => ({
      output: readOutput(reader),
      txId: readByteVec(reader),
      index: readInt(reader),
    })),
    generatedOutputs: readList(reader, readOutput),
  }
}
