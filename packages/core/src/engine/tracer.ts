import type { Movement } from '../client/movement.js'
import type { Cost, Failure, RawEvent } from '../client/provider.js'
import type { Span } from './source.js'

/** Everything in a contract that can run, for coverage. The same contract gives the same object, and the same spans. */
export interface Outline {
  readonly functions: readonly { readonly name: string; readonly span: Span }[]
  /** Every span that `step` can report. Each counts for the line on which it starts. */
  readonly steps: readonly Span[]
  readonly branches: readonly { readonly span: Span; readonly arms: number }[]
}

/** A call of a contract's function (internal ones too), a script, or a deploy. */
export interface Frame {
  /** The contract's name in its source. */
  readonly contract: string
  readonly address: string | undefined
  /** As spelled in the source; `(deploy)` for the code that a deploy runs. */
  readonly function: string
  /** Client values, by parameter name. */
  readonly args: Readonly<Record<string, unknown>>
  readonly outline?: () => Outline
  /** A call that the chain makes by itself, between transactions. It is in no transaction's trace. */
  readonly scheduled?: boolean
}

/**
 * Watches executions. Every `enter` gets its `exit`, also while a halt unwinds. `cost` and `spent` are running totals
 * of the execution; `spent` is in the chain's main unit (runtime, gas).
 */
export interface Listener {
  enter?(frame: Frame, cost: Cost): void
  /** `value` is a client value. A failure is placed at `at`, or else at the frame's last step. */
  exit?(result: { readonly value?: unknown; readonly failure?: Failure; readonly at?: Span }, cost: Cost): void
  /** Before an expression or instruction runs. The last step before an `enter` is taken as the place of the call. */
  step?(span: Span, spent: number): void
  branch?(span: Span, arm: number): void
  event?(event: Pick<RawEvent, 'address' | 'payload' | 'codeId' | 'origin'>): void
  movement?(movement: Movement): void
  /** Debug output that is no event. */
  debug?(text: string): void
}

/** A VM reads `listener` once for each execution, and takes its untraced path when there is none. */
export class Tracer {
  listener: Listener | undefined = undefined
  #listeners: readonly Listener[] = []

  /** Adds a listener until the returned function is called. */
  listen(listener: Listener): () => void {
    this.#use([...this.#listeners, listener])
    return () => this.#use(this.#listeners.filter((other) => other !== listener))
  }

  /** Runs `action` heard by this listener alone, so that a replay is not counted twice. */
  only<T>(listener: Listener | undefined, action: () => T): T {
    const before = this.#listeners
    this.#use(listener ? [listener] : [])
    try {
      return action()
    } finally {
      this.#use(before)
    }
  }

  #use(listeners: readonly Listener[]): void {
    this.#listeners = listeners
    this.listener = listeners.length < 2 ? listeners[0] : broadcast(listeners)
  }
}

function broadcast(listeners: readonly Listener[]): Required<Listener> {
  const each = (tell: (listener: Listener) => void): void => listeners.forEach(tell)
  return {
    enter: (frame, cost) => each((listener) => listener.enter?.(frame, cost)),
    exit: (result, cost) => each((listener) => listener.exit?.(result, cost)),
    step: (span, spent) => each((listener) => listener.step?.(span, spent)),
    branch: (span, arm) => each((listener) => listener.branch?.(span, arm)),
    event: (event) => each((listener) => listener.event?.(event)),
    movement: (movement) => each((listener) => listener.movement?.(movement)),
    debug: (text) => each((listener) => listener.debug?.(text)),
  }
}
