import { median, type Report } from './programs/measure.js'

const TURNS = 3

/**
 * Runs the sides one after another, several times over, and gives each one's median figure with all its results.
 * A shared machine changes speed from one second to the next, which would otherwise fall on one side alone.
 */
export async function inTurns<Side extends string>(
  sides: Record<Side, () => Report | Promise<Report>>,
): Promise<Record<Side, Report>> {
  const runs = Object.entries<() => Report | Promise<Report>>(sides).map(([name, run]) => ({
    name,
    run,
    reports: [] as Report[],
  }))
  for (let turn = 0; turn < TURNS; turn++) for (const { run, reports } of runs) reports.push(await run())
  const medians = runs.map(({ name, reports }) => [
    name,
    { figure: median(reports.map(({ figure }) => figure)), results: reports.flatMap(({ results }) => results) },
  ])
  return Object.fromEntries(medians)
}
