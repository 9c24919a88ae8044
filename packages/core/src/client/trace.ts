import type { Movement } from './movement.js'
import type { Cost, Failure } from './provider.js'

export interface Location {
  readonly file: string
  readonly line: number
  readonly column: number
}

/** One call of a failed execution, with the place that it had reached. */
export interface StackFrame extends Partial<Location> {
  readonly contract: string
  readonly function: string
}

/** A call and all that happened in it. Only a devnet has traces. */
export interface Trace {
  readonly contract: string
  readonly address: string | undefined
  readonly function: string
  readonly args: Readonly<Record<string, unknown>>
  readonly value: unknown
  readonly failure?: Failure
  /** Where it failed. */
  readonly location?: Location
  /** Includes the calls that it made. */
  readonly cost: Cost
  /** In the order in which they happened. */
  readonly steps: readonly TraceStep[]
}

export type TraceStep =
  | { readonly kind: 'call'; readonly call: Trace }
  | { readonly kind: 'movement'; readonly movement: Movement }
  | { readonly kind: 'event'; readonly name: string | null; readonly data: unknown }
  | { readonly kind: 'debug'; readonly text: string }

/** What a devnet can tell about a failure. */
export interface Explanation {
  /** Innermost call first. */
  readonly callStack: readonly StackFrame[]
  /** The call tree and the failing line, for people. */
  readonly text: string
  /** The ABI of the contract in which it began names the error. */
  readonly errorName?: string
}
