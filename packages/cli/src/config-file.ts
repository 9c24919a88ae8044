import { resolve } from 'node:path'
import { chainNames } from '@quoin/chains'
import { diskFiles } from '@quoin/chains/node'
import { isRecord } from '@quoin/core/adapter'
import { closestName, decodeText, joinPath } from '@quoin/core/engine'
import { QuoinError, quote } from '@quoin/serialization'
import type { Config } from './config.js'

const NAMES = ['quoin.config.ts', 'quoin.config.mts', 'quoin.config.js', 'quoin.config.mjs']

type Test = (value: unknown) => boolean

const isText: Test = (value) => typeof value === 'string' && value !== ''
const recordOf =
  (test: Test): Test =>
  (value) =>
    isRecord(value) && Object.values(value).every(test)

const SETTINGS: Record<keyof Config, readonly [expected: string, test: Test]> = {
  chain: [`one of ${chainNames.join(', ')}`, (value) => chainNames.some((name) => name === value)],
  contracts: ['a list of paths', (value) => Array.isArray(value) && value.length > 0 && value.every(isText)],
  out: ['a path', isText],
  artifacts: ['a path', isText],
  compiler: ['an object', isRecord],
  networks: ['{ url } for each network', recordOf((value) => isRecord(value) && isText(value.url))],
  deploy: [
    'options, a function or false for each contract',
    recordOf((value) => isRecord(value) || typeof value === 'function' || value === false),
  ],
}

function problemWith(config: unknown): string | undefined {
  if (!isRecord(config)) return 'its default export must be an object'
  const settings = new Map(Object.entries(SETTINGS))
  for (const [name, value] of Object.entries(config)) {
    const setting = settings.get(name)
    if (!setting) {
      const near = closestName(name, settings.keys())
      return `unknown setting ${quote(name)}; ${near ? `did you mean ${near}?` : `expected ${[...settings.keys()].join(', ')}`}`
    }
    if (value !== undefined && !setting[1](value)) return `${name} must be ${setting[0]}`
  }
  return undefined
}

/** The configuration in a folder, which is empty if the folder has none. Throws `INVALID_CONFIG`. */
export async function loadConfig(folder: string): Promise<Config> {
  for (const name of NAMES) {
    const path = joinPath(folder, name)
    const bytes = diskFiles.read(path)
    if (!bytes) continue
    const invalid = (problem: string, cause?: unknown) =>
      new QuoinError('INVALID_CONFIG', `${path}: ${problem}`, { path }, { cause })
    // Node 20 runs no TypeScript of itself.
    const { createJiti } = await import('jiti')
    const filename = resolve(path)
    const jiti = createJiti(filename, { moduleCache: false, fsCache: false, interopDefault: false })
    let config: unknown
    try {
      config = Object(
        await jiti.evalModule(decodeText(bytes).text, { filename, async: true, forceTranspile: true }),
      ).default
    } catch (cause) {
      throw invalid(cause instanceof Error ? cause.message : String(cause), cause)
    }
    const problem = problemWith(config)
    if (problem) throw invalid(problem)
    // Each setting has just passed its test.
    return config as Config
  }
  return {}
}
