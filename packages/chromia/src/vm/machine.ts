import { Cell, type Journal, type Outcome } from '@quoin/core/engine'
import { QuoinError, quote } from '@quoin/serialization'
import type { App, Routine } from '../language/app.js'
import { applyTransaction, initialize, type OpenBlock, type SealedBlock, sealBlock } from './blocks.js'
import {
  type ChainSettings,
  Context,
  type EmittedEvent,
  type Environment,
  type Tracing,
  type Transaction,
} from './context.js'
import { Database } from './database.js'
import { attributesFrom, toGtv } from './gtv.js'
import { haltOf, invoke } from './invoke.js'
import { TestChain } from './test-chain.js'
import { fail, type Gtv, type Value } from './values.js'

/** Rell has no revert with a value: a failed `require` is a halt with the reason `RequireFailed`. */
export type Execution<T> = Exclude<Outcome<T, { readonly steps: number }>, { readonly status: 'revert' }> & {
  /** What `print` and `log` wrote. */
  readonly output: readonly string[]
  /** The mount name of the operation that halted. */
  readonly operation?: string | undefined
}

/** One blockchain's program and tables. An execution that halts leaves them as they were. */
export class Machine {
  readonly #environment: Environment

  constructor(app: App, settings: ChainSettings, journal: Journal) {
    const database = new Database(app.entities, journal)
    this.#environment = { app, settings, database, globals: new Map(), lastTransaction: new Cell(journal, 0n) }
  }

  #execute<T>(context: Context, action: (context: Context) => T): Execution<T> {
    const { journal } = this.#environment.database
    const checkpoint = journal.checkpoint()
    try {
      return { status: 'success', value: action(context), cost: { steps: context.steps }, output: context.output }
    } catch (error) {
      journal.rollback(checkpoint)
      const { steps, output, operation } = context
      const running = operation?.transaction.operations[operation.index]
      return { status: 'halt', halt: haltOf(error, context), cost: { steps }, output, operation: running?.name }
    }
  }

  initialize(tracing?: Tracing): Execution<void> {
    return this.#execute(new Context(this.#environment, tracing), initialize)
  }

  runTransaction(transaction: Transaction, block: OpenBlock, tracing?: Tracing): Execution<EmittedEvent[]> {
    return this.#execute(new Context(this.#environment, tracing), (context) =>
      applyTransaction(context, transaction, block),
    )
  }

  /** Throws if the app's `__begin_block` or `__end_block` fails: a node could not build the block either. */
  sealBlock(block: SealedBlock): void {
    const outcome = this.#execute(new Context(this.#environment), (context) => sealBlock(context, block))
    if (outcome.status === 'success') return
    const { operation, halt } = outcome
    throw new QuoinError(
      'BLOCK_FAILED',
      `Block ${block.height} cannot be built, because '${operation}' failed: ${halt.message}`,
      { operation },
    )
  }

  query(mount: string, args: ReadonlyMap<string, Gtv>, tracing?: Tracing): Execution<Gtv> {
    return this.#execute(new Context(this.#environment, tracing), (context) => {
      const routine = this.#environment.app.queries.get(mount) ?? fail(`Unknown query: ${quote(mount)}`, 'UnknownQuery')
      const values = attributesFrom(`Query '${mount}'`, routine.parameters(), args, { context, pretty: true })
      return toGtv(routine.result(), invoke(context, routine, values), true)
    })
  }

  /** Starts the chain, and runs a function without parameters that may build blocks with `rell.test`. */
  runTest(routine: Routine, print: (text: string) => void): Execution<Value> {
    return this.#execute(new Context(this.#environment, undefined, print), (context) => {
      initialize(context)
      context.test = new TestChain()
      return invoke(context, routine, [])
    })
  }
}
