import { Cell, formatDiagnostic, Halt, Journal, type Source, Tracer } from '@quoin/core/engine'
import { QuoinError, quote, toHex } from '@quoin/serialization'
import { type ClarityValue, type Epoch, formatEpoch, LATEST_EPOCH } from '@quoin/serialization/clarity/internal'
import { type Network, TESTNET } from '../client/transaction/types.js'
import { blockLimit, type Cost, CostMeter, scheduleOf } from '../costs/index.js'
import { analyze } from '../language/analyze.js'
import type { Program } from '../language/program.js'
import type { ClarityVersion } from '../language/versions.js'
import { addressIn, isBoot } from '../project/ids.js'
import { asHalt } from '../vm/halts.js'
import type { FinishedCall, Host } from '../vm/host.js'
import { type Context, type Execution, Machine } from '../vm/index.js'
import type { Run } from '../vm/run.js'
import { Accounts } from './accounts.js'
import { Blocks, type Opening } from './blocks.js'
import { afterPoxCall } from './pox/locks.js'
import { TipView, visibleBurnHeight } from './view.js'

/** A contract to deploy. `epoch` is the one whose rules it is checked by. */
export interface Publication {
  readonly id: string
  readonly source: Source
  readonly version: ClarityVersion
  readonly epoch: Epoch
  /** See `AnalysisRequest`. It holds anyway for a contract that is checked by an epoch that has passed. */
  readonly eitherParser?: boolean
}

/** A contract from the library, with those that it turned out to need. */
interface Provided {
  readonly publication: Publication
  readonly needs: Set<string>
  checked?: Program | Halt
}

/** A deploy that its analysis stopped. */
export class AnalysisHalt extends Halt {
  readonly unminable: boolean

  constructor(reason: string, message: string, unminable: boolean) {
    super(reason, message)
    this.unminable = unminable
  }
}

export interface ChainstateOptions {
  readonly network?: Network
  readonly epoch?: Epoch
  /** Seconds since 1970. */
  readonly genesisTime?: number
  /** Finds a boot contract, or a contract that one needs. Each is deployed when it is first named. */
  readonly library?: ((id: string) => Publication | undefined) | undefined
}

/** 2026-01-01, so that every run sees the same times. */
const GENESIS_TIME = 1_767_225_600

const NO_EFFECTS = { events: [], movements: [], stacked: new Map(), poxActors: new Set<string>() } as const

/** Blocks, accounts and contracts, and the code that runs on them. Transactions are the ledger's, one level up. */
export class Chainstate implements Host {
  readonly journal = new Journal()
  readonly tracer = new Tracer()
  readonly network: Network
  readonly blocks: Blocks
  readonly accounts: Accounts
  readonly view: TipView
  readonly machine: Machine
  readonly #epoch: Cell<Epoch>
  readonly #library: ChainstateOptions['library']
  /** What `at-block` leaves as it is. */
  #outside: { readonly epoch: Epoch; readonly burnHeight: number } | undefined
  /** The epoch that a top level runs in while its contract is being installed. */
  #installedIn: Epoch | undefined
  readonly #providing: Provided[] = []
  /** Outlasts the journal's going back, so that a boot contract is read and checked once. */
  readonly #provided = new Map<string, Provided>()

  constructor({
    network = TESTNET,
    epoch = LATEST_EPOCH,
    genesisTime = GENESIS_TIME,
    library,
  }: ChainstateOptions = {}) {
    this.network = network
    this.#epoch = new Cell(this.journal, epoch)
    this.#library = library
    this.blocks = new Blocks(this.journal, epoch, genesisTime)
    this.accounts = new Accounts(this.journal, this)
    this.view = new TipView(this)
    this.machine = new Machine(this.journal, this)
  }

  get mainnet(): boolean {
    return this.network.mainnet
  }

  get chainId(): number {
    return this.network.chainId
  }

  get epoch(): Epoch {
    return this.#providing.at(-1)?.publication.epoch ?? this.#installedIn ?? this.#outside?.epoch ?? this.#epoch.get()
  }

  /** Takes effect at once, and may go backwards, as on Clarinet's simnet. */
  setEpoch(epoch: Epoch): void {
    this.#epoch.set(epoch)
  }

  /** `burn-block-height`. From epoch 3.0 it is the burn chain's tip, even inside `at-block`. */
  get burnHeight(): number {
    const epoch = this.#epoch.get()
    return epoch >= 3 && this.#outside ? this.#outside.burnHeight : visibleBurnHeight(this.blocks.tip, epoch)
  }

  openBlock(opening?: Opening): void {
    this.blocks.open(this.epoch, opening)
  }

