import { resolve } from 'node:path'
import { QuoinError, quote, unsupported } from '@quoin/serialization'
import { formatEpoch, parsePrincipal } from '@quoin/serialization/clarity/internal'
import { defaultVersion, epochOf, fullDialect, type Simulator } from '@quoin/stacks/simnet'
import { type Coverage, type CoverageData, createCoverage } from '../reports/coverage.js'
import { formatTrace } from '../trace/format.js'
import { createRecorder } from '../trace/recorder.js'
import { type CostEntry, lcovOf, type Report } from './reports.js'
import { openSession, type Session } from './sessions.js'

export interface SimnetOptions {
  readonly trackCosts?: boolean
  readonly trackCoverage?: boolean
  readonly trackPerformance?: boolean
  /** See `ClarinetOptions`. */
  readonly requirementsFrom?: string | undefined
}

/** The SDK throws strings. This is an error, for the sake of its stack, that reads as the same string. */
class SimnetError extends QuoinError<'SIMNET_ERROR'> {
  override name = 'SimnetError'

  override toString(): string {
    return this.message
  }
}

export const simnetError = (message: string, cause?: unknown) =>
  new SimnetError('SIMNET_ERROR', message, {}, cause ? { cause } : undefined)

/** The most blocks that one call mines. */
const MAX_BLOCKS = 1_000_000

/** The part of clarinet-sdk's `Simnet` that runs no code: sessions, blocks, epochs, balances and reports. */
export class SimnetBase {
  /** The address whose contracts a bare name stands for. */
  deployer = ''
  protected readonly options: SimnetOptions
  protected testName = ''
  protected costs: CostEntry[] = []
  readonly #coverage: Coverage | undefined
  readonly #sessions = new Map<string, Session>()
  #session: Session | undefined

  constructor(options: SimnetOptions = {}) {
    if (options.trackPerformance) throw unsupported('trackPerformance')
    this.options = options
    this.#coverage = options.trackCoverage ? createCoverage() : undefined
  }

