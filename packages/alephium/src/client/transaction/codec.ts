import { type ByteReader, ByteWriter, fromHex, toHex } from '@quoin/serialization'
import {
  decodeWith,
  encodeScript,
  GROUP_COUNT,
  groupOf,
  hash,
  type PublicKey,
  readAssetScript,
  readByteVec,
  readInt,
  readList,
  readLockupScript,
  readPublicKey,
  readScript,
  readU256,
  readValue,
  type Script,
  writeByteVec,
  writeInt,
  writeList,
  writeLockupScript,
  writePublicKey,
  writeScript,
  writeU256,
  writeValue,
} from '@quoin/serialization/ralph/internal'
import type { Token } from '../../vm/world.js'
import type {
  AssetOutput,
  ChainIndex,
  Input,
  OutputRef,
  TransactionFields,
  TxScript,
  UnlockScript,
  UnsignedTransaction,
} from './types.js'

export const UNLOCK_KINDS = ['p2pkh', 'p2mpkh', 'p2sh', 'same-as-previous', 'polw', 'p2pk', 'p2hmpk'] as const
const KEY_LENGTH = 33

let scratch: ByteWriter | undefined

/** One writer, emptied, for what is written in a single go. A new buffer would cost more than a transaction's bytes. */
export function scratchWriter(): ByteWriter {
  scratch ??= new ByteWriter(1024)
  scratch.length = 0
  return scratch
}

export function withBytecode(script: Script): TxScript {
  return { methods: script.methods, bytecode: encodeScript(script) }
}

/** Why a choice of signers among a groupless multisig's keys is not valid, in the node's words. */
export function signersProblem(keys: readonly PublicKey[], indexes: readonly number[]): string | undefined {
  if (keys.length === 0) return 'Public keys can not be empty'
  if (indexes.length === 0) return 'Public key indexes can not be empty'
  if (indexes.length > keys.length) return 'Public key indexes length can not be greater than public keys length'
  if (indexes.every((index, at) => index > (indexes[at - 1] ?? -1) && index < keys.length)) return undefined
  return 'Public key indexes should be sorted in ascending order, each index should be in range [0, publicKeys.length)'
}

export function writeUnlockScript(writer: ByteWriter, script: UnlockScript): void {
  writer.u8(UNLOCK_KINDS.indexOf(script.kind))
  if (script.kind === 'p2pkh' || script.kind === 'polw') {
    writer.bytes(script.publicKey)
  } else if (script.kind === 'p2mpkh') {
    writeList(writer, script.keys, (_, { publicKey, index }) => writeInt(writer.bytes(publicKey), index))
  } else if (script.kind === 'p2sh') {
    writeScript(writer, script.script)
    writeList(writer, script.args, writeValue)
  } else if (script.kind === 'p2hmpk') {
    writeList(writer, script.publicKeys, writePublicKey)
    writeList(writer, script.indexes, writeInt)
  }
}

function readUnlockScript(reader: ByteReader): UnlockScript {
  const tag = reader.u8()
  const kind = UNLOCK_KINDS[tag]
  switch (kind) {
    case 'p2pkh':
    case 'polw':
      return { kind, publicKey: reader.bytes(KEY_LENGTH) }
    case 'p2mpkh':
      return { kind, keys: readList(reader, () => ({ publicKey: reader.bytes(KEY_LENGTH), index: readInt(reader) })) }
    case 'p2sh':
      return { kind, script: readAssetScript(reader), args: readList(reader, readValue) }
    case 'p2hmpk': {
      const publicKeys = readList(reader, readPublicKey)
      const indexes = readList(reader, readInt)
      const problem = signersProblem(publicKeys, indexes)
      if (problem) throw reader.fail(problem)
      return { kind, publicKeys, indexes }
    }
    case undefined:
      throw reader.fail(`Invalid unlock script prefix ${tag}`)
    default:
      return { kind }
  }
}

export function writeOutputRef(writer: ByteWriter, ref: OutputRef): void {
  writer.u32(ref.hint).bytes(fromHex(ref.key))
}

