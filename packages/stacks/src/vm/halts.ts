import { Halt } from '@quoin/core/engine'
import {
  ClarityError,
  type ClarityErrorCode,
  type ClarityType,
  type ClarityValue,
  formatType,
  formatValue,
} from '@quoin/serialization/clarity/internal'
import { BudgetError } from '../costs/index.js'

/** Carries the value of `asserts!`, `try!` or `unwrap!` out to the enclosing function. */
export class EarlyReturn {
  readonly value: ClarityValue

  constructor(value: ClarityValue) {
    this.value = value
  }
}

/** Stops the transaction. `reason` is the chain's name for the error. */
export function halt(reason: string, message: string): never {
  throw new Halt(reason, message)
}

/** Stops at what analysis should have refused. */
export function unreachable(message: string): never {
  return halt('Unreachable', message)
}

const SHOWN_LENGTH = 200

/** A value for a message, cut short. */
export function show(value: ClarityValue): string {
  const text = formatValue(value)
  return text.length > SHOWN_LENGTH ? `${text.slice(0, SHOWN_LENGTH)}…` : text
}

export function wrongType(expected: ClarityType | string, found: ClarityValue): never {
  const wanted = typeof expected === 'string' ? expected : formatType(expected)
  return halt('TypeValueError', `expected ${wanted}, found ${show(found)}`)
}

export function wrongCount(name: string, expected: number | string, found: number): never {
  return halt('IncorrectArgumentCount', `${name} takes ${expected} argument(s), and was given ${found}`)
}

export function nameAlreadyUsed(name: string): never {
  return halt('NameAlreadyUsed', `the name ${name} is already in use`)
}

const REASONS: { readonly [Code in ClarityErrorCode]?: string } = {
  VALUE_TOO_LARGE: 'ValueTooLarge',
  VALUE_OUT_OF_BOUNDS: 'ValueOutOfBounds',
  TYPE_TOO_DEEP: 'TypeSignatureTooDeep',
  TYPE_MISMATCH: 'TypeError',
  LIST_MISMATCH: 'ListTypesMustMatch',
  UNDETERMINED_TYPE: 'CouldNotDetermineType',
  DUPLICATE_FIELD: 'NameAlreadyUsed',
}

/** What the meter and the value constructors throw, as the halt that it is on chain. Anything else is unchanged. */
export function asHalt(thrown: unknown): unknown {
  if (thrown instanceof BudgetError) return new Halt(thrown.details.reason, thrown.message)
  return thrown instanceof ClarityError ? new Halt(REASONS[thrown.code] ?? 'Unreachable', thrown.message) : thrown
}

const REJECTIONS: readonly string[] = [
  'CostBalanceExceeded',
  'Internal',
  'PoxStxAssetMapOverwrite',
  'RestrictAssetsMemoryExceeded',
  'Unreachable',
]

/** Whether no block may hold a transaction that halts this way. Others are mined as failures, and pay their fee. */
export function isRejection({ reason }: Halt): boolean {
  return REJECTIONS.includes(reason)
}
