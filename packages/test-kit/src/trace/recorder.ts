import {
  type Cost,
  decodePayload,
  type EventSource,
  type Failure,
  type FullDialect,
  sameValue,
  type Trace,
  type TraceStep,
} from '@quoin/core/adapter'
import type { Frame, Listener, Span } from '@quoin/core/engine'

/** A trace with what it takes to explain it, which users do not get. */
export interface Recording {
  readonly trace: Trace | undefined
  /** Where each call failed, or made the call that failed. */
  readonly places: ReadonlyMap<Trace, Span>
  readonly sources: ReadonlyMap<Trace, EventSource>
}

interface OpenCall {
  readonly frame: Frame
  readonly cost: Cost
  readonly source: EventSource | undefined
  readonly steps: TraceStep[]
  step: Span | undefined
}

/** The call that a failure came up from, if it did not begin in this one. */
export function causeOf({ steps, failure }: Pick<Trace, 'steps' | 'failure'>): Trace | undefined {
  const last = steps.findLast((step) => step.kind === 'call')?.call
  return failure && last?.failure && sameFailure(last.failure, failure) ? last : undefined
}

function sameFailure(inner: Failure, outer: Failure): boolean {
  if (inner.kind !== 'revert' || outer.kind !== 'revert') return inner.kind === outer.kind
  return sameValue(inner.error, outer.error) && (outer.name === undefined || outer.name === inner.name)
}

function difference(after: Cost, before: Cost): Cost {
  return Object.fromEntries(Object.entries(after).map(([unit, total]) => [unit, total - (before[unit] ?? 0)]))
}

/** Builds the call tree of one execution. */
export function createRecorder(
  dialect: FullDialect,
  sourceOf: (frame: Pick<Frame, 'address' | 'contract'>) => EventSource | undefined,
): { listener: Listener; finish(): Recording } {
  const places = new Map<Trace, Span>()
  const sources = new Map<Trace, EventSource>()
  const callSites = new Map<Trace, Span | undefined>()
  const open: OpenCall[] = []
  let trace: Trace | undefined
  const add = (step: TraceStep): unknown => open.at(-1)?.steps.push(step)
  const listener: Listener = {
    enter: (frame, cost) =>
      open.push({ frame, cost: { ...cost }, source: sourceOf(frame), steps: [], step: undefined }),
    step(span) {
      const call = open.at(-1)
      if (call) call.step = span
    },
    exit({ value, failure, at }, cost) {
      const closed = open.pop()
      if (!closed) return
      const { frame, steps, source } = closed
      const cause = causeOf({ steps, failure })
      const place = failure && (cause ? callSites.get(cause) : (at ?? closed.step))
      const call: Trace = {
        contract: frame.contract,
        address: frame.address,
        function: frame.function,
        args: frame.args,
        value,
        ...(failure && { failure }),
        ...(place && { location: place.source.locate(place.start) }),
        cost: difference(cost, closed.cost),
        steps,
      }
      if (place) places.set(call, place)
      if (source) sources.set(call, source)
      callSites.set(call, open.at(-1)?.step)
      // A chain may run a transaction more than once, to estimate it. The last run is the real one.
      if (open.length > 0) add({ kind: 'call', call })
      else if (!frame.scheduled) trace = call
    },
    event: (event) => add({ kind: 'event', ...decodePayload(event, open.at(-1)?.source, dialect) }),
    movement: (movement) => add({ kind: 'movement', movement }),
    debug: (text) => add({ kind: 'debug', text }),
  }
  return { listener, finish: () => ({ trace, places, sources }) }
}
