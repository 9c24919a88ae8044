import { formatType } from '@quoin/serialization/clarity/internal'
import { MEMO_LENGTH } from '../client/transaction/types.js'
import type { Block } from '../ledger/block.js'
import type { Chainstate } from '../ledger/chainstate.js'
import type { Mempool, Unconfirmed } from '../ledger/mempool.js'
import { feeOf, Receipt, type Submission } from '../ledger/receipt.js'
import { eventV1, eventV3, memoJson } from './events.js'
import { idFrom, integerFrom } from './inputs.js'
import { costJson, flatCost, haltText, isoTime, prefixed, valueJson } from './outputs.js'
import { postConditionJson } from './post-conditions.js'
import { badRequest, notFound, type Routes } from './router.js'

/** What an indexer reports for a transaction that is in no microblock. */
export const NO_MICROBLOCK = 0x7fff_ffff

const TYPES = { transfer: 'token_transfer', call: 'contract_call', deploy: 'smart_contract' }
const ANCHOR_MODES = { 'on-chain': 'on_chain_only', 'off-chain': 'off_chain_only', any: 'any' }
const HEAVY_FIELDS = ['function_args', 'source_code', 'post_conditions', 'result']

function paddedMemo(memo: Uint8Array): Uint8Array {
  const padded = new Uint8Array(MEMO_LENGTH)
  padded.set(memo)
  return padded
}

const vmError = ({ execution, violation }: Receipt) => violation ?? haltText(execution)

function payloadV1(chain: Chainstate, { transaction: { payload }, sender }: Submission): object {
  if (payload.kind === 'transfer')
    return {
      recipient_address: payload.recipient,
      amount: String(payload.amount),
      memo: prefixed(paddedMemo(payload.memo)),
    }
  if (payload.kind === 'deploy')
    return {
      clarity_version: payload.clarityVersion ?? null,
      contract_id: `${sender}.${payload.name}`,
      source_code: payload.source,
    }
  const definition = chain.program(payload.contract)?.functions.get(payload.functionName)
  const parameters =
    definition?.parameters.map(({ name, type }) => ({
      name,
      type: type.kind === 'trait' ? 'trait_reference' : formatType(type),
    })) ?? []
  return {
    contract_id: payload.contract,
    function_name: payload.functionName,
    function_signature: `(define-public (${[payload.functionName, ...parameters.map(({ name, type }) => `(${name} ${type})`)].join(' ')}))`,
    function_args: payload.args.map((argument, index) => ({
      ...valueJson(argument),
      name: '',
      type: '',
      ...parameters[index],
    })),
  }
}

function contentV1(chain: Chainstate, entry: Receipt | Unconfirmed): object {
  const { txId, transaction, sender, sponsor, status } = entry
  const type = TYPES[transaction.payload.kind]
  return {
    tx_id: txId,
    tx_status: status,
    tx_type: type,
    nonce: Number(transaction.origin.nonce),
    fee_rate: String(feeOf(transaction)),
    sender_address: sender,
    sponsored: sponsor !== undefined,
    ...(transaction.sponsor && { sponsor_address: sponsor, sponsor_nonce: Number(transaction.sponsor.nonce) }),
    anchor_mode: ANCHOR_MODES[transaction.anchorMode],
    post_condition_mode: transaction.postConditionMode,
    post_conditions: transaction.postConditions.map(postConditionJson),
    [type]: payloadV1(chain, entry),
  }
}

function outcomeV1(receipt: Receipt, block: Block, query: URLSearchParams): object {
  const { time, burnTime, burnHeight, parent = block } = block.header
  const offset = integerFrom(query, 'event_offset')
  const events = receipt.events.slice(offset, offset + integerFrom(query, 'event_limit', { most: 100, usual: 20 }))
  return {
    block_hash: prefixed(block.headerHash),
    block_height: block.height,
    block_time: time,
    block_time_iso: isoTime(time),
    burn_block_height: burnHeight,
    burn_block_time: burnTime,
    burn_block_time_iso: isoTime(burnTime),
    parent_block_hash: prefixed(parent.headerHash),
    parent_burn_block_time: parent.header.burnTime,
    parent_burn_block_time_iso: isoTime(parent.header.burnTime),
    canonical: true,
    is_unanchored: false,
    microblock_hash: '0x',
    microblock_sequence: NO_MICROBLOCK,
    microblock_canonical: true,
    tx_index: block.receipts.indexOf(receipt),
    tx_result: valueJson(receipt.result),
    vm_error: vmError(receipt),
    ...flatCost(receipt.cost),
    event_count: receipt.events.length,
    events: events.map((event, index) => eventV1(event, offset + index, receipt.txId)),
  }
}

