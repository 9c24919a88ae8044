import { sha256 } from '@noble/hashes/sha2.js'
import { Cell, type Halt, Log, Table, type Version } from '@quoin/core/engine'
import { QuoinError } from '@quoin/serialization'
import { formatHash, utf8, type VMObject } from '@quoin/serialization/phantasma/internal'
import { type Transaction, transactionId } from '../client/transaction.js'
import { Code } from '../vm/instructions.js'
import { halt } from '../vm/limits.js'
import { toHalt } from '../vm/machine.js'
import type { Escrow } from './gas.js'
import { type Environment, Runtime } from './runtime.js'
import { FUEL, State } from './state.js'

export const NEXUS = 'simnet'
/** 2026-01-01, in seconds. */
const GENESIS_TIME = 1_767_225_600

/** How a script ended. After a halt, nothing that it did is kept. */
export interface Execution extends Pick<Runtime, 'events' | 'movements' | 'logs'> {
  readonly stack: readonly VMObject[]
  readonly gas: number
  readonly halt: Halt | undefined
  /** The contract that was running at the halt. */
  readonly context: string
  readonly escrow: Escrow | undefined
}

/** A transaction in a block. It is made and hashed only when someone reads it. */
export class Entry {
  readonly execution: Execution
  readonly block: Block
  readonly #make: () => Transaction
  #made: { readonly transaction: Transaction; readonly id: string } | undefined

  constructor(execution: Execution, block: Block, make: () => Transaction) {
    this.execution = execution
    this.block = block
    this.#make = make
  }

  get made(): { readonly transaction: Transaction; readonly id: string } {
    const transaction = this.#made?.transaction ?? this.#make()
    this.#made ??= { transaction, id: transactionId(transaction) }
    return this.#made
  }

  get fee(): bigint {
    return BigInt(this.execution.gas) * (this.execution.escrow?.price ?? 0n)
  }
}

export class Block {
  readonly parent: Block | undefined
  readonly height: number
  /** In seconds. */
  readonly time: number
  /** The state before it. */
  readonly before: Version
  entries: readonly Entry[] = []
  readonly #fork: number
  #id: string | undefined

  constructor(parent: Block | undefined, before: Version, seconds: number, fork: number) {
    this.parent = parent
    this.height = (parent?.height ?? 0) + 1
    this.time = (parent?.time ?? GENESIS_TIME) + seconds
    this.before = before
    this.#fork = fork
  }

  /** A simulation may have sealed it before, with another transaction. */
  seal(entries: readonly Entry[]): void {
    this.entries = entries
    this.#id = undefined
  }

  get id(): string {
    const unhashed: Block[] = []
    for (let block: Block | undefined = this; block && block.#id === undefined; block = block.parent)
      unhashed.push(block)
    for (const block of unhashed.reverse()) {
      const parts = [
        block.parent ? block.parent.#id : '',
        block.time,
        block.#fork,
        ...block.entries.map(({ made }) => made.id),
      ]
      block.#id = formatHash(sha256(utf8(parts.join())))
    }
    return this.#id ?? ''
  }
}

/** Blocks and transactions over the state. A block comes a second after the one before it. */
export class Ledger {
  readonly state = new State()
  readonly blocks = new Log<Block>(this.state.journal)
  readonly #open = new Cell<{ readonly block: Block; readonly entries: readonly Entry[] } | undefined>(
    this.state.journal,
    undefined,
  )
  readonly #byId = new Table<string, Entry>(this.state.journal)
  readonly #indexed = new Cell(this.state.journal, 0)
  readonly #onSealed: (entry: Entry) => void
  /** Outside the journal, so that a block that replaces another never has its id. */
  #forks = 0

  constructor(onSealed: (entry: Entry) => void = () => {}) {
    this.#onSealed = onSealed
    this.mine()
  }

  get head(): Block {
    const head = this.blocks.items.at(-1)
    if (!head) throw new RangeError('A ledger starts with a block')
    return head
  }

  /** How many transactions the block being built has. */
  get pending(): number {
    return this.#open.get()?.entries.length ?? 0
  }

