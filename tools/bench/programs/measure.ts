// Each program here runs in a process of its own, on the built packages, and prints one report as its last line.

/** One side's figure for a row. */
export interface Report {
  /** Seconds for one run of the work, unless the row says otherwise. */
  readonly figure: number
  /** What the work gave, in a form that is the same on both sides. */
  readonly results: readonly unknown[]
}

export interface Work<Result> {
  /** Comes before each run, and is not timed. */
  prepare?(index: number): unknown
  /** The inputs follow from the index, which is new each time. */
  run(index: number): Result | Promise<Result>
  /** Not timed either. */
  describe(result: Result, index: number): unknown
  /** Seconds of runs before the timed ones. Both sides of a row have the same. */
  readonly warmUp?: number
}

const COMPARED_RUNS = 20
const ROUNDS = 5

/** Seconds since the process started. */
export const now = (): number => performance.now() / 1000

export const median = (values: readonly number[]): number =>
  values.toSorted((left, right) => left - right)[values.length >> 1] ?? Number.NaN

export const peakBytes = (): number => process.resourceUsage().maxRSS * 1024

/** Describes the first runs, warms up, and then takes the median of several rounds. */
export async function measure<Result>({ prepare, run, describe, warmUp = 1 }: Work<Result>): Promise<Report> {
  const results: unknown[] = []
  let index = 0
  for (; index < COMPARED_RUNS; index++) {
    await prepare?.(index)
    results.push(await describe(await run(index), index))
  }

  async function round(seconds: number): Promise<number> {
    const [first, end] = [index, now() + seconds]
    let spent = 0
    // Quick work goes in growing batches, so that reading the clock is no part of its figure.
    for (let batch = 1; now() < end; ) {
      await prepare?.(index)
      const start = now()
      for (let left = batch; left > 0; left--) await run(index++)
      const took = now() - start
      spent += took
      if (!prepare && took < 0.005) batch *= 2
    }
    return spent / (index - first)
  }

  await round(warmUp)
  const rounds: number[] = []
  while (rounds.length < ROUNDS) rounds.push(await round(0.2))
  return { figure: median(rounds), results }
}

/** Runs the work that the first argument names, with the other arguments. */
export async function main(works: Record<string, (...args: string[]) => Promise<Report>>): Promise<void> {
  const [name = '', ...args] = process.argv.slice(2)
  const work = works[name]
  if (!work) throw new Error(`The first argument is one of ${Object.keys(works).join(', ')}`)
  console.log(JSON.stringify(await work(...args), (_, value) => (typeof value === 'bigint' ? String(value) : value)))
}
