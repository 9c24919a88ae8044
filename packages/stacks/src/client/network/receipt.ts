import type { AbiType, BlockRef, Failure, RawEvent, RawReceipt } from '@quoin/core/adapter'
import { fromHex } from '@quoin/serialization'
import { decodeValue } from '@quoin/serialization/clarity/internal'
import type { ReceiptFields, StacksMovement } from '../chain-types.js'
import { clientMovement, describeClarity, matchClarity } from '../convert.js'
import { STX } from '../dialect.js'
import { fromWire } from '../wire.js'
import { type Api, haltOf } from './api.js'
import { allPages } from './pages.js'
import type { AssetEvent, ContractLog, MinedTransaction, TransactionEvent, WaitingTransaction } from './replies.js'

/** `undefined` for one that the indexer does not know, has dropped, or has only in an orphaned block. */
export function findTransaction(
  api: Api,
  txId: string,
  signal: AbortSignal,
): Promise<MinedTransaction | WaitingTransaction | undefined> {
  return api.find(`/extended/v3/transactions/${txId}?include=result`, 'status', signal)
}

export const blockOf = ({ block }: MinedTransaction): BlockRef => ({ id: block.index_hash, height: block.height })

export function eventOf(
  { contract_id: address, value }: ContractLog,
  txId: string,
  block: BlockRef,
  index: number,
): RawEvent {
  return { address, payload: value.hex, txId, block, index, codeId: address.split('.')[1] }
}

function movementOf({
  asset_identifier: asset = STX,
  sender,
  recipient,
  amount = '1',
  value,
}: AssetEvent): StacksMovement {
  const token = value && decodeValue(fromHex(value.hex))
  return clientMovement({ asset, from: sender ?? null, to: recipient ?? null, amount: BigInt(amount), token })
}

function failureOf({ status, vm_error: message, result }: MinedTransaction, value: unknown): Failure | undefined {
  if (status === 'success') return undefined
  // A halt is recorded as (err none) with a message, and an error value also fails post-conditions that needed a movement.
  const reverted = result.hex.startsWith('0x08') && (status === 'abort_by_post_condition' || !message)
  if (reverted && status !== 'problematic_skipped') return { kind: 'revert', error: Object(value).error }
  return status === 'abort_by_post_condition'
    ? { kind: 'guard', message: message ?? status }
    : haltOf(message ?? status)
}

/** `output` is the type that the called function returns, where that is known. */
export async function receiptOf(
  api: Api,
  txId: string,
  mined: MinedTransaction,
  output: AbiType | undefined,
  signal: AbortSignal,
): Promise<RawReceipt & ReceiptFields> {
  const events =
    mined.event_count > 0
      ? await allPages<TransactionEvent>(api, `/extended/v3/transactions/${txId}/events`, signal)
      : []
  const result = fromWire(mined.result.hex)
  // The transaction is in the chain, so a result of an unexpected type must not hide its receipt.
  const value = (output && matchClarity(output, result)) ?? describeClarity(result)
  const block = blockOf(mined)
  const cost = mined.execution_cost
  return {
    txId,
    block,
    value,
    failure: failureOf(mined, value),
    cost: {
      runtime: cost.runtime,
      readCount: cost.read_count,
      readLength: cost.read_length,
      writeCount: cost.write_count,
      writeLength: cost.write_length,
    },
    fee: BigInt(mined.fee_rate),
    events: events.flatMap((event) =>
      event.contract_log ? eventOf(event.contract_log, txId, block, event.event_index) : [],
    ),
    movements: events.flatMap((event) => event.stx_asset ?? event.ft_asset ?? event.nft_asset ?? []).map(movementOf),
    locks: events.flatMap(({ stx_lock: lock }) => (lock ? { address: lock.address, amount: BigInt(lock.amount) } : [])),
    poxActions: undefined,
    address: mined.smart_contract?.contract_id,
  }
}
