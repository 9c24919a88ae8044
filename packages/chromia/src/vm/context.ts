import type { Cell, Listener, Outline, Span } from '@quoin/core/engine'
import type { Operation } from '../client/transaction.js'
import type { App } from '../language/app.js'
import type { Type } from '../language/types.js'
import type { Database } from './database.js'
import type { TestChain } from './test-chain.js'
import { fail, type Gtv, type Value } from './values.js'

/** One call of a function. */
export interface Frame {
  readonly context: Context
  readonly slots: Value[]
  result: Value
}

/** A checked expression, ready to run. */
export type Run = (frame: Frame) => Value

/** A transaction with the forms of it that a program can read. */
export interface Transaction {
  readonly rid: Uint8Array
  readonly hash: Uint8Array
  readonly bytes: Uint8Array
  readonly signers: readonly Uint8Array[]
  readonly operations: readonly Operation[]
}

export interface EmittedEvent {
  readonly type: string
  readonly data: Gtv
}

/** What `op_context` shows. */
export interface OperationContext {
  readonly transaction: Transaction
  readonly transactionRow: bigint
  readonly index: number
  readonly height: bigint
  /** -1 in the first block. */
  readonly lastBlockTime: bigint
  readonly events: EmittedEvent[]
}

/** A blockchain's configuration. */
export interface ChainSettings {
  readonly rid: Uint8Array
  readonly rawConfig: Gtv
  readonly merkleVersion: 1 | 2
  /** Whether an operation refuses hex text for bytes, or one kind of number for another. It does unless told. */
  readonly strictArguments?: boolean
  /** By module name. */
  readonly moduleArgs: ReadonlyMap<string, Gtv>
  /** Statements, loop turns and rows read that one transaction, query or test may take. */
  readonly stepLimit?: number
}

/** Who hears an execution, and how it is told. */
export interface Tracing {
  readonly listener: Listener
  readonly contract: string
  readonly address: string | undefined
  readonly outline: () => Outline
  /** The value that a client would see. */
  readonly present: (type: Type, value: Value) => unknown
}

/** What lasts from one execution to the next. */
export interface Environment {
  readonly app: App
  readonly settings: ChainSettings
  readonly database: Database
  /** Constants and module arguments, once evaluated. */
  readonly globals: Map<object, Value>
  /** The rowid of the newest `transaction`. */
  readonly lastTransaction: Cell<bigint>
}

const DEFAULT_STEP_LIMIT = 50_000_000

/** One execution: a transaction, a query or a test. */
export class Context {
  readonly environment: Environment
  readonly tracing: Tracing | undefined
  readonly print: (text: string) => void
  readonly output: string[] = []
  readonly #limit: number
  operation: OperationContext | undefined = undefined
  test: TestChain | undefined = undefined
  writable = false
  steps = 0
  depth = 0
  /** The statement that is running. */
  at: Span | undefined = undefined

  constructor(environment: Environment, tracing?: Tracing, print?: (text: string) => void) {
    this.environment = environment
    this.tracing = tracing
    this.print =
      print ??
      ((text) => {
        this.output.push(text)
        tracing?.listener.debug?.(text)
      })
    this.#limit = environment.settings.stepLimit ?? DEFAULT_STEP_LIMIT
  }

  charge(steps: number): void {
    this.steps += steps
    if (this.steps > this.#limit) fail(`Stopped after ${this.#limit} steps`, 'StepLimit')
  }

  step(span: Span): void {
    this.at = span
    this.tracing?.listener.step?.(span, this.steps)
    this.charge(1)
  }

  currentOperation(): OperationContext {
    return this.operation ?? fail('There is no operation context')
  }
}
