import { TransactionError } from '@quoin/core'
import {
  type BlockRef,
  confirm,
  type Failure,
  type Options,
  octets,
  type RawReceipt,
  type SignedTransaction,
  type Transport,
} from '@quoin/core/adapter'
import { fromHex, QuoinError, unsupported } from '@quoin/serialization'
import { isRid, toId } from './addresses.js'
import { errorOf, failureOf, isNotFound, notFound } from './rest.js'
import { decodeTransaction } from './transaction.js'

function receiptOf(txId: string, block: BlockRef | undefined, failure?: Failure): RawReceipt {
  return {
    txId,
    block,
    failure,
    fee: 0n,
    movements: [],
    get cost(): never {
      throw unsupported('The cost of a transaction on a Chromia node', 'only a devnet counts steps')
    },
    get events(): never {
      throw unsupported('The events of a transaction on a Chromia node', 'it does not tell them; poll a query')
    },
  }
}

/** An operation's failure is a receipt. Any other refusal is an error. */
function refused(txId: string, reason: string): RawReceipt {
  const failure = failureOf(reason)
  if (failure) return receiptOf(txId, undefined, failure)
  throw new TransactionError('TRANSACTION_REJECTED', txId, `was refused: ${reason}`)
}

/** Broadcasts a transaction and follows it. Its RID keeps it from landing twice. */
export async function submit(
  transport: Transport,
  { txId, payload }: SignedTransaction,
  options: Options & { readonly pollingInterval: number | undefined },
): Promise<RawReceipt> {
  const { version, hex } = Object(payload)
  if (version !== 1 || typeof hex !== 'string' || !isRid(txId)) {
    throw new QuoinError(
      'INVALID_TRANSACTION',
      'Expected a signed Chromia transaction of format 1, as onSigned gives',
      {},
    )
  }
  const bytes = fromHex(hex)
  const rid = toId(decodeTransaction(bytes).blockchainRid)
  let accepted = false
  let known = false
  const check = async (signal: AbortSignal): Promise<RawReceipt | undefined> => {
    if (!known) {
      // 409 says that an earlier attempt reached the node.
      const reply = await transport({
        path: `/tx/${rid}`,
        content: octets(bytes),
        signal,
        accept: ({ status }) => [400, 404, 409].includes(status),
      })
      if (isNotFound(reply)) throw notFound(rid)
      if (reply.status === 400) return refused(txId, errorOf(reply))
      if (!accepted) options.onSubmit?.(txId)
      accepted = true
    }
    const { status, rejectReason = 'no reason given' } = Object(
      (await transport({ path: `/tx/${rid}/${txId}/status`, signal })).body,
    )
    // A node's queue is in memory, so one that has restarted is offered the transaction again.
    known = status !== 'unknown'
    if (status === 'rejected') return refused(txId, String(rejectReason))
    if (status !== 'confirmed') return undefined
    const info = await transport({ path: `/transactions/${rid}/${txId}`, accept: isNotFound, signal })
    const { blockRID, blockHeight } = Object(info.body)
    return isNotFound(info) ? undefined : receiptOf(txId, { id: String(blockRID), height: Number(blockHeight) })
  }
  return confirm(txId, check, options)
}
