// Times the compiler as built (`npm run build` first): on a project, from a cold process and warm, and on generated
// sources of two sizes. With a node's URL, the node compiles the same project too.
//   speed.ts PROJECT_FOLDER [NODE_URL]
import { execFileSync } from 'node:child_process'
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join, resolve } from 'node:path'
import { programText } from './program-text.js'
import { referenceAt } from './reference.js'

const [folder, url] = process.argv.slice(2)
if (!folder) throw new Error('usage: speed.ts PROJECT_FOLDER [NODE_URL]')

const built = (path: string): string => JSON.stringify(new URL(`../../packages/${path}`, import.meta.url).href)

/** Loads a project several times in a new process. On a busy machine the clock says little, so the time that the main
 * thread ran is taken too. Only Linux tells it; elsewhere it is that of all threads. */
const MEASURE = `
  import { diskFiles } from ${built('chains/dist/node/disk.js')}
  import { loadProject } from ${built('alephium/dist/project/index.js')}
  const [folder, times] = process.argv.slice(1)
  const cpu = () => process.platform === 'linux'
    ? parseInt(process.getBuiltinModule('fs').readFileSync('/proc/thread-self/schedstat', 'utf8')) / 1e6
    : (process.cpuUsage().user + process.cpuUsage().system) / 1000
  const runs = Array.from({ length: Number(times) }, (_, run) => {
    const [clock, used] = run === 0 ? [0, 0] : [performance.now(), cpu()]
    const { diagnostics } = loadProject(diskFiles, [folder])
    const error = diagnostics.find(({ severity }) => severity === 'error')
    if (error) throw new Error(error.message)
    return { clock: performance.now() - clock, cpu: cpu() - used, memory: process.resourceUsage().maxRSS / 1024 }
  })
  console.log(JSON.stringify(runs))`

type Run = Readonly<Record<'clock' | 'cpu' | 'memory', number>>

function measure(path: string, times: number): Run[] {
  return JSON.parse(
    execFileSync(process.execPath, ['--input-type=module', '-e', MEASURE, path, `${times}`], { encoding: 'utf8' }),
  )
}

const median = (values: readonly number[]): number =>
  Math.round(values.toSorted((a, b) => a - b)[values.length >> 1] ?? 0)

function report(label: string, runs: readonly Run[]): void {
  const [clock, cpu, memory] = (['clock', 'cpu', 'memory'] as const).map((key) => median(runs.map((run) => run[key])))
  console.log(`${label}: ${clock} ms by the clock, ${cpu} ms on the main thread, peak ${memory} MB`)
}

/** A contract that inherits, keeps a map of structs and calls the one before it. */
function unit(index: number): string {
  return `struct Entry${index} { owner: Address, mut amounts: [U256; 3] }
Abstract Contract Base${index}(owner: Address) {
  enum Errors { Denied = 0 }
  fn guard() -> () { checkCaller!(callerAddress!() == owner, Errors.Denied) }
}
Contract Book${index}(owner: Address, mut total: U256, other: Book${Math.max(0, index - 1)}) extends Base${index}(owner) {
  mapping[U256, Entry${index}] entries
  event Added(key: U256, amount: U256)
  // Adds to each amount of an entry.
  @using(updateFields = true)
  pub fn add(key: U256, amount: U256) -> U256 {
    guard()
    for (let mut i = 0; i < 3; i += 1) { entries[key].amounts[i] += amount * (i + 1) }
    total = total + amount
    emit Added(key, amount)
    return if (amount > 10) other.add(key, amount / 2) else total
  }
}
`
}

report('process start to compiled', Array.from({ length: 7 }, () => measure(resolve(folder), 1)).flat())
report('compiled again, warm', measure(resolve(folder), 60).slice(30))
if (url) {
  const code = programText(resolve(folder))
  const times: number[] = []
  for (let run = 0; run < 30; run++) {
    const start = performance.now()
    await referenceAt(url)(code)
    times.push(performance.now() - start)
  }
  console.log(`the node, warm: ${median(times.slice(15))} ms by the clock`)
}

const scratch = mkdtempSync(join(tmpdir(), 'ralph-speed-'))
try {
  for (const units of [300, 3000]) {
    const text = Array.from({ length: units }, (_, index) => unit(index)).join('')
    writeFileSync(join(scratch, 'books.ral'), text)
    report(`${text.split('\n').length - 1} lines, warm`, measure(scratch, 9000 / units + 3).slice(-3))
  }
} finally {
  rmSync(scratch, { recursive: true })
}
