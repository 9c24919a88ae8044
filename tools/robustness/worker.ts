// Runs one job of main.ts, which bundles this file, bounds its heap and watches its progress.
import { parentPort, workerData } from 'node:worker_threads'
import { fuzz } from './fuzz.js'
import { LIMITS } from './limits.js'
import { refusalOf } from './reading.js'
import { TARGETS } from './targets.js'

export interface Job {
  readonly name: string
  /** Absent for a limit. */
  readonly seeds?: readonly Uint8Array[]
  readonly count: number
  /** The time at which fuzzing stops short of `count`. */
  readonly deadline: number
  /** Holds the number of the input that is being read. */
  readonly progress: Int32Array
}

const { name, seeds, count, deadline, progress }: Job = workerData
const [target, limit] = [TARGETS[name], LIMITS[name]]
if (target && seeds) {
  // Two frames tell one fault from another, and more would slow each refusal.
  Error.stackTraceLimit = 2
  const goOn = (index: number): boolean => {
    Atomics.store(progress, 0, index)
    return Date.now() < deadline
  }
  parentPort?.postMessage(await fuzz(target, seeds, count, { goOn, onFault: console.error }))
} else if (limit) {
  const read = limit.prepare()
  const start = process.cpuUsage()
  const refusal = await refusalOf(read)
  const { user, system } = process.cpuUsage(start)
  parentPort?.postMessage({ refusal, milliseconds: Math.round((user + system) / 1000) })
}
