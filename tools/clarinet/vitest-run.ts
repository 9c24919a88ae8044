import { spawnSync } from 'node:child_process'
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { tmpdir } from 'node:os'
import { dirname, join, relative } from 'node:path'

/** What one run of a project's own vitest gave. */
export interface Run {
  readonly seconds: number
  /** `file > test` to its status. A file that fails to load is listed under its own name. */
  readonly outcomes: Readonly<Record<string, string>>
  readonly failures: Readonly<Record<string, string>>
}

interface Report {
  readonly testResults: readonly {
    readonly name: string
    readonly status: string
    readonly message?: string
    readonly assertionResults: readonly { fullName: string; status: string; failureMessages?: string[] }[]
  }[]
}

function readReport(project: string, report: Report): Omit<Run, 'seconds'> {
  const outcomes: Record<string, string> = {}
  const failures: Record<string, string> = {}
  for (const { name, status, message, assertionResults } of report.testResults) {
    const file = relative(project, name)
    if (assertionResults.length === 0) {
      outcomes[file] = status
      if (message) failures[file] = message
    }
    for (const test of assertionResults) {
      let key = `${file} > ${test.fullName.trim()}`
      while (key in outcomes) key += ' (again)'
      outcomes[key] = test.status
      if (test.failureMessages?.[0]) failures[key] = test.failureMessages[0]
    }
  }
  return { outcomes, failures }
}

/** Runs the project's suite as it stands, on the clarinet-sdk and the vitest that it has installed. */
export function runOnClarinet(project: string, args: readonly string[]): Run {
  const vitest = dirname(createRequire(join(project, 'package.json')).resolve('vitest/package.json'))
  const scratch = mkdtempSync(join(tmpdir(), 'quoin-suite-'))
  const output = join(scratch, 'report.json')
  try {
    const command = [join(vitest, 'vitest.mjs'), 'run', '--reporter=json', `--outputFile=${output}`, ...args]
    const start = performance.now()
    const { stderr } = spawnSync(process.execPath, command, {
      cwd: project,
      env: { ...process.env, NODE_OPTIONS: '' },
      stdio: ['ignore', 'ignore', 'pipe'],
      maxBuffer: 2 ** 30,
    })
    const seconds = (performance.now() - start) / 1000
    if (!existsSync(output)) throw new Error(`vitest wrote no report in ${project}:\n${stderr.toString().slice(-4000)}`)
    return { seconds, ...readReport(project, JSON.parse(readFileSync(output, 'utf8'))) }
  } finally {
    rmSync(scratch, { recursive: true })
  }
}

/** Runs the same suite with one change: a vitest config that holds the built plugin and nothing else. */
export function runOnQuoin(project: string, args: readonly string[]): Run {
  const plugin = new URL('../../packages/test-kit/dist/bundled/clarinet/index.js', import.meta.url)
  const config = join(project, 'vitest.quoin.config.mjs')
  writeFileSync(
    config,
    `const { clarinet } = await import(String('${plugin}'))\nexport default { plugins: [clarinet()] }\n`,
  )
  try {
    return runOnClarinet(project, ['--config', config, ...args])
  } finally {
    rmSync(config)
  }
}
