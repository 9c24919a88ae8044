import type { Artifact } from '@quoin/core'
import type { Movement, RawEvent } from '@quoin/core/adapter'
import { Cell, EventLog, Log, Table, Tracer } from '@quoin/core/engine'
import { QuoinError } from '@quoin/serialization'
import type { SilexModule } from '@quoin/serialization/silex/internal'
import type { Intent, Transfer } from '../client/intent.js'
import { XEL } from '../client/names.js'
import { BLOCK_TIME } from '../release/limits.js'
import { Code } from '../vm/code.js'
import { admit, feeFor, upfront } from './admission.js'
import { Block, Transaction } from './blocks.js'
import type { Origin, Setting } from './execution.js'
import { invoke, type Result, runBooking } from './invocation.js'
import { chainSyscalls } from './natives/index.js'
import { Contract, World } from './world.js'

/** A transaction or a scheduled job that has run. */
export interface Executed {
  readonly origin: Origin
  readonly block: Block
  /** Absent where no code ran. */
  readonly result: Result | undefined
  readonly movements: readonly Movement[]
  /** All that the sender paid apart from its movements. */
  readonly paid: bigint
}

/** What only the test kit and the devnet's own clients can add to a transaction. */
export interface Extras {
  readonly artifact?: Artifact | undefined
  readonly isExposed?: boolean
}

class Sender implements Origin {
  readonly transaction: Transaction
  readonly from: string

  constructor(transaction: Transaction) {
    this.transaction = transaction
    this.from = transaction.from
  }

  get id(): string {
    return this.transaction.id
  }
}

const GENESIS_TIME = Date.UTC(2026, 0, 1)

export function eventsOf({ origin, block, result }: Executed): RawEvent[] {
  return (result?.emissions ?? []).map((payload, index) => ({
    address: payload.address,
    payload,
    block,
    index,
    get txId() {
      return origin.id
    },
  }))
}

/** Blocks, and the transactions and jobs in them. */
export class Chain {
  readonly world = new World()
  readonly journal = this.world.journal
  readonly tracer = new Tracer()
  readonly blocks = new Log<Block>(this.journal)
  readonly history = new Log<Executed>(this.journal)
  /** What `fire_rpc_event` has sent. */
  readonly events = new EventLog<RawEvent>(this.journal)
  readonly #nonces = new Table<string, number>(this.journal)
  /** The block being built, and where its part of the history starts. */
  readonly #open = new Cell<{ readonly block: Block; readonly start: number } | undefined>(this.journal, undefined)
  readonly #genesis = new Block(undefined, GENESIS_TIME, '')

  constructor() {
    this.blocks.push(this.#genesis)
    this.#genesis.after = this.journal.snapshot()
  }

  get head(): Block {
    return this.blocks.items.at(-1) ?? this.#genesis
  }

  nonceOf(address: string): number {
    return this.#nonces.get(address) ?? 0
  }

  /** The next transaction of an account. */
  prepare(from: string, intent: Intent): Transaction {
    return new Transaction(from, this.nonceOf(from), intent, feeFor(this.world, intent))
  }

  #setting(block: Block, current?: Transaction): Setting {
    const transactions = (): Transaction[] => {
      const earlier = this.history.items
        .slice(this.#open.get()?.start)
        .flatMap(({ origin }) => origin.transaction ?? [])
      return current ? [...earlier, current] : earlier
    }
    return { world: this.world, block, transactions, listener: this.tracer.listener, syscalls: chainSyscalls() }
  }

  #runJobs(block: Block, when: number | 'end'): void {
    const { agenda, jobs } = this.world
    const due = agenda.get(when)
    if (!due) return
    agenda.delete(when)
    for (const id of due) {
      const job = jobs.get(id)
      if (!job) continue
      jobs.delete(id)
      const result = runBooking(this.#setting(block), job, job.args, { id })
      this.history.push({ origin: { id }, block, result, movements: result?.movements ?? [], paid: 0n })
    }
  }

  /** The block being built. A new one starts with the jobs that are due. */
  #begin(first: Transaction | string, after = BLOCK_TIME): Block {
    const open = this.#open.get()
    if (open) return open.block
    const block = new Block(this.head, this.head.time + after, first)
    this.#open.set({ block, start: this.history.items.length })
    this.#runJobs(block, block.height)
    return block
  }

  #deploy(
    setting: Setting,
    origin: Origin,
    intent: Intent & { kind: 'deploy' },
    artifact: Artifact | undefined,
  ): Result | undefined {
    const { contracts } = this.world
    const contract = origin.id
    contracts.set(contract, new Contract(this.journal, codeFor(intent.module), setting.block.height, artifact))
    if (!intent.constructs) return undefined
    const chunk = intent.module.chunks.findIndex(({ access }) => access.kind === 'hook')
    const result = invoke(setting, { contract, chunk, args: [], permission: 'all', ...intent.constructs }, origin)
    if (!result.succeeded) contracts.delete(contract)
    return result
  }

  #transfer(from: string, { to, asset, amount }: Transfer): Movement {
    this.world.credit(from, asset, -amount)
    this.world.credit(to, asset, amount)
    return { asset, from, to, amount }
  }

  /** Runs a transaction in the block being built. Throws where a node would reject it; the caller then goes back. */
  apply(transaction: Transaction, { artifact, isExposed = false }: Extras = {}): Executed {
    const { from, intent } = transaction
    const block = this.#begin(transaction)
    admit(this.world, transaction, block.height, isExposed)
    const [origin, setting, charged] = [
      new Sender(transaction),
      this.#setting(block, transaction),
      upfront(transaction),
    ]
    this.#nonces.set(from, transaction.nonce + 1)
    let result: Result | undefined
    if (intent.kind === 'invoke') result = invoke(setting, intent, origin, isExposed)
    else if (intent.kind === 'deploy') result = this.#deploy(setting, origin, intent, artifact)
    const movements =
      intent.kind === 'transfer'
        ? intent.transfers.map((each) => this.#transfer(from, each))
        : (result?.movements ?? [])
    const executed = { origin, block, result, movements, paid: charged - BigInt(result?.unused ?? 0) }
    this.world.credit(from, XEL, -executed.paid)
    this.history.push(executed)
    return executed
  }

  /** Confirms the block being built, or an empty one. */
  mine(after = BLOCK_TIME, salt = ''): void {
    const block = this.#begin(salt, after)
    this.#runJobs(block, 'end')
    const { items } = this.history
    for (let index = this.#open.get()?.start ?? 0; index < items.length; index++) {
      const executed = items[index]
      if (!executed?.result?.emissions.length) continue
      for (const event of eventsOf(executed)) if (Object(event.payload).data) this.events.append(event.address, event)
    }
    this.#open.set(undefined)
    this.blocks.push(block)
    block.after = this.journal.snapshot()
  }

  /** Replaces the newest blocks by one more empty ones. */
  reorg(depth: number): void {
    const { id, height } = this.head
    const kept = this.blocks.items[height - depth]?.after
    if (!kept)
      throw new QuoinError('INVALID_OPTION', `depth is at most ${height}, the devnet's height`, { option: 'depth' })
    this.journal.restore(kept)
    for (let count = 0; count <= depth; count++) this.mine(BLOCK_TIME, id)
  }
}

const codes = new WeakMap<SilexModule, Code>()

/** Devnets share a module's decoded instructions. */
function codeFor(module: SilexModule): Code {
  const code = codes.get(module) ?? new Code(module)
  codes.set(module, code)
  return code
}
