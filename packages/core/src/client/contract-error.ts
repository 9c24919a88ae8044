import { printable, QuoinError } from '@quoin/serialization'
import type { AbiError, EventSource } from '../abi/model.js'
import { formatValue, sameValue, valueFromJson } from '../abi/values.js'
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
  constructor(place: string, failure: Failure, errorName?: string, explanation?: Explanation, receipt?: BaseReceipt) {
    const detail = explanation?.text ? `\n\n${explanation.text}` : ''
    super(CODES[failure.kind], printable(`${place} ${describe(failure, errorName)}${detail}`), failure)
    this.errorName = errorName
    this.value = failure.kind === 'revert' ? failure.error : undefined
    this.callStack = explanation?.callStack ?? []
    // Not enumerable, so that a test runner that prints the error does not bury the message.
    Object.defineProperty(this, 'receipt', { value: receipt })
  }
}

function describe(failure: Failure, errorName: string | undefined): string {
  if (failure.kind === 'halt') return `was stopped: ${failure.message}`
  if (failure.kind === 'revert') {
    return `failed with ${errorName ? `${errorName} (${formatValue(failure.error)})` : formatValue(failure.error)}`
  }
  const fix = failure.allowSource ? `\nThis would have passed: { allow: ${failure.allowSource} }` : ''
  return `moved assets that were not allowed: ${failure.message}${fix}`
}

/** The errors of a contract that have this value. */
export function errorsWithValue(source: EventSource | undefined, value: unknown): AbiError[] {
  return (source?.errors ?? []).filter((error) => sameValue(valueFromJson(error.type, error.value), value))
}

/** What was called, with what it takes to make sense of the answer. */
export interface Subject {
  readonly place: string
  readonly address: string | undefined
  readonly abi: EventSource | undefined
  readonly callees: EventSources
}

/** The ABI for an event or an error from some contract along the way. */
export function sourceOf(subject: Subject, from: { address?: string; codeId?: string }): EventSource | undefined {
  if (from.address === subject.address) return subject.abi
  const { codeId } = from
  return codeId === undefined ? undefined : [subject.abi, ...subject.callees()].find((abi) => abi?.codeId === codeId)
}

/** The name in the source of the value that a contract reverted with. */
export function nameRevert(subject: Subject, failure: Extract<Failure, { kind: 'revert' }>): string | undefined {
  const source = failure.address === undefined ? subject.abi : sourceOf(subject, failure)
  const [only, other] = errorsWithValue(source, failure.error)
  // No name is better than a guess between two.
  return other ? undefined : only?.name
}

export function toContractError(
  subject: Subject,
  dialect: Dialect,
  failure: Failure,
  explain?: () => Explanation,
  receipt?: BaseReceipt,
): ContractError {
  const explanation = explain?.()
  let name = failure.kind === 'halt' ? failure.reason : explanation?.errorName
  if (failure.kind === 'revert') name ??= dialect.nameRevert?.(subject, failure)
  return new ContractError(subject.place, failure, name, explanation, receipt)
}
