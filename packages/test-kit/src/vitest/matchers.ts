import type { NamedError } from '@quoin/core'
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
} from '../assertions/checks.js'

/** On a promise, a matcher must be awaited. */
type Done<Subject> = Subject extends PromiseLike<unknown> ? Promise<void> : undefined

export interface QuoinMatchers<Subject> {
  /** The call fails in the contract, with a member of `contract.errors` or a name if given. */
  toRevertWith(error: NamedError | string): Promise<void>
  toRevert(): Promise<void>
  /** The transaction emitted this member of `contract.events`, whose data has all that is given. */
  toEmit<Data>(event: EventMember<Data>, data?: NoInfer<Expected<Data>>): Done<Subject>
  /** Each owner gained or lost exactly this much of the asset. The fee is not counted. */
  toChangeBalances(asset: string, changes: BalanceChanges): Done<Subject>
  /** The transaction took no more of each given unit. */
  toCostAtMost(limits: Awaited<Subject> extends { readonly cost: infer Cost } ? Partial<Cost> : object): Done<Subject>
}

declare module 'vitest' {
  // biome-ignore lint/suspicious/noExplicitAny: an augmentation must repeat vitest's own type parameter
  interface Assertion<T = any> extends QuoinMatchers<T> {}
}

interface MatcherResult {
  readonly pass: boolean
  message(): string
}

function matcher<Args extends unknown[]>(check: (subject: unknown, ...args: Args) => Verdict, onRejection = false) {
  return (subject: unknown, ...args: Args): MatcherResult | Promise<MatcherResult> => {
    const judge = (settled: unknown): MatcherResult => {
      const verdict = check(settled, ...args)
      return { pass: verdict.pass, message: () => formatVerdict(verdict) }
    }
    return subject instanceof Promise ? subject.then(judge, onRejection ? judge : undefined) : judge(subject)
  }
}

export const matchers = {
  toRevert: matcher((outcome) => checkReverts(outcome), true),
  // A mistyped member of `errors` is undefined, and must not pass for "any error".
  toRevertWith: matcher((outcome, error: NamedError | string) => checkReverts(outcome, error ?? 'undefined'), true),
  toEmit: matcher(checkEmits),
  toChangeBalances: matcher(checkBalances),
  toCostAtMost: matcher(checkCost),
}
