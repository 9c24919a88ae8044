import { printable, QuoinError } from '@quoin/serialization'
import type { EventSource } from '../abi/model.js'
import { formatValue } from '../abi/values.js'
import type { Dialect, EventSources, Failure } from './provider.js'
import type { Explanation, StackFrame } from './trace.js'
import type { BaseReceipt } from './types.js'

const CODES = { revert: 'CONTRACT_REVERTED', halt: 'CONTRACT_HALTED', guard: 'NOT_ALLOWED' } as const

/** A call that the contract refused, the chain stopped, or a guard caught. */
export class ContractError extends QuoinError<(typeof CODES)[Failure['kind']], Failure> {
  override name = 'ContractError'
  /** The error's name in the source (`ERR-NOT-OWNER`), the built-in that gave it (`stx-transfer?`), or a halt's (`DivisionByZero`). */
  readonly errorName: string | undefined
  /** The contract's error value: `1n` for `(err u1)`. */
  readonly value: unknown
  /** Innermost call first. Empty on a real network. */
  readonly callStack: readonly StackFrame[]
  /** Absent for a read. */
  declare readonly receipt: BaseReceipt | undefined

  /** @internal */
  constructor(problem: string, failure: Failure, errorName?: string, explanation?: Explanation) {
    const detail = explanation?.text ? `\n\n${explanation.text}` : ''
    super(CODES[failure.kind], printable(problem + detail), failure)
    this.errorName = errorName
    this.value = failure.kind === 'revert' ? failure.error : undefined
    this.callStack = explanation?.callStack ?? []
  }
}

/** What was called, with what it takes to make sense of the answer. */
export interface Subject {
  readonly place: string
  readonly address: string | undefined
  readonly abi: EventSource | undefined
  readonly callees: EventSources
}

/** The error for a revert or a halt. Only a write meets a guard, so `settle` has the words for that. */
export function toContractError(
  subject: Subject,
  dialect: Dialect,
  failure: Failure,
  explain?: () => Explanation,
): ContractError {
  const explanation = explain?.()
  if (failure.kind !== 'revert') {
    const name = failure.kind === 'halt' ? failure.reason : undefined
    return new ContractError(`${subject.place} was stopped: ${failure.message}`, failure, name, explanation)
  }
  const name = explanation?.errorName ?? dialect.nameRevert?.(subject, failure)
  const value = formatValue(failure.error)
  // Where errors are messages, the name is the value.
  const shown = name && name !== failure.error ? `${name} (${value})` : name || value
  return new ContractError(`${subject.place} failed with ${shown}`, failure, name, explanation)
}
