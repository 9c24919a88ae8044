import { blake3 } from '@noble/hashes/blake3.js'
import { ByteWriter, fromHex, unsupported } from '@quoin/serialization'
import { formatAddress, INT_BITS, INT_KINDS } from '@quoin/serialization/silex/internal'
import { XEL } from '../../client/names.js'
import { BLOCK_VERSION, LIMITS } from '../../release/limits.js'
import { refused } from '../../vm/faults.js'
import { methodsOf, type Native, type Natives } from '../../vm/native.js'
import { fromBigEndian } from '../../vm/natives/integers.js'
import { asHandle, asInt, bool, bytes, Handle, handle, int, list, NULL, type Slot } from '../../vm/values.js'
import type { Transaction } from '../blocks.js'
import { addressValue, type Execution, hashValue } from '../execution.js'
import { publicKeyFor } from './crypto.js'

class TransactionHandle extends Handle {
  readonly transaction: Transaction

  constructor(transaction: Transaction) {
    super('Transaction', `${transaction.from}:${transaction.nonce}`)
    this.transaction = transaction
  }
}

const transactionOf = (slot: Slot): Transaction => asHandle(TransactionHandle, slot).transaction
const transactionValue = (transaction: Transaction) => handle(new TransactionHandle(transaction))

/** The address that a name stands for on every devnet. */
export const addressFor = (name: string): string => formatAddress({ mainnet: false, publicKey: publicKeyFor(name) })

/** A contract has one stream of random bytes a block, seeded by the first transaction that asks for it. */
function draw(run: Execution, count: number): bigint {
  const cell = run.contractAt().random
  const stream = cell.get()
  if (stream?.height !== run.height) throw refused('random not initialized')
  const { seed, used } = stream.value
  cell.set({ height: run.height, value: { seed, used: used + count } })
  return fromBigEndian(
    randomBytes(seed, used + count)
      .slice(used, used + count)
      .reverse(),
  )
}

const streams = new WeakMap<Uint8Array, Uint8Array>()

function randomBytes(seed: Uint8Array, length: number): Uint8Array {
  const known = streams.get(seed)
  const stream = known && known.length >= length ? known : blake3(seed, { dkLen: length * 2 })
  streams.set(seed, stream)
  return stream
}

const drawing = INT_KINDS.map((kind): [string, Native<Execution>] => [
  `next_${kind}`,
  (run) => int(kind, draw(run, INT_BITS[kind] / 8)),
])

export const ENVIRONMENT: Natives<Execution> = {
  get_caller: ({ origin }) => (origin.from ? addressValue(origin.from) : NULL),
  get_current_topoheight: (run) => int('u64', run.height),
  get_gas_usage: (run) => int('u64', run.gas),
  get_gas_limit: (run) => int('u64', run.gasLimit),
  increase_gas_limit(run, slot) {
    const gas = Number(asInt('u64', slot))
    if (gas === 0 || run.gasLimit + gas > LIMITS.gas) return bool(false)
    // A failed execution must still pay, so the balance from before it has to cover the gas too.
    const { self } = run
    const before = run.balanceBefore(self)
    if (before === undefined) throw refused('No native balance found for contract')
    run.added ??= new Map()
    const total = (run.added.get(self) ?? 0) + gas
    if (before < total || !run.affords(XEL, BigInt(gas))) return bool(false)
    run.credit(self, XEL, BigInt(-gas))
    run.added.set(self, total)
    run.gasLimit += gas
    return bool(true)
  },

  'Transaction::current': ({ origin }) => (origin.transaction ? transactionValue(origin.transaction) : NULL),
  ...methodsOf<Execution>('Transaction', {
    hash: (_, transaction) => hashValue(transactionOf(transaction).id),
    nonce: (_, transaction) => int('u64', transactionOf(transaction).nonce),
    source: (_, transaction) => addressValue(transactionOf(transaction).from),
    fee: (_, transaction) => int('u64', transactionOf(transaction).fee),
    signature() {
      throw unsupported('Running Transaction.signature', "a devnet's transactions are not signed")
    },
  }),

  'Block::current': () => handle(new Handle('Block', '')),
  ...methodsOf<Execution>('Block', {
    hash: ({ setting }) => hashValue(setting.block.id),
    height: (run) => int('u64', run.height),
    timestamp: ({ setting }) => int('u64', setting.block.time),
    tips: ({ setting }) => list([hashValue(setting.block.parent?.id)]),
    version: () => int('u8', BLOCK_VERSION),
    nonce: () => int('u64', 0),
    extra_nonce: () => bytes(new Uint8Array(32)),
    miner: () => addressValue(addressFor('miner')),
    transactions: ({ setting }) => list(setting.transactions().map(transactionValue)),
    transactions_hashes: ({ setting }) => list(setting.transactions().map(({ id }) => hashValue(id))),
    transactions_count: ({ setting }) => int('u32', setting.transactions().length),
  }),

  'Random::new'(run) {
    const { height, self, setting, origin } = run
    const { random } = run.contractAt()
    if (random.get()?.height !== height) {
      const seed = new ByteWriter()
        .bytes(fromHex(self + setting.block.id))
        .u64(BigInt(height))
        .bytes(fromHex(origin.id))
      random.set({ height, value: { seed: seed.finish(), used: 0 } })
    }
    return handle(new Handle('Random', ''))
  },
  ...methodsOf<Execution>('Random', {
    ...Object.fromEntries(drawing),
    next_bool: (run) => bool(draw(run, 1) % 2n === 1n),
  }),
}
