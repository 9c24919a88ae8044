import type { Op, Script } from '@quoin/serialization/ralph/internal'
import {
  type CallSetting,
  callScript,
  type Halted,
  type Inspector,
  type Place,
  type Success,
  testContract,
  type UnitTest,
  type UnitTestSuccess,
} from '../../packages/alephium/src/vm/index.js'

/** A request for the node's `test-contract` or `call-tx-script`. */
export type Case = UnitTest | (Omit<CallSetting, 'world'> & { readonly script: Script })

export interface Replay {
  readonly outcome: Success | UnitTestSuccess | Halted
  readonly calls: readonly Place[]
  /** The instructions that ran to their end. */
  readonly completed: ReadonlySet<Op>
}

/** Notes the calls of a run, and the instructions that it completes. */
export function coverage(): { readonly inspector: Inspector } & Omit<Replay, 'outcome'> {
  const calls: Place[] = []
  const completed = new Set<Op>()
  const open: { readonly place: Place; running?: Op | undefined }[] = []
  const inspector: Inspector = {
    enter: (place) => {
      calls.push(place)
      open.push({ place })
    },
    step: (index) => {
      const call = open.at(-1)
      if (!call) return
      const { code, method } = call.place
      const instruction = code.methods[method]?.instructions[index]
      // What comes before the end of a test's check may have failed.
      if (call.running && instruction?.op !== 'DevInstr') completed.add(call.running)
      call.running = instruction?.op
    },
    exit: (result) => {
      const running = open.pop()?.running
      if (running && 'returns' in result) completed.add(running)
    },
    branch: () => {},
    event: () => {},
    transfer: () => {},
  }
  return { inspector, calls, completed }
}

export function outcomeOf(request: Case, inspector?: Inspector): Replay['outcome'] {
  return 'script' in request
    ? callScript({ ...request, world: new Map(), inspector })
    : testContract({ ...request, inspector })
}

/** Runs a case under an inspector, and so without the VM's shortcuts. */
export function runCase(request: Case): Replay {
  const { inspector, calls, completed } = coverage()
  return { outcome: outcomeOf(request, inspector), calls, completed }
}
