import { quote } from '@quoin/serialization'
import { hex } from '@scure/base'
import type { Routine } from '../language/app.js'
import type { Context, EmittedEvent, Environment, OperationCall, Transaction } from './context.js'
import { constantValue, moduleArguments, objectRow } from './globals.js'
import { attributesFrom } from './gtv.js'
import { invoke } from './invoke.js'
import { fail } from './values.js'

/** The block that is being built. */
export interface OpenBlock {
  readonly height: bigint
  /** -1 in the first block. */
  readonly lastBlockTime: bigint
}

export interface SealedBlock {
  readonly height: bigint
  readonly rid: Uint8Array
  readonly timestamp: bigint
}

/** Reads the module arguments, evaluates the constants and creates the objects, as a node does when a chain starts. */
export function initialize(context: Context): void {
  const { app } = context.environment
  for (const [module, type] of app.moduleArgs) moduleArguments(context, module, type)
  for (const constant of app.constants) constantValue(context, constant)
  context.writable = true
  for (const type of app.entities) if (type.kind === 'object') objectRow(context, type)
}

/** A block's row exists while its transactions run, with no RID or time yet. */
export function sealBlock({ app, database }: Environment, { height, rid, timestamp }: SealedBlock): void {
  database.table(app.system.block).put(height + 1n, [height, rid, timestamp])
}

function checkTimeBounds({ args: [from, until = null] }: OperationCall, { lastBlockTime }: OpenBlock): void {
  if (typeof from !== 'bigint' || (until !== null && typeof until !== 'bigint'))
    fail('timeb takes a time, and a time or null', 'InvalidArgument')
  if (lastBlockTime >= 0n && (lastBlockTime < from || (until !== null && lastBlockTime > until)))
    fail('The transaction is outside its time bounds')
}

function checkCompany(routine: Routine, { operations }: Transaction, all: ReadonlyMap<string, Routine>): void {
  if (routine.modifiers.has('@singular') && operations.filter(({ name }) => name === routine.mount).length > 1) {
    fail(`The operation '${routine.mount}' may be in a transaction only once`)
  }
  if (
    routine.modifiers.has('@compound') &&
    operations.every(({ name }) => all.get(name)?.modifiers.has('@compound') !== false)
  ) {
    fail(`The operation '${routine.mount}' cannot be in a transaction alone`)
  }
}

/** Runs a transaction's operations, and gives their events. After a failure the caller rolls back. */
export function applyTransaction(context: Context, transaction: Transaction, block: OpenBlock): EmittedEvent[] {
  const { app, database, lastTransaction } = context.environment
  const [blocks, transactions] = [database.table(app.system.block), database.table(app.system.transaction)]
  if (transactions.find([0], [transaction.rid]).length > 0)
    fail(`Transaction already in database: ${hex.encode(transaction.rid)}`, 'DuplicateTransaction')
  const transactionRow = lastTransaction.get() + 1n
  lastTransaction.set(transactionRow)
  if (!blocks.has(block.height + 1n)) blocks.put(block.height + 1n, [block.height, null, null])
  transactions.put(transactionRow, [transaction.rid, transaction.hash, transaction.bytes, block.height + 1n])
  const events: EmittedEvent[] = []
  for (const [index, call] of transaction.operations.entries()) {
    const routine = app.operations.get(call.name)
    if (routine) {
      checkCompany(routine, transaction, app.operations)
      context.operation = { ...block, transaction, transactionRow, index, events }
      context.writable = true
      invoke(
        context,
        routine,
        attributesFrom(`Operation '${call.name}'`, routine.parameters(), call.args, {
          context,
          pretty: false,
          strict: context.environment.settings.strictArguments ?? true,
        }),
      )
    } else if (call.name === 'timeb') checkTimeBounds(call, block)
    else if (call.name !== 'nop' && call.name !== '__nop')
      fail(`Unknown operation: ${quote(call.name)}`, 'UnknownOperation')
  }
  context.operation = undefined
  return events
}
