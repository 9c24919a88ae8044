// Times the Stacks devnet through a generated client, with costs metered and a post-condition on each transfer.
//   npm run build && npx tsx tools/bench/stacks-ledger.ts
import { cpSync, mkdirSync, mkdtempSync, readdirSync, rmSync } from 'node:fs'
import { join } from 'node:path'
import { build } from 'esbuild'
import { repository, run } from '../repo/run.js'

type Clock = 'wall' | 'cpu'

/** `marks` are the times before the first transfer, and after each thousandth. */
interface Measurement {
  readonly marks: readonly Readonly<Record<Clock, number>>[]
  readonly megabytes: number
}

// Inside the checkout, so that the generated imports resolve.
mkdirSync(join(repository, '.tmp'), { recursive: true })
const folder = mkdtempSync(join(repository, '.tmp/bench-'))
const node = (...args: string[]) => run(process.execPath, args, folder)
const measure = async (transfers: number): Promise<Measurement> => JSON.parse(await node('work.mjs', String(transfers)))
const span = ({ marks }: Measurement, clock: Clock, from: number, to: number) =>
  (marks[to]?.[clock] ?? Number.NaN) - (marks[from]?.[clock] ?? 0)

async function report(
  name: string,
  runs: number,
  transfers: number,
  figure: (each: Measurement, clock: Clock) => number,
): Promise<void> {
  const measurements: Measurement[] = []
  while (measurements.length < runs) measurements.push(await measure(transfers))
  const median = (clock: Clock) =>
    measurements
      .map((each) => figure(each, clock))
      .sort((a, b) => a - b)
      [runs >> 1]?.toPrecision(3)
  const memory = Math.max(...measurements.map(({ megabytes }) => megabytes)).toFixed(0)
  console.log(
    `${name}: ${Number(median('wall'))} by the clock, ${Number(median('cpu'))} by CPU time; median of ${runs}, peak ${memory} MB`,
  )
}

try {
  cpSync(join(repository, 'tools/bench/stacks'), folder, { recursive: true })
  await node(join(repository, 'packages/cli/bin/quoin.js'), 'generate', '--offline')
  const outdir = join(folder, 'generated')
  await build({
    entryPoints: readdirSync(outdir)
      .filter((name) => name.endsWith('.ts'))
      .map((name) => join(outdir, name)),
    outdir,
  })

  await report('seconds from process start to the first call (bar: 0.3)', 9, 1, (each, clock) =>
    span(each, clock, -1, 1),
  )
  await report(
    'transfers a second, over the first 100,000 (bar: 22,000)',
    3,
    100_000,
    (each, clock) => 100_000 / span(each, clock, 0, 100),
  )
  // Windows of 50,000 hold several garbage collections. The first starts at the thousandth transfer.
  await report(
    'the millionth transfer over the thousandth (bar: 2)',
    1,
    1_000_000,
    (each, clock) => span(each, clock, 950, 1000) / span(each, clock, 1, 51),
  )
} finally {
  rmSync(folder, { recursive: true })
}
