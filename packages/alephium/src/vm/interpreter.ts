import type { Instruction, Method } from '@quoin/serialization/ralph/internal'
import { type FailureCause, fail, Stop } from './failures.js'
import type { Frame } from './frame.js'
import type { Entry } from './instructions/entry.js'
import { INSTRUCTIONS } from './instructions/index.js'
import { catchInCheck } from './instructions/test-blocks.js'
import { MAX_CALL_DEPTH } from './limits.js'
import type { Failure, Place } from './outcome.js'
import { releaseFunds } from './permissions.js'
import { type Shortcut, shortcutAt, takeShortcut } from './shortcuts.js'

interface Step extends Entry<Instruction> {
  readonly instruction: Instruction
  readonly shortcut: Shortcut | undefined
}

function stepOf(instruction: Instruction, shortcut?: Shortcut): Step {
  // The table pairs each name with the entry for that very instruction, which a lookup cannot express.
  const { gas, run } = INSTRUCTIONS[instruction.op] as Entry<Instruction>
  return { gas, run, instruction, shortcut }
}

/** Running past the last instruction returns. */
const END = stepOf({ op: 'Return' })

const compiled = new WeakMap<Method, readonly Step[]>()

function stepsOf({ contract, callee }: Frame): readonly Step[] {
  const { method } = callee
  let steps = compiled.get(method)
  if (!steps) {
    steps = method.instructions.map((instruction, at) => stepOf(instruction, shortcutAt(method, at)))
    // A script's entry method runs once, and is not worth remembering.
    if (contract || callee.index > 0) compiled.set(method, steps)
  }
  return steps
}

/** Runs a call until it makes another, which is returned, or ends. */
function advance(frame: Frame): Frame | true {
  const steps = stepsOf(frame)
  const { meter, inspector } = frame.execution
  for (;;) {
    const at = frame.next++
    const step = (at < steps.length && steps[at]) || END
    if (inspector && step !== END) inspector.step(at, meter.used)
    else if (step.shortcut && takeShortcut(frame, step.shortcut)) continue
    meter.charge(step.gas)
    const flow = step.run(frame, step.instruction)
    if (flow) return flow
  }
}

function causeOf(error: unknown): FailureCause {
  if (error instanceof Stop) return error.cause
  throw error
}

/** Like `advance`, but a failure that a test expects is taken in. It is returned if it ends the call. */
function advanceUnderChecks(frame: Frame): Frame | true | FailureCause {
  for (;;) {
    try {
      return advance(frame)
    } catch (error) {
      const cause = causeOf(error)
      const handling = catchInCheck(frame, cause)
      if (handling === 'uncaught') throw error
      if (handling === 'abandoned') return cause
    }
  }
}

/** The failure that an exception stands for. Closes the open calls, innermost first. */
export function unwind(error: unknown, innermost?: Frame): Failure {
  const failure = causeOf(error)
  const stack: Place[] = []
  for (let frame = innermost; frame; frame = frame.caller) {
    stack.push(frame.place)
    frame.execution.inspector?.exit({ failure }, frame.execution.meter.used)
  }
  return { ...failure, stack }
}

/** Runs an entry call and all that it calls, without recursion. Gives the failure, if there is one. */
export function interpret(entry: Frame): Failure | undefined {
  const { meter, inspector } = entry.execution
  let frame: Frame | undefined = entry
  inspector?.enter(entry.place, entry.args, meter.used)
  try {
    while (frame) {
      const flow = advanceUnderChecks(frame)
      if (flow === true || 'kind' in flow) {
        if (frame.caller) releaseFunds(frame, frame.caller)
        if (frame.caller === entry && frame.contract) entry.execution.callResults.push(frame.returns)
        inspector?.exit(flow === true ? { returns: frame.returns } : { failure: flow }, meter.used)
        frame = frame.caller
      } else {
        if (flow.depth > MAX_CALL_DEPTH) fail('StackOverflow')
        frame = flow
        inspector?.enter(frame.place, frame.args, meter.used)
      }
    }
    return undefined
  } catch (error) {
    return unwind(error, frame)
  }
}