  protected get simulator(): Simulator {
    if (this.#session) return this.#session.simulator
    throw simnetError('Session not initialised. Call initSession() first')
  }

  /** Goes back to the freshly deployed project. Its files are read once, until `clearCache`. */
  async initSession(cwd: string, manifestPath: string): Promise<void> {
    const manifest = resolve(cwd, manifestPath)
    const session = this.#sessions.get(manifest) ?? (await this.#open(manifest))
    this.#sessions.set(manifest, session)
    session.simulator.restore(session.start)
    this.#session = session
    this.deployer = session.simulator.sender.get()
  }

  async initEmptySession(remoteData?: { readonly enabled?: boolean }): Promise<void> {
    if (remoteData?.enabled) throw unsupported('Remote data', 'the simnet starts from an empty chain')
    this.#session = await this.#open(undefined)
    this.deployer ||= this.simulator.sender.get()
  }

  clearCache(): void {
    this.#sessions.clear()
  }

  get blockHeight(): number {
    return this.simulator.chain.blocks.tip.height
  }

  get stacksBlockHeight(): number {
    return this.blockHeight
  }

  get burnBlockHeight(): number {
    return this.simulator.chain.blocks.tip.burnHeight
  }

  getBlockTime(): bigint {
    return BigInt(this.simulator.chain.blocks.tip.time)
  }

  get currentEpoch(): string {
    return formatEpoch(this.simulator.chain.epoch)
  }

  setEpoch(name: string): void {
    const epoch = epochOf(name)
    if (epoch === undefined) throw simnetError(`There is no epoch ${quote(String(name))}`)
    this.simulator.setEpoch(epoch)
  }

  getDefaultClarityVersionForCurrentEpoch(): string {
    return `Clarity ${defaultVersion(this.simulator.chain.epoch)}`
  }

  mineEmptyBlock(): number {
    return this.mineEmptyBurnBlocks()
  }

  mineEmptyBlocks(count?: number | null): number {
    return this.mineEmptyBurnBlocks(count)
  }

  mineEmptyBurnBlock(): number {
    return this.mineEmptyBurnBlocks()
  }

  /** Returns the new burn height. */
  mineEmptyBurnBlocks(count?: number | null): number {
    this.advance(count ?? 1, true)
    return this.burnBlockHeight
  }

  mineEmptyStacksBlock(): number {
    return this.mineEmptyStacksBlocks()
  }

  mineEmptyStacksBlocks(count?: number | null): number {
    if (this.simulator.chain.epoch < 3) throw simnetError('use mineEmptyBurnBlocks in epoch lower than 3.0')
    this.advance(count ?? 1, false)
    return this.blockHeight
  }

  getAccounts(): Map<string, string> {
    return new Map(this.#session?.project?.settings.accounts.map(({ name, address }) => [name, address]))
  }

  getAssetsMap(): Map<string, Map<string, bigint>> {
    return this.simulator.assets()
  }

  mintSTX(recipient: string, amount: bigint | number): string {
    return `→ ${recipient}: ${this.simulator.mint('STX', parsePrincipal(recipient), wholeAmount(amount))} µSTX`
  }

  mintFT(token: string, recipient: string, amount: bigint | number): string {
    const balance = this.simulator.mint(token, parsePrincipal(recipient), wholeAmount(amount))
    return `→ ${recipient}: ${balance} ${token.split(/[.:]/).at(-1)}`
  }

  /** It only keeps accounts from being read remotely, and nothing is. */
  setLocalAccounts(): void {}

  setCurrentTestName(name: string): void {
    this.testName = name
  }

  getLastContractCallTrace(): string | undefined {
    const recorder = createRecorder(fullDialect, () => undefined)
    this.simulator.replay(recorder.listener)
    const { trace } = recorder.finish()
    return trace && formatTrace(trace, new Map(Array.from(this.getAccounts(), ([name, address]) => [address, name])))
  }

  /** Coverage as lcov, and costs as JSON, since the last report. */
  collectReport(): { readonly coverage: string; readonly costs: string } {
    const { coverage, costs } = this.takeReport()
    return { coverage: lcovOf([coverage]), costs: JSON.stringify(costs) }
  }

  /** @internal Covers the projects' own contracts, and starts the counts again. */
  takeReport(): Report {
    const units = [...this.#sessions.values()].flatMap(({ project }) => project?.units ?? [])
    const coverage: CoverageData = {}
    for (const { role, source } of units) {
      const counters = role === 'own' && !(source.path in coverage) ? this.#coverage?.data[source.path] : undefined
      if (!counters) continue
      coverage[source.path] = structuredClone(counters)
      for (const kind of Object.values(counters)) for (const { hits } of Object.values(kind)) hits.fill(0)
    }
    return { coverage, costs: this.costs.splice(0) }
  }

  getContractAST(): never {
    throw unsupported('simnet.getContractAST')
  }

  enablePerformance(): never {
    throw unsupported('simnet.enablePerformance')
  }

  generateDeploymentPlan(): never {
    throw unsupported(
      'simnet.generateDeploymentPlan',
      'Quoin derives the deploys from the manifest, and writes no plan',
    )
  }

  protected advance(count: number, burn: boolean): void {
    if (!(count >= 0 && count <= MAX_BLOCKS))
      throw simnetError(`Cannot mine ${count} blocks: the most is ${MAX_BLOCKS}`)
    this.simulator.advance(Math.floor(Number(count)), burn)
  }

  #open(manifest: string | undefined): Promise<Session> {
    const { trackCosts = false, requirementsFrom } = this.options
    return openSession(manifest, { trackCosts, requirementsFrom, listener: this.#coverage?.listener })
  }
}

export function wholeAmount(amount: bigint | number): bigint {
  if ((typeof amount === 'bigint' || Number.isInteger(amount)) && amount >= 0) return BigInt(amount)
  throw simnetError(`An amount is a whole number of at least 0, not ${String(amount)}`)
}
