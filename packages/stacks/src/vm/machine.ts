import { Effects, Halt, type Journal, type Listener, type Outcome, Table } from '@quoin/core/engine'
import type { ClarityValue } from '@quoin/serialization/clarity/internal'
import type { Cost, CostMeter } from '../costs/index.js'
import type { Program } from '../language/program.js'
import type { Expression } from '../language/syntax.js'
import { type ContractCall, callContract, existingContract } from './calls.js'
import { Compiler } from './compiler.js'
import { Contract } from './contract.js'
import { Deploy } from './deploy.js'
import { asHalt, EarlyReturn, show, unreachable } from './halts.js'
import type { Host } from './host.js'
import { sendStx } from './natives/stx.js'
import { type ChainEvent, type Entry, isTransfer, stackedIn, type Transfer } from './records.js'
import { Run } from './run.js'
import { Trace } from './trace.js'

/** Who runs something, at whose expense, and who is watching. */
export interface Context {
  readonly sender: string
  readonly sponsor?: string | undefined
  readonly meter: CostMeter
  readonly listener?: Listener | undefined
}

/** What guards and receipts need to know of an execution. */
export interface Records {
  readonly events: readonly ChainEvent[]
  readonly movements: readonly Transfer[]
  /** The STX that each principal stacked. */
  readonly stacked: ReadonlyMap<string, bigint>
  /** Those who tried to change their PoX position in another way. */
  readonly poxActors: ReadonlySet<string>
}

/** A call that gives an `err` is a revert. A revert or a halt has already been rolled back. */
export type Execution = Outcome<ClarityValue, Cost> & Records

const DEPLOY_FRAME = { name: '(deploy)', parameters: [] }

/** The Clarity virtual machine. All of its state is in the journal, so it goes back and forth with the ledger's. */
export class Machine {
  readonly host: Host
  readonly #journal: Journal
  readonly #contracts: Table<string, Contract>
  readonly #nobodyStacked: Records['stacked'] = new Map()
  readonly #noPoxActors: Records['poxActors'] = new Set()

  constructor(journal: Journal, host: Host) {
    this.host = host
    this.#journal = journal
    this.#contracts = new Table(journal)
  }

  /** A deployed contract. The host gets a chance to provide one that is missing. */
  contract(id: string): Contract | undefined {
    const known = this.#contracts.get(id)
    if (known || !this.host.provide) return known
    this.host.provide(id)
    return this.#contracts.get(id)
  }

  /** Whether a contract is deployed, without asking the host. */
  has(id: string): boolean {
    return this.#contracts.has(id)
  }

  /** Every deployed contract, in no particular order. */
  contracts(): Contract[] {
    return Array.from(this.#contracts.entries(), ([, contract]) => contract)
  }

  /** Runs a checked program's top-level forms and keeps the contract. Analysis is the caller's to charge. */
  deploy(program: Program, context: Context): Execution {
    return this.#execute(context, false, (run) => {
      if (this.has(program.id)) unreachable(`${program.id} is already deployed`)
      const contract = new Contract(program)
      run.deploying = contract
      const body = () => atTopLevel(() => new Deploy(run, contract).execute())
      const last = run.trace ? run.trace.frame(contract, DEPLOY_FRAME, [], body) : body()
      this.#contracts.set(contract.id, contract)
      return last
    })
  }

  /** Runs more top-level forms in a contract, as a REPL does. `program` also declares what the contract already has. */
  extend(program: Program, context: Context): Execution {
    return this.#execute(context, false, (run) => {
      const contract = new Contract(program)
      const before = this.#contracts.get(program.id)
      if (before) contract.inherit(before)
      this.#contracts.set(contract.id, contract)
      return atTopLevel(() => new Deploy(run, contract).execute())
    })
  }

  call(call: ContractCall, context: Context): Execution {
    return this.#execute(context, true, (run) => callContract(run, call, 0))
  }

  /** Sends STX from the sender, as `stx-transfer-memo?` does but free of cost. */
  transferStx(transfer: { to: string; amount: bigint; memo?: Uint8Array | undefined }, context: Context): Execution {
    return this.#execute(context, true, (run) => sendStx(run, transfer.amount, run.sender, transfer.to, transfer.memo))
  }

  /**
   * Evaluates an expression, which need not have been checked, and keeps its effects whatever its value.
   * It sees the definitions of a deployed contract, given by id, or those of a program that has none.
   */
  evaluate(expression: Expression, scope: string | Program, context: Context): Execution {
    return this.#execute(context, false, (run) =>
      evaluateIn(run, typeof scope === 'string' ? existingContract(run, scope) : new Contract(scope), expression),
    )
  }

  /** See `Run.evaluate`. */
  inspect(outer: Run, contract: string, expression: Expression): ClarityValue {
    const run = new Run(this, outer.effects, { sender: outer.sender, meter: outer.meter }, undefined)
    const scope = run.begin()
    try {
      return evaluateIn(run, existingContract(run, contract), expression)
    } finally {
      run.rollback(scope)
    }
  }

  #execute(context: Context, canRevert: boolean, action: (run: Run) => ClarityValue): Execution {
    const { meter, listener } = context
    const effects = new Effects<ChainEvent, Entry>(this.#journal)
    const run = new Run(this, effects, context, listener && new Trace(listener, meter))
    const start = this.#journal.checkpoint()
    try {
      const value = action(run)
      const { movements: entries } = effects
      // Receipts keep these for good, and a copy has none of the spare room that growing left.
      const events = effects.events.slice()
      const movements = entries.filter(isTransfer).slice()
      const touchedPox = movements.length < entries.length
      return {
        status: canRevert && value.kind === 'err' ? 'revert' : 'success',
        value,
        cost: meter.cost,
        events,
        movements,
        stacked: touchedPox ? stackedIn(entries, run.epoch >= 4) : this.#nobodyStacked,
        poxActors: touchedPox ? poxActorsIn(entries) : this.#noPoxActors,
      }
    } catch (thrown) {
      this.#journal.rollback(start)
      const halt = asHalt(thrown)
      if (!(halt instanceof Halt)) throw halt
      const records = { events: [], movements: [], stacked: this.#nobodyStacked, poxActors: this.#noPoxActors }
      return { status: 'halt', halt, cost: meter.cost, ...records }
    }
  }
}

function poxActorsIn(entries: readonly Entry[]): Set<string> {
  return new Set(entries.flatMap((entry) => (entry.kind === 'pox-action' ? entry.from : [])))
}

function evaluateIn(run: Run, contract: Contract, expression: Expression): ClarityValue {
  return atTopLevel(() => new Compiler(contract, run.epoch, run.meter.schedule, undefined).owned(expression)(run, []))
}

/** Outside a function there is nowhere to return to, and the chain fails the transaction. */
function atTopLevel(action: () => ClarityValue): ClarityValue {
  try {
    return action()
  } catch (thrown) {
    if (!(thrown instanceof EarlyReturn)) throw thrown
    throw new Halt('EarlyReturn', `${show(thrown.value)} was returned from outside any function`)
  }
}
