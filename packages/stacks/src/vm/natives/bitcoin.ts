import { bytesToNumberLE } from '@noble/curves/utils.js'
import { sha256 } from '@noble/hashes/sha2.js'
import { ByteReader, concatBytes, equalBytes, QuoinError } from '@quoin/serialization'
import {
  boolValue,
  bufferValue,
  type ClarityValue,
  okValue,
  tupleValue,
  uintValue,
} from '@quoin/serialization/clarity/internal'
import { bytesOf, exactBytesOf, listOf, nth, uintOf } from '../operands.js'
import type { Natives } from '../site.js'
import { errorCode, measured } from './shapes.js'

const doubleSha256 = (...parts: Uint8Array[]): Uint8Array => sha256(sha256(concatBytes(parts)))

/**
 * The root above a leaf, where the path has the shape of a tree of `count` leaves. A node may equal its sibling only
 * as the last of an odd row, which Bitcoin pairs with itself; anywhere else that would prove a forged position.
 */
function merkleRoot(
  leaf: Uint8Array,
  index: bigint,
  count: bigint,
  path: readonly Uint8Array[],
): Uint8Array | undefined {
  if (index >= count) return undefined
  let [node, position, width] = [leaf, index, count]
  for (const sibling of path) {
    const unpaired = (position | 1n) >= width
    if (width === 1n || sibling.length !== 32 || equalBytes(sibling, node) !== unpaired) return undefined
    node = position & 1n ? doubleSha256(sibling, node) : doubleSha256(node, sibling)
    position >>= 1n
    width = (width + 1n) >> 1n
  }
  return width === 1n ? node : undefined
}

function verifyMerkleProof(values: readonly ClarityValue[]): ClarityValue {
  const [leaf, expected] = [exactBytesOf(nth(values, 0), 32), exactBytesOf(nth(values, 1), 32)]
  const path = listOf(nth(values, 4)).value.map((sibling) => bytesOf(sibling))
  const root = merkleRoot(leaf, uintOf(nth(values, 2)), uintOf(nth(values, 3)), path)
  return boolValue(root !== undefined && equalBytes(root, expected))
}

/** Bitcoin's compact size, which must be in its shortest form. */
function readCount(reader: ByteReader): number {
  const first = reader.u8()
  if (first < 0xfd) return first
  const width = 2 ** (first - 0xfc)
  const count = Number(bytesToNumberLE(reader.bytes(width)))
  if (count < (width === 2 ? 0xfd : 16 ** width)) throw reader.fail('a count is not in its shortest form')
  return count
}

function readList<Item>(reader: ByteReader, read: (reader: ByteReader) => Item): Item[] {
  const items: Item[] = []
  for (let left = readCount(reader); left > 0; left--) items.push(read(reader))
  return items
}

const readScript = (reader: ByteReader): Uint8Array => reader.bytes(readCount(reader))

function skipInput(reader: ByteReader): void {
  reader.bytes(36)
  readScript(reader)
  reader.bytes(4)
}

const readOutput = (reader: ByteReader) => ({ amount: bytesToNumberLE(reader.bytes(8)), script: readScript(reader) })

/** The outputs of a raw transaction, and its id, which leaves the witnesses out. Throws `INVALID_BYTES`. */
function readTransaction(bytes: Uint8Array) {
  const reader = new ByteReader(bytes)
  const version = reader.bytes(4)
  // No inputs, then a 1, marks a transaction with witnesses.
  const segwit = bytes[4] === 0 && bytes[5] === 1
  if (bytes[4] === 0 && !segwit && bytes[5] !== 0) throw reader.fail('unknown segwit flag')
  if (segwit) reader.bytes(2)
  const start = reader.offset
  const inputs = readList(reader, skipInput)
  const outputs = readList(reader, readOutput)
  const body = bytes.subarray(start, reader.offset)
  const witnesses = segwit ? inputs.map(() => readList(reader, readScript)) : []
  if (witnesses.length > 0 && witnesses.every((stack) => stack.length === 0)) throw reader.fail('no witness')
  const lockTime = reader.bytes(4)
  reader.end()
  return { outputs, id: doubleSha256(version, body, lockTime) }
}

const MALFORMED = 1
const NO_SUCH_OUTPUT = 2
const SCRIPT_TOO_LONG = 3
const MAX_SCRIPT_LENGTH = 1024

function transactionOutput(bytes: Uint8Array, index: bigint): ClarityValue {
  if (index >= 1n << 64n) return errorCode(NO_SUCH_OUTPUT)
  try {
    const { outputs, id } = readTransaction(bytes)
    const output = outputs[Number(index)]
    if (!output) return errorCode(NO_SUCH_OUTPUT)
    const { amount, script } = output
    if (script.length > MAX_SCRIPT_LENGTH) return errorCode(SCRIPT_TOO_LONG)
    return okValue(tupleValue({ amount: uintValue(amount), script: bufferValue(script), txid: bufferValue(id) }))
  } catch (error) {
    if (error instanceof QuoinError && error.code === 'INVALID_BYTES') return errorCode(MALFORMED)
    throw error
  }
}

export const BITCOIN: Natives = {
  'verify-merkle-proof': measured(
    'verifyMerkleProof',
    5,
    (values) => listOf(nth(values, 4)).value.length,
    verifyMerkleProof,
  ),
  'get-bitcoin-tx-output?': measured(
    'getBitcoinTxOutput',
    2,
    (values) => bytesOf(nth(values, 0)).length,
    (values) => transactionOutput(bytesOf(nth(values, 0)), uintOf(nth(values, 1))),
  ),
}
