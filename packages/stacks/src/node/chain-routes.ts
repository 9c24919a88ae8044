import { toHex } from '@quoin/serialization'
import { displayValue } from '@quoin/serialization/clarity/internal'
import { decodePayload, decodeTransaction } from '../client/transaction/decode.js'
import { encodeTransaction, transactionId } from '../client/transaction/encode.js'
import { NO_COST } from '../costs/index.js'
import { consensusHash } from '../ledger/block.js'
import type { StacksLedger } from '../ledger/ledger.js'
import type { Mempool } from '../ledger/mempool.js'
import { Rejection } from '../ledger/rejection.js'
import { bytesFrom, idFrom, jsonBody } from './inputs.js'
import { costJson } from './outputs.js'
import { badRequest, type Call, notFound, parsing, Refusal, type Routes } from './router.js'

export const SERVER_VERSION = 'quoin devnet'

/** What a transaction with one signature and no post-conditions takes beyond its payload. */
const ENVELOPE_SIZE = 115
/** In micro-STX a byte. Nothing competes for a devnet's blocks, so the floor is enough. */
const FEE_RATE = 1

function transactionBytes(call: Call): Uint8Array {
  return call.contentType === 'application/octet-stream' ? call.body : bytesFrom('tx', Object(jsonBody(call)).tx)
}

/** A node's routes for its tip, for fees and for broadcasting. */
export function chainRoutes({ chain }: StacksLedger, mempool: Mempool): Routes {
  const { blocks } = chain
  const tenureStart = (tenureHeight: number) => blocks.at(blocks.tenureStart(Math.max(0, tenureHeight)) ?? 0)

  return {
    'GET /v2/info'() {
      const { header, headerHash } = blocks.head
      const consensus = toHex(consensusHash(header.burnHeight))
      return {
        peer_version: chain.mainnet ? 0x1800_0000 : 0xfaca_de00,
        server_version: SERVER_VERSION,
        network_id: chain.chainId,
        // The magic numbers of Bitcoin's mainnet and regtest.
        parent_network_id: chain.mainnet ? 0xd9b4_bef9 : 0xdab5_bffa,
        pox_consensus: consensus,
        burn_block_height: header.burnHeight,
        stable_pox_consensus: consensus,
        stable_burn_block_height: header.burnHeight,
        stacks_tip_height: header.height,
        stacks_tip: toHex(headerHash),
        stacks_tip_consensus_hash: consensus,
        genesis_chainstate_hash: toHex(blocks.at(0).headerHash),
        tenure_height: header.tenureHeight,
        is_fully_synced: true,
        unanchored_tip: null,
        unanchored_seq: null,
        exit_at_block_height: null,
      }
    },

    'GET /v3/tenures/info'() {
      const { header, indexHash } = blocks.head
      const [current, parent] = [tenureStart(header.tenureHeight), tenureStart(header.tenureHeight - 1)]
      return {
        consensus_hash: toHex(consensusHash(current.header.burnHeight)),
        tenure_start_block_id: toHex(current.indexHash),
        parent_consensus_hash: toHex(consensusHash(parent.header.burnHeight)),
        parent_tenure_start_block_id: toHex(parent.indexHash),
        tip_block_id: toHex(indexHash),
        tip_height: header.height,
      }
    },

    'GET /v2/fees/transfer': () => FEE_RATE,

    'POST /v2/fees/transaction'(call) {
      const body = Object(jsonBody(call))
      const payload = bytesFrom('transaction_payload', body.transaction_payload)
      parsing('transaction_payload', () => decodePayload(payload))
      const given = body.estimated_len ?? 0
      if (!Number.isSafeInteger(given) || given < 0) throw badRequest('estimated_len must be a length in bytes')
      const size = Math.max(given, payload.length + ENVELOPE_SIZE)
      const estimation = { fee_rate: FEE_RATE, fee: size * FEE_RATE }
      return {
        estimated_cost: costJson(NO_COST),
        estimated_cost_scalar: size,
        cost_scalar_change_by_byte: 1,
        estimations: [estimation, estimation, estimation],
      }
    },

    'POST /v2/transactions'(call) {
      const bytes = transactionBytes(call)
      const transaction = parsing('the transaction', () => decodeTransaction(bytes))
      const txId = transactionId(transaction)
      try {
        // A node's mempool still holds what has been mined, and takes it again without complaint.
        if (!blocks.receipt(txId)) mempool.submit(transaction)
        return txId.slice(2)
      } catch (error) {
        if (!(error instanceof Rejection)) throw error
        const { reason, data } = error.details
        throw new Refusal(400, error.message, {
          error: 'transaction rejected',
          reason,
          reason_data: data,
          txid: txId.slice(2),
        })
      }
    },

    'GET /v3/transaction/*'({ params }) {
      const receipt = blocks.receipt(idFrom(params[0]))
      if (!receipt?.block) throw notFound('Transaction not found')
      const { block, transaction, result } = receipt
      return {
        index_block_hash: toHex(block.indexHash),
        tx: toHex(encodeTransaction(transaction)),
        result: displayValue(result),
        block_height: block.height,
        is_canonical: true,
      }
    },
  }
}
