import { type ContractError, type NamedError, QuoinError } from '@quoin/core'
import type { BaseReceipt } from '@quoin/core/adapter'
import {
  type BalanceChanges,
  checkBalances,
  checkCost,
  checkEmits,
  checkReverts,
  type EventMember,
  type Expected,
  formatVerdict,
  type Verdict,
} from './checks.js'

function enforce(verdict: Verdict): void {
  if (!verdict.pass) throw new QuoinError('ASSERTION_FAILED', formatVerdict(verdict), verdict)
}

/** Asserts that a call fails in the contract, with a member of `contract.errors` or a name if given. */
export async function assertReverts(
  call: Promise<unknown>,
  ...named: [error?: NamedError | string]
): Promise<ContractError> {
  const outcome = await Promise.resolve(call).catch((thrown: unknown) => thrown)
  // A mistyped member of `errors` is undefined, and must not pass for "any error".
  enforce(checkReverts(outcome, named.length > 0 ? (named[0] ?? 'undefined') : undefined))
  // The check passes for nothing else.
  return outcome as ContractError
}

/** Asserts that a transaction emitted an event, whose data has all that is given. */
export function assertEmits<Data>(
  receipt: BaseReceipt,
  event: EventMember<Data>,
  data?: NoInfer<Expected<Data>>,
): void {
  enforce(checkEmits(receipt, event, data))
}

/** Asserts what each owner gained or lost of an asset. The fee is not counted. */
export function assertBalanceChanges(receipt: BaseReceipt, asset: string, changes: BalanceChanges): void {
  enforce(checkBalances(receipt, asset, changes))
}

/** Asserts that a transaction took no more of each given unit. */
export function assertCostAtMost<Cost extends object>(
  receipt: BaseReceipt<unknown, unknown, Cost>,
  limits: NoInfer<Partial<Cost>>,
): void {
  enforce(checkCost(receipt, limits))
}
