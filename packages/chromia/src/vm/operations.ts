import type { Operation } from '../client/transaction.js'
import type { App } from '../language/app.js'

/** The node's own operations. */
export const STANDARD_OPERATIONS = ['nop', '__nop', 'timeb']
const MAX_NOP_SIZE = 64

function isSmallNop({ args: [salt = null, extra] }: Operation): boolean {
  const sized = typeof salt === 'string' || salt instanceof Uint8Array
  return extra === undefined && (sized ? salt.length <= MAX_NOP_SIZE : salt === null || typeof salt === 'bigint')
}

/** Why a node takes a transaction for spam, if it does. Tests match these words, which are the node's. */
export function spamIn(app: App, operations: readonly Operation[]): string | undefined {
  const names = operations.map(({ name }) => name)
  const marked = (modifier: string) => (name: string) =>
    STANDARD_OPERATIONS.includes(name) || app.operations.get(name)?.modifiers.has(modifier) === true
  const repeated = names.filter(marked('@singular')).find((name, index, singular) => singular.indexOf(name) < index)
  if (repeated) return `contains more than one '${repeated}'`
  if (!operations.every((operation) => operation.name !== 'nop' || isSmallNop(operation)))
    return `has a nop with more than one integer, text or byte array of at most ${MAX_NOP_SIZE} bytes`
  return names.every(marked('@compound')) ? 'contains no normal operation' : undefined
}
