import type { LockupScript, Script, Value } from '@quoin/serialization/ralph/internal'
import type { Code } from './code.js'
import type { FailureCause } from './failures.js'
import type { ContractState, Output } from './world.js'

export { CONTRACT_CREATED, CONTRACT_DESTROYED, DEBUG_MESSAGE, systemEmitter } from '../client/events.js'

export interface ContractEvent {
  /** The emitter. Creation and destruction are emitted under `systemEmitter`. */
  readonly contractId: string
  readonly index: number
  readonly fields: readonly Value[]
  /** The code that emitted it, unless the chain did. */
  readonly code?: Code | undefined
}

/** One movement of one asset. Approving moves nothing. */
export interface Transfer {
  /** `ALPH_ID` for ALPH. */
  readonly token: string
  /** `null` where a token is issued. */
  readonly from: LockupScript | null
  /** `null` where a token is burnt. */
  readonly to: LockupScript | null
  readonly amount: bigint
}

/** An instruction of an open call. */
export interface Place {
  readonly code: Code | Script
  /** Absent in a script. */
  readonly contractId: string | undefined
  readonly method: number
  readonly instruction: number
}

export interface Failure extends FailureCause {
  /** The open calls, innermost first. Empty for what fails once the last call has returned. */
  readonly stack: readonly Place[]
  /** The dust with which a unit test gave up looking for enough. */
  readonly dustTried?: bigint
}

export interface Success {
  readonly ok: true
  readonly returns: readonly Value[]
  /** What each call of a contract returned to the entry method. The chain itself keeps none of it. */
  readonly callResults: readonly (readonly Value[])[]
  readonly gasUsed: number
  /** In the order of emission, Debug messages included. */
  readonly events: readonly ContractEvent[]
  /** In order, dust and deposits included. Neither the fee nor the fixed outputs are among them. */
  readonly transfers: readonly Transfer[]
  /** The contracts whose outputs were spent, as they stood then. */
  readonly contractInputs: readonly ContractState[]
  readonly generatedOutputs: readonly Output[]
  /** What to write to the world: each changed or created contract, and `undefined` for a destroyed one. */
  readonly changes: ReadonlyMap<string, ContractState | undefined>
  /** The dust and deposits that were taken from the caller without being approved. */
  readonly autoFunded: bigint
  /** How many of the transaction's signatures were not taken. */
  readonly signaturesLeft: number
}

export interface Halted {
  readonly ok: false
  readonly failure: Failure
  readonly gasUsed: number
  /** Emitted before the failure. The chain keeps none, but Debug messages are worth showing. */
  readonly events: readonly ContractEvent[]
}

export type Outcome = Success | Halted
