// Times `quoin generate` on 100 Clarity contracts, and `tsc` on what it wrote, each from process start.
//   npm run build && npx tsx tools/bench/generate.ts
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { repository, run } from '../repo/run.js'

const CONTRACTS = 100
const RUNS = 3

const example = (name: string): string =>
  readFileSync(join(repository, 'apps/examples/stacks/contracts', `${name}.clar`), 'utf8')

// The project is inside the checkout, so that the generated imports resolve.
mkdirSync(join(repository, '.tmp'), { recursive: true })
const folder = mkdtempSync(join(repository, '.tmp/bench-'))

/** Makes a process end its output with the processor time that it took, which other load hardly changes. */
const REPORT_CPU = `data:text/javascript,process.on('exit', () => console.log(JSON.stringify(process.cpuUsage())))`

function median(values: readonly number[]): string {
  return `${values.toSorted((a, b) => a - b)[values.length >> 1]?.toFixed(2)} s`
}

async function time(name: string, bar: number, args: readonly string[], before = (): void => {}): Promise<void> {
  const [elapsed, cpu]: [number[], number[]] = [[], []]
  while (elapsed.length < RUNS) {
    before()
    const start = performance.now()
    const output = await run(process.execPath, ['--import', REPORT_CPU, ...args], folder)
    elapsed.push((performance.now() - start) / 1000)
    const { user, system } = JSON.parse(output.slice(output.lastIndexOf('{')))
    cpu.push((user + system) / 1e6)
  }
  console.log(`${name}: ${median(elapsed)} elapsed, ${median(cpu)} of CPU (medians of ${RUNS}; the bar is ${bar} s)`)
}

try {
  for (let pair = 0; pair < CONTRACTS / 2; pair++) {
    // Members are renamed in each copy, so that no two contracts have the same types.
    const copy = (name: string): string =>
      example(name).replace(/token-faucet|(?<=\()get-[a-z-]+|amount|title/g, `$&-${pair}`)
    for (const name of ['token-faucet', 'collection']) writeFileSync(join(folder, `${name}-${pair}.clar`), copy(name))
  }
  const compilerOptions = { module: 'nodenext', strict: true, noEmit: true, skipLibCheck: true }
  writeFileSync(join(folder, 'tsconfig.json'), JSON.stringify({ compilerOptions }))
  const clean = (): void => rmSync(join(folder, 'generated'), { recursive: true, force: true })
  await time(
    `quoin generate, ${CONTRACTS} contracts`,
    3,
    [join(repository, 'packages/cli/bin/quoin.js'), 'generate'],
    clean,
  )
  await time('tsc over its output', 10, [join(repository, 'node_modules/typescript/bin/tsc')])
} finally {
  rmSync(folder, { recursive: true })
}
