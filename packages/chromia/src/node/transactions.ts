import { secp256k1 } from '@noble/curves/secp256k1.js'
import { equalBytes, fromHex } from '@quoin/serialization'
import { toId } from '../client/addresses.js'
import { decodeTransaction, encodeTransaction, type Transaction, transactionRid } from '../client/transaction.js'
import { refuse } from '../ledger/admission.js'
import type { Blockchain } from '../ledger/blockchain.js'
import type { Included } from '../ledger/network.js'
import { describe } from './queries.js'
import { blockchainAt, type Exchange, jsonOf, type Routes, reject, ridIn } from './route.js'

/** A node remembers only so many rejections. */
const MAX_REJECTIONS = 10_000
/** Halts that a node finds before it queues a transaction. */
const REFUSED_AT_ONCE = ['UnknownOperation', 'InvalidArgument']

/** Checks a transaction's encoding, blockchain and signatures, and gives its RID. */
function verify(blockchain: Blockchain, transaction: Transaction, bytes: Uint8Array): string {
  if (!equalBytes(encodeTransaction(transaction), bytes)) refuse('is not in its canonical encoding')
  if (toId(transaction.blockchainRid) !== blockchain.rid)
    refuse(`is for the blockchain ${toId(transaction.blockchainRid)}`)
  const rid = transactionRid(transaction, blockchain.settings.merkleVersion)
  for (const [index, signer] of transaction.signers.entries()) {
    const signature = transaction.signatures[index]
    const valid =
      signature?.length === 64 &&
      secp256k1.utils.isValidPublicKey(signer) &&
      secp256k1.verify(signature, rid, signer, { prehash: false, lowS: false })
    if (!valid) refuse(`has no valid signature by ${toId(signer)}`)
  }
  return toId(rid)
}

function post(exchange: Exchange, chain: string): object {
  const { network, rejections } = exchange
  const blockchain = blockchainAt(exchange, chain)
  const bytes = exchange.isJson ? fromHex(String(jsonOf(exchange).tx)) : exchange.body
  const transaction = decodeTransaction(bytes)
  const rid = verify(blockchain, transaction, bytes)
  if (network.included(rid)) reject(409, 'Transaction already in database')
  const execution = network.transact(blockchain, transaction)
  if (execution.status === 'success') {
    network.mine()
    return {}
  }
  const reason =
    execution.operation === undefined
      ? execution.halt.message
      : describe(`Operation '${execution.operation}'`, execution.halt)
  if (REFUSED_AT_ONCE.includes(execution.halt.reason)) reject(400, reason)
  const [oldest = ''] = rejections.keys()
  if (rejections.size >= MAX_REJECTIONS) rejections.delete(oldest)
  rejections.set(rid, reason)
  return {}
}

function lookUp(exchange: Exchange, chain: string, rid: string): Included | undefined {
  const blockchain = blockchainAt(exchange, chain)
  const included = exchange.network.included(ridIn(rid))
  return included?.blockchain === blockchain.rid && included.rid !== blockchain.rid ? included : undefined
}

const confirmed = (exchange: Exchange, chain: string, rid: string): Included =>
  lookUp(exchange, chain, rid) ?? reject(404, `Can't find tx with hash ${rid}`)

export const TRANSACTION_ROUTES: Routes = {
  'POST /tx/*': post,
  'GET /tx/*/*': (exchange, chain, rid) => ({ tx: toId(confirmed(exchange, chain, rid).bytes) }),
  'GET /tx/*/*/status'(exchange, chain, rid) {
    const included = lookUp(exchange, chain, rid)
    if (included) return { status: included.block.height > exchange.network.head.height ? 'waiting' : 'confirmed' }
    const rejectReason = exchange.rejections.get(ridIn(rid))
    return rejectReason === undefined ? { status: 'unknown' } : { status: 'rejected', rejectReason }
  },
  // No one signs a devnet's blocks, so they have no header or witness.
  'GET /transactions/*/*'(exchange, chain, id) {
    const { block, rid, hash, bytes } = confirmed(exchange, chain, id)
    const place = { blockRID: block.id, blockHeight: block.height, timestamp: block.time, blockHeader: '', witness: '' }
    return { ...place, txRID: rid, txHash: toId(hash), txData: toId(bytes) }
  },
}
