import type { Failure, RawReceipt } from '@quoin/core/adapter'
import type { ReceiptFields } from './chain-types.js'

/** A node refuses a transaction whose script fails, so such a failure costs nothing and leaves no transaction. */
export function unsentReceipt(failure: Failure, gas = 0, debug: readonly string[] = []): RawReceipt & ReceiptFields {
  const transaction = { txId: '', unsignedTx: '', signature: undefined, gasAmount: 0, gasPrice: 0n, fee: 0n }
  return {
    ...transaction,
    block: undefined,
    failure,
    cost: { gas },
    debug,
    events: [],
    movements: [],
    created: [],
    destroyed: [],
  }
}
