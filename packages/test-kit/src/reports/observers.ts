import type { Ledger, Listener } from '@quoin/core/engine'

/** Something that watches the executions of the devnets that it is given to. */
export interface Observer {
  readonly listener: Listener
}

/** These watch every devnet that starts in this process: the test runner's plugin adds them. */
export const globalObservers: Observer[] = []

export function observe(ledger: Pick<Ledger, 'tracer'>, own: readonly Observer[] = []): void {
  for (const { listener } of [...globalObservers, ...own]) ledger.tracer.listen(listener)
}

/** Random calls count for coverage but not for costs, which would then differ from run to run. */
export const fuzzing = { runs: 0 }
