import { decodeEvent } from '../events/decode.js'
import { ContractError, type Subject, toContractError } from './contract-error.js'
import type { Failure, FullDialect, Sent } from './provider.js'
import { sourceOf } from './sources.js'
import type { Trace } from './trace.js'
import type { BaseReceipt, ContractEvent } from './types.js'

const SHOWN = ['txId', 'block', 'value', 'events', 'movements', 'cost', 'fee']

/** Reads the chain's receipt on demand, since a devnet hashes, signs and traces only when someone looks. */
class LazyReceipt implements BaseReceipt {
  readonly #sent: Sent
  readonly #subject: Subject
  readonly #dialect: FullDialect
  #value: unknown
  #events: readonly ContractEvent[] | undefined
  #trace: Trace | undefined

  constructor(sent: Sent, subject: Subject, dialect: FullDialect) {
    this.#sent = sent
    this.#subject = subject
    this.#dialect = dialect
  }

  /** A class for each chain, whose prototype reads these fields from the chain's receipt. */
  static for(dialect: FullDialect): typeof LazyReceipt {
    class Receipt extends LazyReceipt {}
    for (const name of ['txId', 'block', 'movements', 'cost', 'fee', ...dialect.receiptFields]) {
      Object.defineProperty(Receipt.prototype, name, {
        enumerable: true,
        get(this: LazyReceipt): unknown {
          return Reflect.get(this.#sent.receipt, name)
        },
      })
    }
    return Receipt
  }

  static dialectOf(receipt: object): FullDialect | undefined {
    return #dialect in receipt ? receipt.#dialect : undefined
  }

  declare readonly txId: BaseReceipt['txId']
  declare readonly block: BaseReceipt['block']
  declare readonly movements: BaseReceipt['movements']
  declare readonly cost: BaseReceipt['cost']
  declare readonly fee: BaseReceipt['fee']

  /** Read on demand, so that a result that does not decode leaves the rest of a confirmed transaction's receipt. */
  get value(): unknown {
    this.#value ??= this.#sent.receipt.value
    return this.#value
  }

  get events(): readonly ContractEvent[] {
    this.#events ??= this.#sent.receipt.events.map((raw) =>
      decodeEvent(raw, sourceOf(this.#subject, raw), this.#dialect),
    )
    return this.#events
  }

  get trace(): Trace | undefined {
    this.#trace ??= this.#sent.trace?.()
    return this.#trace
  }

  toJSON(): object {
    const shown = (name: string): unknown => {
      try {
        return Reflect.get(this, name)
      } catch (error) {
        // Printing a receipt leaves out what its node could not tell, and a result that does not decode.
        if (!['UNSUPPORTED', 'ABI_MISMATCH'].includes(Object(error).code)) throw error
      }
    }
    return Object.fromEntries([...SHOWN, ...this.#dialect.receiptFields].map((name) => [name, shown(name)]))
  }

  [Symbol.for('nodejs.util.inspect.custom')](): object {
    return this.toJSON()
  }
}

/** The dialect of the chain that a receipt is from. A copy of a receipt has none. */
export const dialectOf = (receipt: BaseReceipt): FullDialect | undefined => LazyReceipt.dialectOf(receipt)

function guardError(
  { place }: Subject,
  failure: Extract<Failure, { kind: 'guard' }>,
  { explain }: Sent,
): ContractError {
  const explanation = explain?.()
  const fix = failure.allowSource ? `\nThis would have passed: { allow: ${failure.allowSource} }` : ''
  const problem = `${place} moved assets that were not allowed: ${failure.message}${fix}`
  return new ContractError(problem, failure, explanation?.errorName, explanation)
}

const classes = new WeakMap<FullDialect, typeof LazyReceipt>()

/** The user's receipt for what was sent. Throws `ContractError` if it failed. */
export function settle(sent: Sent, subject: Subject, dialect: FullDialect): BaseReceipt {
  let Receipt = classes.get(dialect)
  if (!Receipt) {
    Receipt = LazyReceipt.for(dialect)
    classes.set(dialect, Receipt)
  }
  const receipt = new Receipt(sent, subject, dialect)
  const { failure } = sent.receipt
  if (!failure) return receipt
  const error =
    failure.kind === 'guard'
      ? guardError(subject, failure, sent)
      : toContractError(subject, dialect, failure, sent.explain)
  // Not enumerable, so that a test runner that prints the error does not bury the message.
  throw Object.defineProperty(error, 'receipt', { value: receipt })
}