  /** What one execution runs with: a fresh meter, and whoever is listening. */
  context(sender: string, limit: Cost = blockLimit(this.epoch), sponsor?: string): Context {
    const meter = new CostMeter(scheduleOf(this.epoch, this.mainnet), limit)
    return { sender, sponsor, meter, listener: this.tracer.listener }
  }

  /** A deployed contract's program. Boot contracts count as deployed. */
  program(id: string): Program | undefined {
    this.#providing.at(-1)?.needs.add(id)
    if (!this.machine.has(id)) this.provide(id)
    return this.machine.has(id) ? this.machine.contract(id)?.program : undefined
  }

  /** Checks a contract and runs its top level. Nothing is kept unless it succeeds. */
  publish(publication: Publication, context: Context): Execution {
    const program = this.check(publication, context.meter)
    if (program instanceof Halt) return { status: 'halt', halt: program, cost: context.meter.cost, ...NO_EFFECTS }
    context.meter.resetMemory()
    return this.machine.deploy(program, context)
  }

  /** Analyses a contract against those that are deployed. */
  check(publication: Publication, meter?: CostMeter): Program | Halt {
    try {
      const analysis = analyze({
        eitherParser: publication.epoch < this.epoch,
        ...publication,
        contracts: (id) => this.program(id),
        ...(meter && { meter }),
      })
      if (analysis.ok) return analysis.program
      const message = analysis.diagnostics.slice(0, 5).map(formatDiagnostic).join('\n')
      return new AnalysisHalt(analysis.phase === 'parse' ? 'ParseError' : 'CheckError', message, analysis.unminable)
    } catch (thrown) {
      const stopped = asHalt(thrown)
      // An analysis that runs out of memory is as unminable as one that runs out of budget.
      if (stopped instanceof Halt) return new AnalysisHalt(stopped.reason, stopped.message, true)
      throw stopped
    }
  }

  /** Deploys outside any transaction, as the contract's own address. Throws `DEPLOY_FAILED`. */
  install(publication: Publication, checked: Program | Halt = this.check(publication)): void {
    const { id, epoch } = publication
    const execution = checked instanceof Halt ? undefined : this.machine.deploy(checked, this.context(addressIn(id)))
    const halt = execution?.status === 'halt' ? execution.halt : checked
    if (!(halt instanceof Halt)) return
    const failure = `${quote(id, 200)} does not deploy in epoch ${formatEpoch(epoch)} (${halt.reason}): ${halt.message}`
    throw new QuoinError('DEPLOY_FAILED', failure, { contract: id, reason: halt.reason })
  }

  /** Installs what another party deployed in an earlier epoch. Its top level may use what has been retired since. */
  installAsDeployed(publication: Publication): void {
    const checked = this.check(publication)
    this.#installedIn = publication.epoch
    try {
      this.install(publication, checked)
    } finally {
      this.#installedIn = undefined
    }
  }

  provide(id: string): void {
    const needing = this.#providing.at(-1)
    if (needing ? this.#providing.some(({ publication }) => publication.id === id) : !isBoot(id)) return
    const known = this.#provided.get(id)
    const publication = known?.publication ?? this.#library?.(id)
    if (!publication) return
    const entry = known ?? { publication, needs: new Set<string>() }
    this.#providing.push(entry)
    try {
      for (const needed of entry.needs) this.program(needed)
      entry.checked ??= this.check(publication)
      this.tracer.only(undefined, () => this.install(publication, entry.checked))
      this.#provided.set(id, entry)
    } finally {
      this.#providing.pop()
    }
  }

  /** Runs `action` on the state at the end of a block, and keeps none of its writes. */
  visit<Result>(height: number, action: () => Result): Result {
    if (height < this.blocks.tip.height) return this.journal.visit(this.blocks.stateAfter(height), action)
    const checkpoint = this.journal.checkpoint()
    try {
      return action()
    } finally {
      this.journal.rollback(checkpoint)
    }
  }

  atBlock(blockId: Uint8Array, action: () => ClarityValue): ClarityValue | undefined {
    const block = this.blocks.byId(`0x${toHex(blockId)}`)
    if (!block) return undefined
    const outside = this.#outside
    this.#outside = { epoch: this.epoch, burnHeight: this.burnHeight }
    try {
      return this.visit(block.height, action)
    } finally {
      this.#outside = outside
    }
  }

  moveStx(from: string, to: string | undefined, amount: bigint): void {
    if (to === undefined) this.accounts.mint(from, -amount)
    else this.accounts.transfer(from, to, amount)
  }

  afterCall(call: FinishedCall, run: Run): void {
    afterPoxCall(call, run, this.accounts)
  }
}
