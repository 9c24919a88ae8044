// Runs a job of main.ts, which bundles this file, bounds its heap and watches its progress.
import { parentPort, workerData } from 'node:worker_threads'
import { fuzz } from './fuzz.js'
import { LIMITS } from './limits.js'
import { refusalOf } from './reading.js'
import { TARGETS } from './targets.js'

export type Job =
  | { readonly kind: 'limits'; readonly names: readonly string[] }
  | {
      readonly kind: 'fuzz'
      readonly name: string
      readonly seeds: readonly Uint8Array[]
      readonly count: number
      /** The time at which it stops short of `count`. */
      readonly deadline: number
    }

/** One line of the results. */
export interface Verdict {
  readonly name: string
  readonly passed: boolean
  readonly text: string
}

/** `progress` holds the number of the input that is being read. */
const { job, progress }: { job: Job; progress: Int32Array } = workerData
const tell = (verdict: Verdict): void => parentPort?.postMessage(verdict)

function millisecondsSince(start: NodeJS.CpuUsage): number {
  const { user, system } = process.cpuUsage(start)
  return Math.round((user + system) / 1000)
}

if (job.kind === 'limits') {
  for (const [name, { prepare, says }] of Object.entries(LIMITS).filter(([each]) => job.names.includes(each))) {
    Atomics.add(progress, 0, 1)
    const read = prepare()
    const start = process.cpuUsage()
    const refusal = await refusalOf(read)
    const spent = millisecondsSince(start)
    const passed = refusal !== undefined && says.test(refusal) && spent < 1000
    tell({ name, passed, text: `${spent} ms, ${refusal?.slice(0, 120) ?? 'taken'}` })
  }
} else {
  const { name, seeds, count, deadline } = job
  const target = TARGETS[name]
  if (!target) throw new Error(`There is no target ${name}`)
  // Two frames tell one fault from another, and more would slow each refusal.
  Error.stackTraceLimit = 2
  const goOn = (index: number): boolean => {
    Atomics.store(progress, 0, index)
    return Date.now() < deadline
  }
  const start = process.cpuUsage()
  const { taken, refused, faults } = await fuzz(target, seeds, count, { goOn, onFault: console.error })
  const text = `${taken} taken, ${refused} refused, ${faults} faults, ${millisecondsSince(start)} ms`
  tell({ name, passed: faults === 0, text })
}
