// Fuzzes every parser and decoder, and gives each input that is past a limit, under a heap of 512 MB.
// Usage: main.ts fuzz|limits [--only REGEXP] [--count N] [--minutes N]
// main.ts show --only NAME --count N prints that input.
import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { parseArgs } from 'node:util'
import { Worker } from 'node:worker_threads'
import { build } from 'esbuild'
import { repository } from '../repo/run.js'
import { LIMITS } from './limits.js'
import { mutant } from './mutate.js'
import { TARGETS } from './targets.js'
import type { Job, Verdict } from './worker.js'

/** An input that takes this many seconds of processor time is a hang. */
const HANG_SECONDS = 10
/** A worker's stack is made as small as the main thread's. */
const resourceLimits = { maxOldGenerationSizeMb: 512, stackSizeMb: 1.15 }

const { positionals, values } = parseArgs({
  allowPositionals: true,
  options: {
    only: { type: 'string', default: '' },
    count: { type: 'string', default: '100000' },
    minutes: { type: 'string', default: 'Infinity' },
  },
})
const [mode, count] = [positionals[0], Number(values.count)]
const deadline = Date.now() + Number(values.minutes) * 60_000
const chosen = <T>(table: Readonly<Record<string, T>>) =>
  Object.entries(table).filter(([name]) => name.match(values.only))

const folder = mkdtempSync(join(tmpdir(), 'quoin-robustness-'))
process.on('exit', () => rmSync(folder, { recursive: true }))
const outfile = join(folder, 'worker.mjs')
await build({
  entryPoints: [join(repository, 'tools/robustness/worker.ts')],
  banner: { js: "const require = process.getBuiltinModule('node:module').createRequire(import.meta.url)" },
  ...{ outfile, bundle: true, platform: 'node', format: 'esm', conditions: ['quoin-source'] },
})

function report({ name, passed, text }: Verdict): void {
  console.log(`${passed ? 'ok   ' : 'FAULT'} ${name}: ${text}`)
  if (!passed) process.exitCode = 1
}

function inWorker(name: string, job: Job): Promise<void> {
  const progress = new Int32Array(new SharedArrayBuffer(4))
  const worker = new Worker(outfile, { workerData: { job, progress }, resourceLimits, execArgv: [] })
  const fail = (why: unknown) => report({ name, passed: false, text: `input ${Atomics.load(progress, 0)}: ${why}` })
  let [index, since] = [0, process.cpuUsage()]
  const watch = setInterval(() => {
    if (Atomics.load(progress, 0) !== index) [index, since] = [Atomics.load(progress, 0), process.cpuUsage()]
    else if (process.cpuUsage(since).user > HANG_SECONDS * 1e6) {
      fail('it hangs')
      clearInterval(watch)
      worker.terminate()
    }
  }, 500)
  worker.on('message', report).on('error', fail)
  return new Promise<void>((resolve) => worker.on('exit', () => resolve())).finally(() => clearInterval(watch))
}

if (mode === 'fuzz') {
  for (const [name, target] of chosen(TARGETS)) {
    await inWorker(name, { kind: 'fuzz', name, seeds: await target.seeds(), count, deadline })
  }
} else if (mode === 'limits') {
  await inWorker('limits', { kind: 'limits', names: chosen(LIMITS).map(([name]) => name) })
} else if (mode === 'show') {
  for (const [, { format, seeds }] of chosen(TARGETS)) process.stdout.write(mutant(format, await seeds(), count))
} else {
  console.error('Usage: main.ts fuzz|limits|show [--only REGEXP] [--count N] [--minutes N]')
  process.exitCode = 2
}
