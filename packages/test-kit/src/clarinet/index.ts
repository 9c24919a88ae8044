import { randomUUID } from 'node:crypto'
import { createRequire } from 'node:module'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { checkOptionNames } from '@quoin/core/adapter'
import type { Plugin } from 'vitest/config'
import type { ClarityMatchers } from './matchers.js'
import {
  type ClarinetOptions,
  OPTION_NAMES,
  OPTIONS_VARIABLE,
  optionsFromArguments,
  resolveOptions,
  type WorkerOptions,
} from './options.js'

export type { ClarinetOptions, ClarityMatchers }

const SDK = /^@(stacks|hirosystems)\/clarinet-sdk$/
const SDK_SETUP_FILE = /clarinet-sdk[\\/]vitest-helpers[\\/]/

/** A file of this folder, as built or as source. */
const sibling = (name: string) =>
  fileURLToPath(import.meta.url)
    .replace(/index(\.\w+)$/, `${name}$1`)
    .replaceAll('\\', '/')

function vitestMajor(): number {
  return Number.parseInt(createRequire(join(process.cwd(), 'package.json'))('vitest/package.json').version, 10)
}

/**
 * Runs a Clarinet project's vitest suite on Quoin. It stands in for vitest-environment-clarinet, the SDK's setup file
 * and the SDK itself, whether or not the config still names them.
 *
 * @example
 * export default defineConfig({ plugins: [clarinet()] })
 */
export function clarinet(given: Partial<ClarinetOptions> = {}): Plugin {
  checkOptionNames(given, OPTION_NAMES, 'clarinet()')
  let options: WorkerOptions | undefined
  return {
    name: 'quoin:clarinet',
    enforce: 'pre',
    resolveId: (id) => (SDK.test(id) ? sibling('sdk') : undefined),

    async config(config) {
      config.test ??= {}
      const { test } = config
      const configured: Partial<ClarinetOptions> | undefined = Object(test.environmentOptions).clarinet
      const reportFolder = join(tmpdir(), `quoin-clarinet-${randomUUID()}`)
      options = { ...resolveOptions(optionsFromArguments(process.argv), configured, given), reportFolder }
      if (options.bootContracts?.length) await (await import('./sessions.js')).cacheBootContracts(options)

      if (test.environment === 'clarinet') test.environment = 'node'
      test.setupFiles = [
        sibling('setup'),
        ...[test.setupFiles ?? []].flat().filter((file) => !SDK_SETUP_FILE.test(file)),
      ]
      // As in Clarinet's template, test files share a process, which then reads and deploys the project once.
      const pool =
        test.pool === undefined && vitestMajor() < 4
          ? { pool: 'forks', poolOptions: { forks: { singleFork: true } } }
          : {}
      // Where Quoin is linked rather than installed, vitest would otherwise transform all of it.
      const external = [/\/test-kit\/dist\/bundled\/(?!clarinet\/setup\.js)/]
      return { test: { ...pool, env: { [OPTIONS_VARIABLE]: JSON.stringify(options) }, server: { deps: { external } } } }
    },

    async closeBundle() {
      if (options?.coverage || options?.costs)
        (await import('./reports.js')).writeReports(options.reportFolder, options)
    },
  }
}
