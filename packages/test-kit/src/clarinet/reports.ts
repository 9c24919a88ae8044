import { existsSync, readdirSync, readFileSync, rmSync } from 'node:fs'
import { join } from 'node:path'
import { writeAtomically } from '@quoin/chains/node'
import type { Cost } from '@quoin/stacks/simnet'
import { type CoverageData, createCoverage } from '../reports/coverage.js'
import type { ClarinetOptions } from './options.js'
import type { ClarityCosts } from './results.js'

/** One call in Clarinet's costs-reports.json. */
export interface CostEntry {
  readonly test_name: string
  readonly contract_id: string
  readonly method: string
  readonly args: readonly string[]
  readonly cost_result: object
}

/** What one test file collected. */
export interface Report {
  readonly coverage: CoverageData
  readonly costs: readonly CostEntry[]
}

const inNodeSpelling = (cost: Cost) => ({
  write_length: cost.writeLength,
  write_count: cost.writeCount,
  read_length: cost.readLength,
  read_count: cost.readCount,
  runtime: cost.runtime,
})

export function costResultOf(costs: ClarityCosts): CostEntry['cost_result'] {
  return { ...costs, total: inNodeSpelling(costs.total), limit: inNodeSpelling(costs.limit) }
}

export function lcovOf(parts: readonly CoverageData[]): string {
  const coverage = createCoverage()
  for (const part of parts) coverage.merge(part)
  return coverage.lcov()
}

/** Merges the reports that the workers left in a folder into the files that the options name, and removes the folder. */
export function writeReports(folder: string, options: ClarinetOptions): void {
  if (!existsSync(folder)) return
  const reports = readdirSync(folder).map((name): Report => JSON.parse(readFileSync(join(folder, name), 'utf8')))
  if (options.coverage) writeAtomically(options.coverageFilename, lcovOf(reports.map(({ coverage }) => coverage)))
  if (options.costs)
    writeAtomically(
      options.costsFilename,
      JSON.stringify(
        reports.flatMap(({ costs }) => costs),
        null,
        2,
      ),
    )
  rmSync(folder, { recursive: true })
}
