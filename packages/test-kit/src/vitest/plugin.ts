import { randomUUID } from 'node:crypto'
import { existsSync, readdirSync, readFileSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join, resolve } from 'node:path'
import { fileURLToPath } from 'node:url'
import { diskFiles, writeAtomically } from '@quoin/chains/node'
import { QuoinError } from '@quoin/core'
import { checkOptionNames } from '@quoin/core/adapter'
import { findFiles, joinPath, pathFromRoot } from '@quoin/core/engine'
import type { Plugin } from 'vitest/config'
import type { Vitest } from 'vitest/node'
import { checkCostSnapshot } from '../reports/cost-snapshot.js'
import { createCostReport } from '../reports/costs.js'
import { createCoverage } from '../reports/coverage.js'
import { formatTable } from '../reports/table.js'
import { type Part, REQUEST_VARIABLE, type ReportRequest } from './parts.js'

export { type CostSnapshotOptions, checkCostSnapshot } from '../reports/cost-snapshot.js'
// This brings the matchers' types to a project whose config has the plugin.
export type { QuoinMatchers } from './matchers.js'

export interface PluginOptions {
  /** Writes the contracts' coverage as lcov, to this path or else to `coverage/contracts.lcov`. */
  readonly coverage?: boolean | string
  /** Prints costs by function and by line after the run. */
  readonly costs?: boolean
  /** A file to commit. The run fails if a function costs more than it says; `vitest -u` rewrites it. */
  readonly costSnapshot?: string
}

/** Code names its file from its own project's folder, which may lie below the root, where lcov's readers look. */
function locator(root: string): (file: string) => string {
  let all: readonly string[] | undefined
  return (file) => {
    if (existsSync(resolve(root, file))) return file
    all ??= findFiles(diskFiles, root, '')
    const [found, another] = all.filter((path) => path.endsWith(`/${file}`))
    return found === undefined || another !== undefined ? file : pathFromRoot(root, found)
  }
}

function report(vitest: Vitest, folder: string, options: PluginOptions): void {
  const coverage = createCoverage()
  const costs = createCostReport()
  const locate = locator(joinPath(vitest.config.root))
  for (const name of existsSync(folder) ? readdirSync(folder) : []) {
    const part: Part = JSON.parse(readFileSync(join(folder, name), 'utf8'))
    for (const [file, counters] of Object.entries(part.coverage)) coverage.merge({ [locate(file)]: counters })
    costs.merge(part.costs)
  }
  rmSync(folder, { recursive: true, force: true })
  const { logger, config } = vitest
  if (options.coverage) {
    const path = options.coverage === true ? 'coverage/contracts.lcov' : options.coverage
    writeAtomically(resolve(config.root, path), coverage.lcov())
    const rows = coverage.summary().map(({ file, lines, branches }) => [file, lines.join('/'), branches.join('/')])
    logger.log(`\n${formatTable(['Contract coverage', 'lines', 'branches'], rows)}\nWritten to ${path}`)
  }
  if (options.costs) logger.log(`\n${costs.format()}`)
  if (options.costSnapshot === undefined) return
  try {
    checkCostSnapshot(costs, resolve(config.root, options.costSnapshot), {
      update: config.snapshotOptions.updateSnapshot,
    })
  } catch (error) {
    if (!(error instanceof QuoinError)) throw error
    logger.error(`\n${error.message}`)
    process.exitCode = 1
  }
}

/** The vitest plugin: adds the matchers, and gathers coverage and costs from every devnet of the run. */
export function quoin(options: PluginOptions = {}): Plugin {
  checkOptionNames(options, ['coverage', 'costs', 'costSnapshot'], 'quoin()')
  const request: ReportRequest = {
    folder: join(tmpdir(), `quoin-reports-${randomUUID()}`),
    coverage: Boolean(options.coverage),
    costs: Boolean(options.costs || options.costSnapshot),
  }
  const collecting = request.coverage || request.costs
  const setup = fileURLToPath(import.meta.url).replace(/plugin(\.\w+)$/, 'setup$1')
  return {
    name: 'quoin',
    config: () => ({
      test: { setupFiles: [setup], env: collecting ? { [REQUEST_VARIABLE]: JSON.stringify(request) } : {} },
    }),
    configureVitest({ vitest }) {
      if (collecting) vitest.config.reporters.push({ onTestRunEnd: () => report(vitest, request.folder, options) })
    },
  }
}
