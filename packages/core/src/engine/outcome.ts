import type { Span } from './source.js'

/**
 * Unwinds a VM when the chain stops an execution. It is no `Error`: it never leaves the VM, where it becomes an
 * `Outcome`, and capturing a stack would cost more than most executions.
 */
export class Halt {
  /** The chain's own name for the failure, such as `ArithmeticOverflow` or `OutOfGas`. */
  readonly reason: string
  readonly message: string
  span: Span | undefined

  constructor(reason: string, message: string, span?: Span) {
    this.reason = reason
    this.message = message
    this.span = span
  }
}

export type Outcome<Value, Cost> =
  | { readonly status: 'success'; readonly value: Value; readonly cost: Cost }
  | { readonly status: 'revert'; readonly value: Value; readonly cost: Cost }
  | { readonly status: 'halt'; readonly halt: Halt; readonly cost: Cost }

/** A budget in one unit. */
export class Meter {
  used = 0
  readonly limit: number
  readonly #exhausted: () => Halt

  constructor(limit: number, exhausted: () => Halt) {
    this.limit = limit
    this.#exhausted = exhausted
  }

  get remaining(): number {
    return this.limit - this.used
  }

  charge(amount: number): void {
    if (amount > this.limit - this.used) throw this.#exhausted()
    this.used += amount
  }
}
