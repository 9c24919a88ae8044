import { QuoinError, toHex } from '@quoin/serialization'
import type { UnsignedTransaction } from '../client/transaction/types.js'
import type { Halted, Inspector, Outcome } from '../vm/index.js'

// Messages in the ledger are the node's, to the letter: SDKs and users' tests match on them.

/** A script that failed, and the way to run it again under an inspector while the state is unchanged. */
export interface ScriptFailure {
  readonly halted: Halted
  readonly rerun: (inspector: Inspector) => Outcome
}

interface Details {
  /** For a rejection, the node's name for the broken rule. */
  readonly reason?: string
  readonly script?: ScriptFailure | undefined
}

type LedgerCode = 'INVALID_REQUEST' | 'CANNOT_BUILD' | 'TRANSACTION_REJECTED'

export class LedgerError extends QuoinError<LedgerCode, Details> {}

/** What a node calls a bad request. */
export function invalidRequest(message: string, script?: ScriptFailure): LedgerError {
  return new LedgerError('INVALID_REQUEST', message, { script })
}

/** No valid transaction does what was asked. */
export function cannotBuild(message: string, script?: ScriptFailure): LedgerError {
  return new LedgerError('CANNOT_BUILD', message, { script })
}

export function rejected(transaction: UnsignedTransaction, reason: string, script?: ScriptFailure): LedgerError {
  const message = `Failed in validating tx ${toHex(transaction.id)} due to ${reason}`
  return new LedgerError('TRANSACTION_REJECTED', message, { reason, script })
}

/** What `build` gives, or why it could not. Any other error passes through. */
export function attempt<T>(build: () => T): T | LedgerError {
  try {
    return build()
  } catch (error) {
    if (error instanceof LedgerError && error.code === 'CANNOT_BUILD') return error
    throw error
  }
}