function writeInput(writer: ByteWriter, input: Input): void {
  writeOutputRef(writer, input.ref)
  writeUnlockScript(writer, input.unlockScript)
}

export function readOutputRef(reader: ByteReader): OutputRef {
  const ref = { hint: reader.u32() | 0, key: toHex(reader.bytes(32)) }
  if ((ref.hint & 1) === 0) throw reader.fail('Expect AssetOutputRef, got ContractOutputRef')
  return ref
}

const readInput = (reader: ByteReader): Input => ({
  ref: readOutputRef(reader),
  unlockScript: readUnlockScript(reader),
})

export function writeToken(writer: ByteWriter, token: Token): void {
  writeU256(writer.bytes(fromHex(token.id)), token.amount)
}

export function readToken(reader: ByteReader): Token {
  return { id: toHex(reader.bytes(32)), amount: readU256(reader) }
}

export function writeAssetOutput(writer: ByteWriter, output: AssetOutput): void {
  writeU256(writer, output.amount)
  writeLockupScript(writer, output.lockupScript)
  writeList(writer.u64(output.lockTime), output.tokens, writeToken)
  writeByteVec(writer, output.message)
}

export function readAssetOutput(reader: ByteReader): AssetOutput {
  const amount = readU256(reader)
  const lockupScript = readLockupScript(reader)
  if (lockupScript.kind === 'p2c') throw reader.fail('Expect LockupScript.Asset, but was LockupScript.P2C')
  const lockTime = reader.u64()
  if (lockTime >= 2n ** 63n) throw reader.fail('Negative timestamp')
  const tokens = readList(reader, readToken)
  return { amount, lockupScript, lockTime, tokens, message: readByteVec(reader) }
}

/** Encodes a transaction and works out its id. */
export function createTransaction(fields: TransactionFields): UnsignedTransaction {
  const { version, networkId, script, gasAmount, gasPrice, inputs, fixedOutputs } = fields
  const writer = scratchWriter().u8(version).u8(networkId)
  if (script) writer.u8(1).bytes(script.bytecode)
  else writer.u8(0)
  writeInt(writer, gasAmount)
  writeU256(writer, gasPrice)
  writeList(writer, inputs, writeInput)
  writeList(writer, fixedOutputs, writeAssetOutput)
  const bytes = writer.finish()
  return { version, networkId, script, gasAmount, gasPrice, inputs, fixedOutputs, bytes, id: hash(bytes) }
}

function readFields(reader: ByteReader): TransactionFields {
  const version = reader.u8()
  const networkId = reader.u8()
  const scriptFlag = reader.u8()
  if (scriptFlag > 1) throw reader.fail(`expect 0 or 1 for option flag, got ${scriptFlag}`)
  const script = scriptFlag === 1 ? withBytecode(readScript(reader)) : undefined
  const gasAmount = readInt(reader)
  if (gasAmount < 0) throw reader.fail(`Negative gas ${gasAmount}`)
  const gasPrice = readU256(reader)
  const inputs = readList(reader, readInput)
  return { version, networkId, script, gasAmount, gasPrice, inputs, fixedOutputs: readList(reader, readAssetOutput) }
}

/** As on the node, padded integers are accepted and the id is that of the canonical bytes. Throws `INVALID_BYTES`. */
export function decodeTransaction(bytes: Uint8Array): UnsignedTransaction {
  return createTransaction(decodeWith(readFields, bytes, { lenient: true }))
}

/** The key of a transaction's output, counting the fixed outputs and then the generated ones. */
export function outputKey(txId: Uint8Array, index: number): string {
  return toHex(hash(new ByteWriter().bytes(txId).u32(index).finish()))
}

export function groupOfHint(hint: number): number {
  const word = hint | 1
  return ((word ^ (word >> 8) ^ (word >> 16) ^ (word >> 24)) & 0xff) % GROUP_COUNT
}

export function chainOf({ inputs, fixedOutputs }: TransactionFields): ChainIndex {
  const from = groupOfHint(inputs[0]?.ref.hint ?? 0)
  const to = fixedOutputs.map((output) => groupOf(output.lockupScript)).find((group) => group !== from)
  return { from, to: to ?? from }
}
