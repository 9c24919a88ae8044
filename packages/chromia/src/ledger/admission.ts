import { QuoinError } from '@quoin/serialization'
import { type Gtv, isGtvDict } from '@quoin/serialization/gtv'
import type { Body } from '../client/transaction.js'
import { spamIn } from '../vm/operations.js'
import type { Blockchain } from './blockchain.js'

const DEFAULT_MAX_SIZE = 25n * 1024n * 1024n

export function refuse(problem: string): never {
  throw new QuoinError('INVALID_TRANSACTION', `The transaction ${problem}`, {})
}

/** The entry of a configuration at a path of keys. */
function settingAt(config: Gtv | undefined, ...path: string[]): Gtv | undefined {
  return path.reduce((dict, key) => (isGtvDict(dict) ? dict.get(key) : undefined), config)
}

/** What a node asks of a transaction's size and operations before it queues it. */
export function checkTransaction({ app, settings }: Blockchain, { operations }: Body, bytes: Uint8Array): void {
  const configured = settingAt(settings.rawConfig, 'gtx', 'max_transaction_size')
  const limit = typeof configured === 'bigint' ? configured : DEFAULT_MAX_SIZE
  if (bytes.length > limit) refuse(`has ${bytes.length} bytes, more than the limit of ${limit}`)
  if (operations.some(({ name }) => name.startsWith('__'))) refuse('has a special operation, which only a node may add')
  const spam = spamIn(app, operations)
  if (spam) refuse(spam)
}
