import { QuoinError } from '@quoin/serialization'
import type { CommonWriteOptions } from '../client/provider.js'
import { checkCounts, linkedController, sleep } from './waiting.js'

type Code = 'TRANSACTION_REJECTED' | 'TRANSACTION_DROPPED' | 'TRANSACTION_REPLACED' | 'TRANSACTION_TIMEOUT' | 'ABORTED'

/** A signed transaction that was not confirmed. After a time-out or an abort it may still be. */
export class TransactionError extends QuoinError<Code, { readonly txId: string; readonly [detail: string]: unknown }> {
  override name = 'TransactionError'
  readonly txId: string

  /** @internal */
  constructor(code: Code, txId: string, problem: string, details?: object, cause?: unknown) {
    super(code, `Transaction ${txId} ${problem}`, { ...details, txId }, { cause })
    this.txId = txId
  }
}

/**
 * Polls until `check` gives a result, for ten minutes by default. Failures of the network do not end the wait, and
 * whatever else ends it names the transaction.
 */
export async function confirm<T>(
  txId: string,
  check: (signal: AbortSignal) => Promise<T | undefined>,
  options: Pick<CommonWriteOptions, 'signal' | 'timeout'> & { readonly pollingInterval?: number | undefined },
): Promise<T> {
  checkCounts(options, { timeout: 1 })
  const { timeout = 600_000, pollingInterval } = options
  const controller = linkedController(options.signal)
  const { signal } = controller
  sleep(timeout, signal).then(
    () => controller.abort(),
    () => {},
  )
  let cause: unknown
  try {
    for (let delay = 10; ; delay = Math.min(delay * 2, 4000)) {
      try {
        const result = await check(signal)
        if (result !== undefined) return result
      } catch (error) {
        if (!(error instanceof QuoinError) || error.code !== 'NETWORK_ERROR') throw error
        cause = error
      }
      await sleep(pollingInterval ?? delay, signal)
    }
  } catch (error) {
    if (error instanceof TransactionError) throw error
    if (options.signal?.aborted) throw new TransactionError('ABORTED', txId, 'may still confirm', {}, error)
    if (signal.aborted) {
      const problem = `was not confirmed in ${timeout} ms, and may still be`
      throw new TransactionError('TRANSACTION_TIMEOUT', txId, problem, { timeout }, cause)
    }
    if (!(error instanceof QuoinError)) throw error
    throw new QuoinError(
      error.code,
      `Transaction ${txId}: ${error.message}`,
      { ...error.details, txId },
      { cause: error },
    )
  } finally {
    controller.abort()
  }
}
