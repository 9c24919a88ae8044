import { parseArgs } from 'node:util'

/** The options of vitest-environment-clarinet, and where Quoin finds what the SDK ships or downloads. */
export interface ClarinetOptions {
  /** Default: `./Clarinet.toml`. */
  readonly manifestPath: string
  /** Whether each test starts from the freshly deployed project; otherwise each file does. Default: true. */
  readonly initBeforeEach: boolean
  readonly coverage: boolean
  /** Default: `lcov.info`. */
  readonly coverageFilename: string
  readonly costs: boolean
  /** Default: `costs-reports.json`. */
  readonly costsFilename: string
  /** A node's URL, or a local folder, from which missing requirements and boot contracts are cached. */
  readonly requirementsFrom?: string
  /** Boot contracts to cache from there although no contract names them, because tests call them: `['pox-4']`. */
  readonly bootContracts?: readonly string[]
}

/** What the plugin tells each worker. */
export interface WorkerOptions extends ClarinetOptions {
  /** Each test file leaves its coverage and costs here. */
  readonly reportFolder: string
}

/** The environment variable that takes the options from vitest's main process to its workers. */
export const OPTIONS_VARIABLE = 'QUOIN_CLARINET_OPTIONS'

const DEFAULTS: ClarinetOptions = {
  manifestPath: './Clarinet.toml',
  initBeforeEach: true,
  coverage: false,
  coverageFilename: 'lcov.info',
  costs: false,
  costsFilename: 'costs-reports.json',
}

const FLAGS = {
  manifestPath: ['manifest-path', 'manifest'],
  initBeforeEach: ['init-before-each'],
  coverage: ['coverage', 'cov'],
  coverageFilename: ['coverage-filename', 'cov-file'],
  costs: ['costs', 'cost'],
  costsFilename: ['costs-filename', 'costs-file'],
} as const

export const OPTION_NAMES = [...Object.keys(FLAGS), 'requirementsFrom', 'bootContracts']

/** The options that follow `--` on vitest's command line, as in `vitest run -- --coverage --costs`. */
export function optionsFromArguments(argv: readonly string[]): Partial<ClarinetOptions> {
  const args = argv.includes('--') ? argv.slice(argv.indexOf('--') + 1) : []
  const defaults: Readonly<Record<string, unknown>> = { ...DEFAULTS }
  const flags = Object.entries(FLAGS).flatMap(([key, names]) =>
    names.map((name) => ({ key, name, type: typeof defaults[key] === 'string' ? 'string' : 'boolean' }) as const),
  )
  const options = Object.fromEntries(flags.map(({ name, type }) => [name, { type }]))
  const { values } = parseArgs({ args, options, strict: false })
  const given = flags.flatMap(({ key, name, type }) => {
    const value = values[`no-${name}`] ? false : values[name]
    return value === undefined ? [] : [[key, type === 'boolean' ? String(value) !== 'false' : value]]
  })
  return Object.fromEntries(given)
}

/** Fills in the defaults. Later layers win. */
export function resolveOptions(...layers: readonly (Partial<ClarinetOptions> | undefined)[]): ClarinetOptions {
  return Object.assign({}, DEFAULTS, ...layers)
}
