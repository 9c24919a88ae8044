import { quote } from '@quoin/serialization'
import { type MerkleVersion, merkleHash } from '@quoin/serialization/gtv'
import { hex } from '@scure/base'
import {
  type Body,
  encodeTransaction,
  type Operation,
  transactionRid,
  transactionToGtv,
} from '../client/transaction.js'
import type { Context, EmittedEvent, Transaction } from './context.js'
import { constantValue, moduleArguments, objectRow } from './globals.js'
import { attributesFrom } from './gtv.js'
import { invoke } from './invoke.js'
import { STANDARD_OPERATIONS } from './operations.js'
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

/** A transaction's forms, given the signatures over its RID. */
export function signedWith(
  body: Body,
  version: MerkleVersion,
  sign: (rid: Uint8Array) => readonly Uint8Array[],
): Transaction {
  const rid = transactionRid(body, version)
  const whole = { ...body, signatures: sign(rid) }
  return { ...body, rid, hash: merkleHash(transactionToGtv(whole), version), bytes: encodeTransaction(whole) }
}

/** A node calls these two operations itself, each in a transaction of its own, if the app has them. */
function special(context: Context, name: '__begin_block' | '__end_block', block: OpenBlock): EmittedEvent[] {
  const { app, settings } = context.environment
  if (!app.operations.has(name)) return []
  const body = { blockchainRid: settings.rid, operations: [{ name, args: [block.height] }], signers: [] }
  return applyTransaction(
    context,
    signedWith(body, settings.merkleVersion, () => []),
    block,
  )
}

/** A block's row exists while its transactions run, with no RID or time yet. */
function openBlock(context: Context, block: OpenBlock): EmittedEvent[] {
  const { app, database } = context.environment
  const blocks = database.table(app.system.block)
  if (blocks.has(block.height + 1n)) return []
  blocks.put(block.height + 1n, [block.height, null, null])
  return special(context, '__begin_block', block)
}

export function sealBlock(context: Context, { height, rid, timestamp }: SealedBlock): EmittedEvent[] {
  const { app, database } = context.environment
  const blocks = database.table(app.system.block)
  const [, , previous] = blocks.has(height) ? blocks.row(height) : []
  const block = { height, lastBlockTime: typeof previous === 'bigint' ? previous : -1n }
  const events = [...openBlock(context, block), ...special(context, '__end_block', block)]
  blocks.put(height + 1n, [height, rid, timestamp])
  return events
}

function checkTimeBounds({ args: [from, until = null] }: Operation, { lastBlockTime }: OpenBlock): void {
  if (typeof from !== 'bigint' || (until !== null && typeof until !== 'bigint'))
    fail('timeb takes a time, and a time or null', 'InvalidArgument')
  if (lastBlockTime >= 0n && (lastBlockTime < from || (until !== null && lastBlockTime > until)))
    fail('The transaction is outside its time bounds')
}

/** Runs a transaction's operations, and gives their events. After a failure the caller rolls back. */
export function applyTransaction(context: Context, transaction: Transaction, block: OpenBlock): EmittedEvent[] {
  const { app, database, lastTransaction } = context.environment
  const events = openBlock(context, block)
  const transactions = database.table(app.system.transaction)
  if (transactions.find([0], [transaction.rid]).length > 0)
    fail(`Transaction already in database: ${hex.encode(transaction.rid)}`, 'DuplicateTransaction')
  const transactionRow = lastTransaction.get() + 1n
  lastTransaction.set(transactionRow)
  transactions.put(transactionRow, [transaction.rid, transaction.hash, transaction.bytes, block.height + 1n])
  for (const [index, call] of transaction.operations.entries()) {
    const routine = app.operations.get(call.name)
    if (routine) {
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
    else if (!STANDARD_OPERATIONS.includes(call.name))
      fail(`Unknown operation: ${quote(call.name)}`, 'UnknownOperation')
  }
  context.operation = undefined
  return events
}
