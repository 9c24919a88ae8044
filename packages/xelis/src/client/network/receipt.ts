import type { BlockRef, Movement, RawEvent, RawReceipt } from '@quoin/core/adapter'
import { valueFromJson } from '@quoin/serialization/silex/internal'
import { FEES } from '../../release/limits.js'
import { type Exit, failureOf } from '../exit.js'
import { readHash, readList, readU64, unexpected } from './json.js'

type Json = Readonly<Record<string, unknown>>

/** What a daemon's logs cannot tell of a transaction. It is stored with one that has been signed. */
export type Summary = {
  readonly from: string
  /** The contract that it calls or deploys. */
  readonly contract: string | null
  readonly deploys: boolean
  readonly maxGas: number
  readonly fee: string
  /** Its deposits or transfers, as receiver, asset and amount. */
  readonly sends: readonly (readonly [string, string, string])[]
}

export function errorExit(json: unknown): Exit {
  const { code, message }: Json = Object(json)
  return { kind: 'error', code: String(code), message: String(message) }
}

function exitOf(logs: readonly Json[]): Exit {
  const { type, value } = logs.find((log) => String(log.type).startsWith('exit_')) ?? {}
  if (type === 'exit_payload') return { kind: 'payload', value: valueFromJson(Object(value).payload) }
  if (type === 'exit_error') return errorExit(Object(value).err)
  if (type === undefined) throw unexpected('an exit code among the logs')
  return { kind: 'code', code: readU64(value, 'the exit code') }
}

function movementOf({ type, value }: Json): Movement[] {
  if (!/^(transfer|transfer_contract|transfer_payload|mint|burn)$/.test(String(type))) return []
  const { contract, destination, asset, amount }: Json = Object(value)
  const owner = readHash(contract, 'contract')
  const ends =
    type === 'mint' ? { from: null, to: owner } : { from: owner, to: type === 'burn' ? null : String(destination) }
  return [{ asset: readHash(asset, 'asset'), ...ends, amount: readU64(amount, 'amount') }]
}

/** The logs of the listeners that a call set off come before its own, each run up to its `exit_code`. */
function ownLogs(logs: readonly Json[]): readonly Json[] {
  return logs.slice(logs.slice(0, -1).findLastIndex(({ type }) => type === 'exit_code') + 1)
}

/** `json` is the answer to `get_contract_logs`, or `undefined` for a transaction that ran no code. */
export function receiptOf(
  txId: string,
  block: BlockRef,
  summary: Summary,
  json: unknown,
): RawReceipt & { readonly exit: Exit } {
  const logs = json === undefined ? [] : readList(json, 'the logs')
  const own = ownLogs(logs)
  const exit: Exit = json === undefined ? { kind: 'code', code: 0n } : exitOf(own)
  const failure = failureOf(exit)
  const total = (type: string): number =>
    own.reduce((sum, log) => sum + (log.type === type ? Number(readU64(Object(log.value).amount, type)) : 0), 0)
  const paid = summary.maxGas - total('refund_gas')
  const ordered = [...own, ...logs.slice(0, logs.length - own.length)]
  const sent = summary.sends.map(([to, asset, amount]) => ({ asset, from: summary.from, to, amount: BigInt(amount) }))
  const eventOf = ({ value }: Json, index: number): RawEvent => {
    const { contract, event_id }: Json = Object(value)
    return {
      address: readHash(contract, 'contract'),
      payload: { id: readU64(event_id, 'event_id') },
      txId,
      block,
      index,
    }
  }
  return {
    txId,
    block,
    exit,
    failure,
    cost: { gas: paid + total('gas_injection') },
    fee: BigInt(summary.fee) + BigInt(paid + (summary.deploys ? FEES.deploy : 0)),
    events: ordered.filter(({ type }) => type === 'event').map(eventOf),
    movements: failure ? [] : [...sent, ...ordered.flatMap(movementOf)],
    address: summary.deploys && !failure ? txId : undefined,
  }
}
