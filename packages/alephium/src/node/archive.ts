import { ByteWriter, concatBytes, toHex } from '@quoin/serialization'
import {
  encodeWith,
  hash,
  type LockupScript,
  parseAddress,
  scriptHint,
  writeList,
} from '@quoin/serialization/ralph/internal'
import { createTransaction, outputKey, writeOutputRef } from '../client/transaction/codec.js'
import type { OutputRef } from '../client/transaction/types.js'
import { type ContractInput, createEntry, type Unpacked, unpack, writeOutput } from '../ledger/entry.js'
import type { History } from '../ledger/history.js'
import type { Block, Entry } from '../ledger/index.js'
import { COINBASE_GAS_PRICE, MIN_GAS_PER_TRANSACTION, NETWORK_ID } from '../ledger/limits.js'
import type { Output } from '../vm/index.js'

// What the ledger does not spend time on, worked out when a request asks: coinbases, signatures, Merkle roots, and
// the origin of spent outputs.

/** By group, from the official devnet's configuration. */
const MINERS = [
  '1FsroWmeJPBhcPiUr37pWXdojRBe6jdey9uukEXk1TheA',
  '1CQvSXsmM5BMFKguKDPpNUfw1idiut8UifLtT8748JdHc',
  '193maApeJWrz9GFwWCfa982ccLARVE9Y1WgKSJaUs7UAx',
  '16fZKYPCZJv2TP3FArA9FLUQceTS9U8xVnSjxFG9MBKyY',
]
const REWARD = 573_271_228_950_197_061n
const REWARD_LOCK = 600_000

export interface Transaction extends Unpacked {
  readonly signatures: readonly Uint8Array[]
}

export function expand(entry: Entry): Transaction {
  const unpacked = unpack(entry)
  const { signatures } = entry
  return { ...unpacked, signatures: typeof signatures === 'function' ? signatures(unpacked.unsigned.id) : signatures }
}

/** It is there for readers of blocks, who expect one last. Its output cannot be spent. */
function coinbaseOf({ from, to, height, timestamp }: Block): Entry {
  const output = {
    amount: REWARD,
    tokens: [],
    lockupScript: parseAddress(MINERS[to] ?? ''),
    lockTime: BigInt(timestamp + REWARD_LOCK),
    message: new ByteWriter().u8(from).u8(to).u8(0).u32(height).finish(),
  }
  const gas = { gasAmount: MIN_GAS_PER_TRANSACTION, gasPrice: COINBASE_GAS_PRICE }
  const fields = { version: 0, networkId: NETWORK_ID, script: undefined, ...gas, inputs: [], fixedOutputs: [output] }
  return createEntry(createTransaction(fields), [])
}

export function entriesOf(block: Block): readonly Entry[] {
  return block.height === 0 ? block.entries : [...block.entries, coinbaseOf(block)]
}

export const hintOf = (owner: LockupScript): number => scriptHint(owner) ^ (owner.kind === 'p2c' ? 1 : 0)

/** The node names the output of a contract that no transaction made by the contract's id. */
export function refOf({ output: { lockupScript }, txId, index }: ContractInput): OutputRef {
  const contractId = lockupScript.kind === 'p2c' ? toHex(lockupScript.contractId) : ''
  return { hint: hintOf(lockupScript), key: txId.length > 0 ? outputKey(txId, index) : contractId }
}

/** All that follows the unsigned part. Only scripts that succeed are mined, and none has signatures of its own. */
function writeResult(writer: ByteWriter, transaction: Transaction): void {
  writeList(writer.u8(1), transaction.contractInputs.map(refOf), writeOutputRef)
  writeList(writer, transaction.generatedOutputs, writeOutput)
  writeList(writer, transaction.signatures, (_, signature) => writer.bytes(signature))
  writer.u8(0)
}

export function encodeSigned(transaction: Transaction): Uint8Array {
  return concatBytes([transaction.unsigned.bytes, encodeWith(writeResult, transaction)])
}

/** A node without a partner is paired with itself, and so is a lone leaf. */
export function merkleRoot(transactions: readonly Transaction[]): Uint8Array {
  let level = transactions.map((tx) => hash(concatBytes([tx.unsigned.id, encodeWith(writeResult, tx)])))
  do {
    const nodes = level
    level = nodes.flatMap((left, at) => (at % 2 === 0 ? [hash(concatBytes([left, nodes[at + 1] ?? left]))] : []))
  } while (level.length > 1)
  return level[0] ?? new Uint8Array(32)
}

interface Origin {
  readonly txId: string
  readonly output: Output
}

/** Indexes that follow the history lazily, and start again if it was rewound. */
export class Archive {
  readonly #history: History
  readonly #origins = new Map<string, Origin>()
  readonly #coinbases = new Map<string, Block>()
  readonly #reached = new Map<Map<string, unknown>, Block>()

  constructor(history: History) {
    this.#history = history
  }

  #catchUp(index: Map<string, unknown>, add: (block: Block) => void): void {
    const { blocks } = this.#history
    const reached = this.#reached.get(index)
    const next = reached && blocks[reached.sequence] === reached ? reached.sequence + 1 : 0
    if (next === 0) index.clear()
    for (const block of blocks.slice(next)) add(block)
    this.#reached.set(index, this.#history.tip())
  }

  /** The block that holds a transaction, a coinbase too. */
  blockOf(txId: string): Block | undefined {
    const block = this.#history.blockOf(txId)
    if (block) return block
    this.#catchUp(this.#coinbases, (mined) => {
      if (mined.height > 0) this.#coinbases.set(coinbaseOf(mined).id, mined)
    })
    return this.#coinbases.get(txId)
  }

  /** An output that a confirmed transaction made, spent or not. */
  origin(key: string): Origin | undefined {
    this.#catchUp(this.#origins, (block) => {
      for (const entry of entriesOf(block)) {
        const { unsigned, generatedOutputs } = unpack(entry)
        for (const [index, output] of [...unsigned.fixedOutputs, ...generatedOutputs].entries()) {
          this.#origins.set(outputKey(unsigned.id, index), { txId: entry.id, output })
        }
      }
    })
    return this.#origins.get(key)
  }
}
