import type { Failure } from '@quoin/core/adapter'
import { type Halt, type Listener, type Outline, Source, type Span } from '@quoin/core/engine'
import { contractAddress, NONE, type VMObject } from '@quoin/serialization/phantasma/internal'
import { describeObject, fromObject, type Shape } from '../client/shapes.js'
import type { Runtime } from '../ledger/runtime.js'
import { ENTRY } from '../ledger/state.js'
import type { SourceMap } from '../project/code.js'
import type { Code } from '../vm/instructions.js'
import { type Inspector, THROWN, toHalt } from '../vm/machine.js'

/** A source map by offset. */
export class Places {
  readonly name: string
  readonly steps: ReadonlyMap<number, Span>
  readonly branches: ReadonlyMap<number, Span>
  readonly methods: ReadonlyMap<number, SourceMap['methods'][number]>
  readonly outline: Outline

  constructor(name: string, { file, text, steps, branches, methods }: SourceMap) {
    const source = new Source(file, text)
    const spans = (places: SourceMap['steps']) =>
      new Map(places.map(([offset, start, end]) => [offset, { source, start, end }]))
    this.name = name
    this.steps = spans(steps)
    this.branches = spans(branches)
    this.methods = new Map(methods.map((method) => [method.place[0], method]))
    this.outline = {
      steps: [...this.steps.values()],
      branches: [...this.branches.values()].map((span) => ({ span, arms: 2 })),
      functions: methods.map((method) => ({
        name: method.name,
        span: { source, start: method.place[1], end: method.place[2] },
      })),
    }
  }
}

export function failureOf({ reason, message }: Halt, context: string): Failure {
  if (reason !== THROWN) return { kind: 'halt', reason, message }
  return {
    kind: 'revert',
    error: message,
    ...(context !== ENTRY && { address: contractAddress(context), codeId: context }),
  }
}

/** A caller may pass anything, and a trace shows it all the same. */
function fromObjectOr(shape: Shape = 'Any', object: VMObject = NONE): unknown {
  try {
    return shape === 'Any' ? describeObject(object) : fromObject(shape, object)
  } catch {
    return describeObject(object)
  }
}

/** Reports each method that has a source map as a frame. The library's own methods count for the line that called them. */
export function inspectorFor(
  runtime: Runtime,
  listener: Listener,
  placesOf: (code: Code) => Places | undefined,
): Inspector {
  const cost = () => ({ gas: runtime.machine.meter.used })
  return {
    frame(code, offset, run) {
      const places = placesOf(code)
      const method = places?.methods.get(offset)
      if (!places || !method) return run(undefined)
      const { stack } = runtime.machine
      const { inputs, output, multiple } = method.native
      const args = Object.fromEntries(
        method.parameters.map((name, index) => [name, fromObjectOr(inputs[index], stack.at(-1 - index))]),
      )
      const address = runtime.context === ENTRY ? undefined : contractAddress(runtime.context)
      const below = stack.length - inputs.length
      listener.enter?.(
        { contract: places.name, address, function: method.name, args, outline: () => places.outline },
        cost(),
      )
      try {
        run({
          step(at) {
            const span = places.steps.get(at)
            if (span) listener.step?.(span, cost().gas)
          },
          branch(at, condition) {
            const span = places.branches.get(at)
            if (span) listener.branch?.(span, condition ? 0 : 1)
          },
        })
      } catch (thrown) {
        listener.exit?.({ failure: failureOf(toHalt(thrown), runtime.context) }, cost())
        throw thrown
      }
      listener.exit?.(
        { value: multiple ? stack.slice(below).map(describeObject) : fromObjectOr(output, stack.at(-1)) },
        cost(),
      )
    },
  }
}
