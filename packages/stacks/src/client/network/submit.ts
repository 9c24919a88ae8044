import { TransactionError } from '@quoin/core'
import {
  type AbiType,
  confirm,
  type Options,
  octets,
  type RawReceipt,
  type SignedTransaction,
} from '@quoin/core/adapter'
import { fromHex, QuoinError, quote } from '@quoin/serialization'
import { parsePrincipal } from '@quoin/serialization/clarity/internal'
import type { Api } from './api.js'
import { offer } from './node.js'
import { findTransaction, receiptOf } from './receipt.js'
import type { Nonces, Rejection, TransactionV1 } from './replies.js'

/** A `SignedTransaction`'s payload, which callers store. */
export type StoredTransaction = {
  readonly version: 1
  readonly hex: string
  readonly origin: string
  readonly nonce: number
}

export const noncesOf = (api: Api, address: string, signal: AbortSignal | undefined): Promise<Nonces> =>
  api.get(`/extended/v3/principals/${address}/nonces`, 'next_nonce', signal)

/** The indexer hears of a transaction a moment after the node, so only this many misses in a row are looked into. */
const MISSES = 4

function unpack({ txId, payload }: SignedTransaction): StoredTransaction {
  const { version, hex, origin, nonce } = Object(payload)
  if (version === 1 && /^0x[\da-f]{64}$/.test(txId)) return { version, hex, origin: parsePrincipal(origin), nonce }
  throw new QuoinError('INVALID_TRANSACTION', 'Expected a signed Stacks transaction of format 1, as onSigned gives', {})
}

function lost(txId: string, status: string, replacedBy?: string | null): TransactionError {
  const replaced = status.includes('replace')
  return new TransactionError(
    replaced ? 'TRANSACTION_REPLACED' : 'TRANSACTION_DROPPED',
    txId,
    `was ${replaced ? 'replaced' : 'dropped'}: ${quote(status)}`,
    { status, replacedBy },
  )
}

/** A node gives the amounts of `NotEnoughFunds` as 32 hex digits. */
const readable = (_: string, value: unknown): unknown =>
  typeof value === 'string' && /^0x[\da-f]{32}$/.test(value) ? `${BigInt(value)} micro-STX` : value

export interface Submission {
  /** The type that the called function returns. */
  readonly output?: AbiType | undefined
  /** Called once the node has the transaction. */
  readonly onAccepted?: () => void
}

/** Broadcasts a transaction and follows it to its end. However often it is sent, it is these same bytes. */
export async function submit(
  api: Api,
  signed: SignedTransaction,
  options: Options,
  { output, onAccepted }: Submission = {},
): Promise<RawReceipt> {
  const { txId } = signed
  const { hex, origin, nonce } = unpack(signed)
  const bytes = fromHex(hex)
  let accepted = false
  let misses = 0

  function accept(): void {
    if (accepted) return
    accepted = true
    onAccepted?.()
    options.onSubmit?.(txId)
  }

  /** Decides about a transaction that the indexer does not list, which the node may just have refused. */
  async function explainAbsence(rejection: Rejection | undefined, signal: AbortSignal): Promise<void> {
    // The nonce (the sponsor's, if that was refused) is read first: if it was spent by then, and the transaction is
    // absent after, another one spent it.
    const { principal = origin, actual = nonce } = Object(rejection?.reason === 'BadNonce' && rejection.reason_data)
    const spent = ((await noncesOf(api, parsePrincipal(principal), signal)).last_confirmed_nonce ?? -1) >= actual
    if (await findTransaction(api, txId, signal)) return
    if (accepted) {
      // Only the v1 route remembers why a transaction left the mempool.
      const old = await api.find<TransactionV1>(`/extended/v1/tx/${txId}`, 'tx_status', signal)
      if (old?.tx_status.startsWith('dropped')) throw lost(txId, old.tx_status, old.replaced_by_tx_id)
      if (spent)
        throw new TransactionError('TRANSACTION_REPLACED', txId, `was replaced by another with the nonce ${actual}`)
    }
    if (!rejection) return
    const { reason, reason_data: data } = rejection
    // A node that has mined the transaction calls its nonce stale, and the indexer may not have caught up.
    if (reason === 'BadNonce' && !spent) return
    // The mempool takes more of an account's transactions as the earlier ones are mined.
    if (reason === 'TooMuchChaining' && options.nonce === undefined) return
    throw new TransactionError(
      'TRANSACTION_REJECTED',
      txId,
      `was refused: ${quote(reason, 400)} ${data ? JSON.stringify(data, readable) : ''}`,
      { reason, data },
    )
  }

  async function check(signal: AbortSignal): Promise<RawReceipt | undefined> {
    let rejection: Rejection | undefined
    if (!accepted || misses >= MISSES) {
      if (accepted) await explainAbsence(undefined, signal)
      misses = 0
      const { status, body } = await offer(api, { path: '/v2/transactions', content: octets(bytes), signal })
      if (status === 400) rejection = { reason: String(body), ...(typeof body === 'object' && body) }
      else accept()
    }
    const found = await findTransaction(api, txId, signal)
    if (!found) {
      misses++
      if (rejection) await explainAbsence(rejection, signal)
      return undefined
    }
    misses = 0
    accept()
    if ('block' in found) return receiptOf(api, txId, found, output, signal)
    if (found.status !== 'pending') throw lost(txId, found.status)
    return undefined
  }

  return confirm(txId, check, { ...options, pollingInterval: api.pollingInterval })
}