  #next(seconds = 1): Block {
    const block = new Block(this.blocks.items.at(-1), this.state.journal.snapshot(), seconds, this.#forks)
    if (block.time >= 2 ** 32)
      throw new QuoinError('INVALID_ARGUMENT', "Phantasma's time ends in 2106", { path: 'duration' })
    return block
  }

  #run(environment: Environment, action: (runtime: Runtime) => void): Execution {
    const checkpoint = this.state.journal.checkpoint()
    const runtime = new Runtime(this.state, environment)
    let stopped: Halt | undefined
    try {
      action(runtime)
    } catch (thrown) {
      stopped = toHalt(thrown)
      this.state.journal.rollback(checkpoint)
    }
    const { machine, logs, context, escrow } = runtime
    const { events, movements } = stopped ? { events: [], movements: [] } : runtime
    const gas = stopped?.reason === 'OutOfGas' ? machine.meter.limit : machine.meter.used
    return { stack: machine.stack, gas, halt: stopped, context, escrow, events, movements, logs }
  }

  /** Runs something with no signer, and keeps nothing. */
  read(action: (runtime: Runtime) => void, tracing: Pick<Environment, 'listener' | 'inspect'> = {}): Execution {
    const checkpoint = this.state.journal.checkpoint()
    const execution = this.#run(
      { ...tracing, time: this.head.time, isSignedBy: () => false, hasMinimalWork: () => false },
      action,
    )
    this.state.journal.rollback(checkpoint)
    return execution
  }

  /** Runs a transaction in the block being built. One that fails pays for its gas; one that cannot pay is refused. */
  transact(code: Code, environment: Omit<Environment, 'time'>, make: () => Transaction): Entry {
    const { block, entries } = this.#open.get() ?? { block: this.#next(), entries: [] }
    const execution = this.#run({ ...environment, time: block.time }, (runtime) => {
      runtime.machine.run(code, 0)
      if (runtime.escrow?.spent === undefined) halt('InvalidGas', 'a transaction must call AllowGas, and then SpendGas')
    })
    const { escrow } = execution
    if (!escrow)
      throw new QuoinError('TRANSACTION_REJECTED', `The transaction cannot pay for gas: ${execution.halt?.message}`, {})
    const entry = new Entry(execution, block, make)
    const escrowed = execution.halt ? 0n : escrow.price * BigInt(escrow.limit)
    const paid = execution.halt ? bigintMin(entry.fee, this.state.balance(escrow.payer, FUEL)) : entry.fee
    this.state.credit(escrow.payer, FUEL, escrowed - paid)
    this.state.addSupply(FUEL, -paid)
    this.#open.set({ block, entries: [...entries, entry] })
    return entry
  }

  /** Seals the block being built, or an empty one that is some seconds later. */
  mine(seconds?: number): void {
    const open = this.#open.get()
    const block = open?.block ?? this.#next(seconds)
    block.seal(open?.entries ?? [])
    this.#open.set(undefined)
    this.blocks.push(block)
    for (const entry of block.entries) this.#onSealed(entry)
  }

  reorg(depth: number): void {
    const first = this.blocks.items[this.head.height - depth]
    if (!first?.parent)
      throw new QuoinError('INVALID_ARGUMENT', `Only ${this.head.height - 1} blocks can be replaced`, { path: 'depth' })
    this.state.journal.restore(first.before)
    this.#forks++
    for (let count = 0; count <= depth; count++) this.mine()
  }

  find(id: string): Entry | undefined {
    for (const { entries } of this.blocks.items.slice(this.#indexed.get()))
      for (const entry of entries) this.#byId.set(entry.made.id, entry)
    if (this.#indexed.get() !== this.head.height) this.#indexed.set(this.head.height)
    return this.#byId.get(id.toUpperCase())
  }
}

const bigintMin = (a: bigint, b: bigint): bigint => (a < b ? a : b)

export const runScript =
  (script: Uint8Array) =>
  (runtime: Runtime): void =>
    runtime.machine.run(new Code(script), 0)