function payloadV3({ transaction: { payload }, sender }: Submission, include: readonly string[]): object {
  switch (payload.kind) {
    case 'transfer':
      return { recipient: payload.recipient, amount: String(payload.amount), memo: memoJson(paddedMemo(payload.memo)) }
    case 'call':
      return {
        contract_id: payload.contract,
        function_name: payload.functionName,
        ...(include.includes('function_args') && { function_args: payload.args.map(valueJson) }),
      }
    case 'deploy':
      return {
        contract_id: `${sender}.${payload.name}`,
        clarity_version: payload.clarityVersion ?? null,
        ...(include.includes('source_code') && { source_code: payload.source }),
      }
  }
}

function contentV3(entry: Receipt | Unconfirmed, include: readonly string[]): object {
  const { txId, transaction, sender, sponsor, status } = entry
  const type = TYPES[transaction.payload.kind]
  return {
    tx_id: txId,
    status,
    type,
    sender: { address: sender, nonce: Number(transaction.origin.nonce) },
    sponsor: transaction.sponsor ? { address: sponsor, nonce: Number(transaction.sponsor.nonce) } : null,
    fee_rate: String(feeOf(transaction)),
    ...(include.includes('post_conditions') && { post_conditions: transaction.postConditions.map(postConditionJson) }),
    [type]: payloadV3(entry, include),
  }
}

function outcomeV3(receipt: Receipt, block: Block, include: readonly string[]): object {
  const { time, burnTime, burnHeight, parent = block } = block.header
  return {
    block: {
      height: block.height,
      hash: prefixed(block.headerHash),
      index_hash: block.id,
      time,
      tx_index: block.receipts.indexOf(receipt),
    },
    parent_block: { hash: prefixed(parent.headerHash), index_hash: parent.id },
    bitcoin_block: { height: burnHeight, time: burnTime },
    event_count: receipt.events.length,
    execution_cost: costJson(receipt.cost),
    vm_error: vmError(receipt),
    ...(include.includes('result') && { result: valueJson(receipt.result) }),
  }
}

/** The indexer's routes for one transaction. */
export function transactionRoutes(chain: Chainstate, mempool: Mempool): Routes {
  function find(id: string | undefined): Receipt | Unconfirmed {
    const txId = idFrom(id)
    const entry = chain.blocks.receipt(txId) ?? mempool.get(txId)
    if (!entry) throw notFound('Transaction not found')
    return entry
  }

  return {
    'GET /extended/v1/tx/*'({ params, query }) {
      const entry = find(params[0])
      if (entry instanceof Receipt)
        return { ...contentV1(chain, entry), ...(entry.block && outcomeV1(entry, entry.block, query)) }
      // The devnet's clock is its newest block's.
      const { time } = chain.blocks.head.header
      return {
        ...contentV1(chain, entry),
        replaced_by_tx_id: entry.replacedBy ?? null,
        receipt_time: time,
        receipt_time_iso: isoTime(time),
      }
    },

    'GET /extended/v3/transactions/*'({ params, query }) {
      const include = query.getAll('include').flatMap((fields) => fields.split(','))
      if (!include.every((field) => HEAVY_FIELDS.includes(field)))
        throw badRequest(`include takes ${HEAVY_FIELDS.join(', ')}`)
      const entry = find(params[0])
      if (entry instanceof Receipt)
        return { ...contentV3(entry, include), ...(entry.block && outcomeV3(entry, entry.block, include)) }
      // This route of the indexer's leaves out what has been pruned from the mempool.
      if (entry.status !== 'pending') throw notFound('Transaction not found')
      const { time, height } = chain.blocks.head.header
      return { ...contentV3(entry, include), replaced_by_tx_id: null, receipt_time: time, receipt_block_height: height }
    },

    'GET /extended/v3/transactions/*/events'({ params, query }) {
      const events = chain.blocks.receipt(idFrom(params[0]))?.events
      if (!events) throw badRequest('Transaction not found')
      const [first, limit] = [
        integerFrom(query, 'cursor'),
        integerFrom(query, 'limit', { least: 1, most: 100, usual: 20 }),
      ]
      const cursorAt = (index: number) => (index < events.length ? String(index) : null)
      return {
        total: events.length,
        limit,
        cursor: {
          current: cursorAt(first),
          next: cursorAt(first + limit),
          previous: first > 0 ? cursorAt(Math.max(0, first - limit)) : null,
        },
        results: events.slice(first, first + limit).map((event, index) => eventV3(event, first + index)),
      }
    },
  }
}
