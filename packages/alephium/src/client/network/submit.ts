import { type SignedTransaction, TransactionError } from '@quoin/core'
import { confirm, type Options, type RawReceipt } from '@quoin/core/adapter'
import { QuoinError, quote } from '@quoin/serialization'
import type { Api } from './api.js'
import { receiptOf, type Signed } from './receipt.js'

/** What a `SignedTransaction` holds. `funding` comes first, and brings a groupless sender's assets to the right group. */
export type Payload = {
  readonly version: 1
  readonly funding: readonly Signed[]
  readonly transaction: Signed
  /** The group in which it may emit events, if any. */
  readonly eventGroup: number | null
}

const SIGNATURE_DIGITS = 128

function payloadOf({ payload }: SignedTransaction): Payload {
  const { version, funding, transaction, eventGroup } = Object(payload)
  const isSigned = (signed: unknown): boolean =>
    ['txId', 'unsignedTx', 'signature'].every((key) => /^[\da-f]+$/.test(Object(signed)[key] ?? ''))
  const isGroup = eventGroup === null || Number.isInteger(eventGroup)
  if (version === 1 && isGroup && Array.isArray(funding) && [...funding, transaction].every(isSigned))
    return { version, funding, transaction, eventGroup }
  throw new QuoinError('INVALID_ARGUMENT', 'submit takes what `onSigned` gave, in format 1', { path: 'payload' })
}

/** The hash of its block, `true` while it waits, or `false` if the node does not know it. */
async function statusOf(api: Api, txId: string, signal: AbortSignal): Promise<string | boolean> {
  const status = await api.get(`/transactions/status?txId=${txId}`, { signal })
  const type = status.get('type').text()
  if (type === 'Conflicted')
    throw new TransactionError('TRANSACTION_REPLACED', txId, 'lost its inputs to another transaction')
  return type === 'Confirmed' ? status.get('blockHash').hex() : type !== 'TxNotFound'
}

/** Gives the node's reason if it refuses. A passkey's signature comes in several parts. */
async function post(api: Api, { unsignedTx, signature }: Signed, signal: AbortSignal): Promise<string | undefined> {
  const reply = await (signature.length === SIGNATURE_DIGITS
    ? api.ask('/transactions/submit', { body: { unsignedTx, signature }, signal })
    : api.ask('/multisig/submit', { body: { unsignedTx, signatures: signature.match(/.{1,128}/g) }, signal }))
  return typeof reply === 'string' ? reply : undefined
}

/**
 * Sends the same bytes whenever the node does not know them, until `done` says so. `known` is for a transaction that
 * the node has had before.
 */
function deliver<T>(
  api: Api,
  signed: Signed,
  known: boolean,
  options: Options,
  done: (status: string | true, signal: AbortSignal) => Promise<T | undefined>,
): Promise<T> {
  const { txId } = signed
  let wasTaken = known
  const check = async (signal: AbortSignal): Promise<T | undefined> => {
    let status = wasTaken && (await statusOf(api, txId, signal))
    if (!status) {
      const detail = await post(api, signed, signal)
      // A refusal may only mean that an earlier attempt, whose answer was lost, has been mined.
      status = detail === undefined || (await statusOf(api, txId, signal))
      if (detail !== undefined && !status) {
        if (/mempool is full|orphan pool/.test(detail)) return undefined
        const lost = /NonExistInput|double spending/.test(detail) ? 'TRANSACTION_REPLACED' : 'TRANSACTION_DROPPED'
        const problem = `${wasTaken ? 'was dropped, and then' : 'was'} refused: ${quote(detail.replace(/: [\da-f]+$/, ''), 600)}`
        throw new TransactionError(wasTaken ? lost : 'TRANSACTION_REJECTED', txId, problem, { detail })
      }
    }
    wasTaken = true
    return status === false ? undefined : done(status, signal)
  }
  return confirm(txId, check, { ...options, pollingInterval: api.pollingInterval })
}

/** Resolves once the node has the transaction, from when it builds on other outputs. */
export async function broadcast(api: Api, { funding, transaction }: Payload, options: Options): Promise<void> {
  for (const signed of funding)
    await deliver(api, signed, false, options, async (status) => status !== true || undefined)
  await deliver(api, transaction, false, options, async () => true)
}

export async function confirmed(
  api: Api,
  { transaction, eventGroup }: Payload,
  address: string | undefined,
  options: Options,
): Promise<RawReceipt> {
  const read = async (status: string | true, signal: AbortSignal) =>
    status === true ? undefined : receiptOf(api, transaction, eventGroup, status, signal)
  const receipt = await deliver(api, transaction, true, options, read)
  return Object.assign(receipt, { address: receipt.failure ? undefined : address })
}

export async function submit(api: Api, signed: SignedTransaction, options: Options): Promise<RawReceipt> {
  const payload = payloadOf(signed)
  await broadcast(api, payload, options)
  options.onSubmit?.(payload.transaction.txId)
  return confirmed(api, payload, signed.address, options)
}
