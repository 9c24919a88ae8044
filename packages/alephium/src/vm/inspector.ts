import type { Value } from '@quoin/serialization/ralph/internal'
import type { FailureCause } from './failures.js'
import type { ContractEvent, Place, Transfer } from './outcome.js'

/** Watches a run in the VM's own terms. `gasUsed` is the run's total so far. Every `enter` gets its `exit`. */
export interface Inspector {
  enter(place: Place, args: readonly Value[], gasUsed: number): void
  exit(result: { readonly returns: readonly Value[] } | { readonly failure: FailureCause }, gasUsed: number): void
  /** Before an instruction of the innermost call runs. */
  step(instruction: number, gasUsed: number): void
  /** After an `IfTrue` or `IfFalse`. */
  branch(instruction: number, condition: boolean): void
  event(event: ContractEvent): void
  transfer(transfer: Transfer): void
}
