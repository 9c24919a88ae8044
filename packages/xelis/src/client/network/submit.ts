import { TransactionError } from '@quoin/core'
import { confirm, type Options, type SignedTransaction } from '@quoin/core/adapter'
import { QuoinError, unsupported } from '@quoin/serialization'
import { readHash, readU64 } from './json.js'
import type { XelisProvider } from './provider.js'
import { receiptOf, type Summary } from './receipt.js'
import { find, type Rpc } from './rpc.js'

/** A `SignedTransaction`'s payload. */
export type Broadcast = Summary & { readonly format: 1; readonly hex: string }

async function broadcast(rpc: Rpc, txId: string, hex: string, { signal }: Options): Promise<void> {
  try {
    await rpc('submit_transaction', { data: hex }, signal)
  } catch (error) {
    if (!(error instanceof QuoinError) || error.code !== 'RPC_ERROR') throw error
    // A daemon also refuses a transaction that it has already.
    if ((await find(rpc, 'get_transaction', { hash: txId }, signal)).hash === txId) return
    throw new TransactionError(
      'TRANSACTION_REJECTED',
      txId,
      `was rejected: ${error.message}`,
      Object(error.details),
      error,
    )
  }
}

/** Broadcasts a transaction, unless the daemon has it, and waits for it to be executed. */
export async function submit(
  { rpc, pollingInterval }: XelisProvider,
  { txId, payload }: SignedTransaction,
  options: Options,
): Promise<ReturnType<typeof receiptOf>> {
  // This package's signers wrote it.
  const sent = payload as Broadcast | null
  if (sent?.format !== 1) throw unsupported('The format of this signed transaction')
  await broadcast(rpc, txId, sent.hex, options)
  options.onSubmit?.(txId)
  const check = async (signal: AbortSignal) => {
    const { block_hash, block_topoheight } = await find(rpc, 'get_transaction_executor', { hash: txId }, signal)
    if (block_hash === undefined) return undefined
    const block = {
      id: readHash(block_hash, 'block_hash'),
      height: Number(readU64(block_topoheight, 'block_topoheight')),
    }
    const logs =
      sent.maxGas > 0 || (sent.contract && !sent.deploys)
        ? await rpc('get_contract_logs', { caller: txId }, signal)
        : undefined
    return receiptOf(txId, block, sent, logs)
  }
  return confirm(txId, check, { ...options, pollingInterval })
}
