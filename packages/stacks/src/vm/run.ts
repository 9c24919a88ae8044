import type { Checkpoint, Effects } from '@quoin/core/engine'
import {
  type ClarityValue,
  type Epoch,
  type PrincipalValue,
  principalValue,
} from '@quoin/serialization/clarity/internal'
import { STX } from '../client/dialect.js'
import type { CostMeter } from '../costs/index.js'
import type { Expression } from '../language/syntax.js'
import { maxCallDepth } from '../language/versions.js'
import type { Contract } from './contract.js'
import { halt, unreachable } from './halts.js'
import type { Host } from './host.js'
import type { Machine } from './machine.js'
import { type ChainEvent, checkTotals, type Entry, stackedIn, type Transfer } from './records.js'
import type { Trace } from './trace.js'

/** The values of a function's parameters and bindings, by slot. */
export type Locals = ClarityValue[]

/** A compiled expression. */
export type Code = (run: Run, locals: Locals) => ClarityValue

/** What beginning one application takes: a price, and a call depth below `room`. */
export interface Entrance {
  readonly units: number
  readonly room: number
}

/** A stretch of a transaction that is kept or undone as a whole. */
export interface Scope {
  readonly checkpoint: Checkpoint
  readonly printed: number
  readonly readOnly: boolean
  readonly outer: Scope | undefined
}

const MAX_PRINTED_BYTES = 50 * 1024 * 1024

/** No block holds enough transfers for amounts below this to overflow a total. */
const LARGE_AMOUNT = 1n << 100n

/** One transaction while it runs. */
export class Run {
  readonly machine: Machine
  readonly host: Host
  /** Stays the same inside `at-block`. */
  readonly epoch: Epoch
  readonly meter: CostMeter
  readonly effects: Effects<ChainEvent, Entry>
  readonly sponsor: string | undefined
  readonly trace: Trace | undefined
  /** `tx-sender` */
  txSender: PrincipalValue
  /** `contract-caller` */
  caller: PrincipalValue
  /** How many calls were open when the current function's body began. */
  depth = 0
  /** The contract that this transaction deploys. */
  deploying: Contract | undefined = undefined
  #scope: Scope | undefined = undefined
  #printed = 0
  #movedLargeAmount = false
  #stacked = false

  constructor(
    machine: Machine,
    effects: Effects<ChainEvent, Entry>,
    context: { readonly sender: string; readonly sponsor?: string | undefined; readonly meter: CostMeter },
    trace: Trace | undefined,
  ) {
    this.machine = machine
    this.host = machine.host
    this.epoch = machine.host.epoch
    this.meter = context.meter
    this.effects = effects
    this.sponsor = context.sponsor
    this.trace = trace
    this.txSender = principalValue(context.sender)
    this.caller = this.txSender
  }

  get sender(): string {
    return this.txSender.value
  }

  get readOnly(): boolean {
    return this.#scope?.readOnly ?? false
  }

  enter({ units, room }: Entrance): void {
    this.meter.spend(units)
    if (this.depth >= room) halt('MaxStackDepthReached', `calls may nest ${maxCallDepth(this.epoch)} deep at most`)
  }

  assertWritable(): void {
    if (this.readOnly) unreachable('a write was attempted in a read-only context')
  }

  /** Opens a scope, which the caller must commit or roll back. */
  begin(readOnly = false): Scope {
    const checkpoint = this.effects.checkpoint()
    this.#scope = { checkpoint, printed: this.#printed, readOnly: readOnly || this.readOnly, outer: this.#scope }
    return this.#scope
  }

  commit(scope: Scope): void {
    this.#scope = scope.outer
    if (this.#movedLargeAmount) checkTotals(this.#entriesInScope())
    if (this.#stacked && this.epoch < 4) this.#refuseSecondStacking(scope)
  }

  rollback(scope: Scope): void {
    this.#scope = scope.outer
    this.#printed = scope.printed
    this.effects.rollback(scope.checkpoint)
  }

  /** Runs `action` with a contract as both sender and caller. */
  actAs(contract: PrincipalValue, action: Code, locals: Locals): ClarityValue {
    const { txSender, caller } = this
    this.txSender = contract
    this.caller = contract
    try {
      return action(this, locals)
    } finally {
      this.txSender = txSender
      this.caller = caller
    }
  }

  emit(event: ChainEvent): void {
    this.effects.events.push(event)
    if (event.kind !== 'print') return
    this.trace?.print(event)
    this.#printed += event.value.type.size
    if (this.#printed >= MAX_PRINTED_BYTES)
      halt('Internal', `a transaction must print under ${MAX_PRINTED_BYTES} bytes`)
  }

  move(transfer: Transfer): void {
    this.effects.movements.push(transfer)
    this.effects.events.push(transfer)
    this.trace?.movement(transfer)
    if (transfer.amount > LARGE_AMOUNT) this.#movedLargeAmount = true
    if (this.#movedLargeAmount) checkTotals(this.#entriesInScope())
  }

  recordStacking(who: string, amount: bigint): void {
    this.#stacked = true
    this.effects.movements.push({ kind: 'stacking', asset: STX, from: who, to: who, amount })
  }

  recordPoxAction(who: string): void {
    this.effects.movements.push({ kind: 'pox-action', asset: STX, from: who, to: who, amount: 0n })
  }

  /** Evaluates an expression inside a contract, at this transaction's expense, and keeps none of its effects. */
  evaluate(contract: string, expression: Expression): ClarityValue {
    return this.machine.inspect(this, contract, expression)
  }

  #entriesInScope(): readonly Entry[] {
    return this.effects.movements.slice(this.#scope?.checkpoint.movements)
  }

  /** Before epoch 4.0, a call that stacks for someone cannot join a scope that already has. */
  #refuseSecondStacking({ checkpoint, outer }: Scope): void {
    const before = stackedIn(this.effects.movements.slice(outer?.checkpoint.movements, checkpoint.movements), false)
    for (const who of stackedIn(this.effects.movedSince(checkpoint), false).keys()) {
      if (before.has(who)) halt('PoxStxAssetMapOverwrite', `${who} stacks twice in one transaction`)
    }
  }
}
