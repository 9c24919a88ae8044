import type { Version } from '@quoin/core/engine'
import { unsupported } from '@quoin/serialization'

/** For how many executions a trace can still be asked for. */
export const KEPT_EXECUTIONS = 10_000

/**
 * The states before the newest executions. A version keeps alive every change made since, so a receipt that held its
 * own, as a deployed contract's does for a whole test, would keep the undo records of all later transactions.
 */
export class RecentVersions {
  readonly #ring: Version[] = []
  #count = 0

  /** Gives the number by which `get` finds the version. */
  keep(version: Version): number {
    this.#ring[this.#count % KEPT_EXECUTIONS] = version
    return this.#count++
  }

  get(number: number): Version {
    const version = this.#count - number <= KEPT_EXECUTIONS && this.#ring[number % KEPT_EXECUTIONS]
    if (version) return version
    throw unsupported(`A trace from before the newest ${KEPT_EXECUTIONS} executions`, "read the receipt's trace sooner")
  }
}
