import { QuoinError } from '@quoin/serialization'
import { type Cost, DIMENSIONS, MEMORY_LIMIT } from './cost.js'
import type { CostName } from './prices.js'
import type { Price, Schedule } from './schedule.js'

/** The chain's names for the ways in which metering stops a transaction. */
export type BudgetReason = 'CostBalanceExceeded' | 'MemoryBalanceExceeded' | 'CostComputationFailed'

/** Thrown by a meter. The VM turns it into a halt; analysis lets it through to its caller. */
export class BudgetError extends QuoinError<'BUDGET_EXCEEDED', { readonly reason: BudgetReason }> {
  override name = 'BudgetError'

  constructor(reason: BudgetReason, message: string) {
    super('BUDGET_EXCEEDED', message, { reason })
  }
}

/** Adds up what one transaction costs and holds in memory, and stops it at the limit. */
export class CostMeter {
  readonly schedule: Schedule
  readonly limit: Cost
  /** Bytes held by the expressions now open. Whoever catches an early exit puts back the figure it saw before. */
  held = 0
  /** Bytes that stay in memory until the transaction ends: its pending writes. */
  #kept = 0
  #runtime = 0
  #readCount = 0
  #readLength = 0
  #writeCount = 0
  #writeLength = 0
  readonly #runtimeLimit: number

  constructor(schedule: Schedule, limit: Cost) {
    this.schedule = schedule
    this.limit = limit
    this.#runtimeLimit = limit.runtime
  }

  /** What has been charged so far. */
  get cost(): Cost {
    return {
      runtime: this.#runtime,
      readCount: this.#readCount,
      readLength: this.#readLength,
      writeCount: this.#writeCount,
      writeLength: this.#writeLength,
    }
  }

  /** The bytes now in memory. */
  get memory(): number {
    return this.held + this.#kept
  }

  get runtime(): number {
    return this.#runtime
  }

  /** Charges runtime units alone. */
  spend(units: number): void {
    this.#runtime += units
    if (this.#runtime > this.#runtimeLimit) this.#exceed()
  }

  /** Charges every dimension of an operation on an input of size `n`. */
  charge(name: CostName, n = 0): void {
    this.pay(this.schedule[name], n)
  }

  /** As `charge`, for a price that was looked up beforehand. */
  pay(price: Price, n = 0): void {
    if (!price.isDefinedFor(n)) {
      throw new BudgetError('CostComputationFailed', 'the cost of this operation is not defined for an empty input')
    }
    this.#runtime += price.runtime(n)
    this.#readCount += price.reads
    this.#readLength += price.readLength(n)
    this.#writeCount += price.writes
    this.#writeLength += price.writeLength(n)
    const { limit } = this
    if (
      this.#runtime > limit.runtime ||
      this.#readCount > limit.readCount ||
      this.#readLength > limit.readLength ||
      this.#writeCount > limit.writeCount ||
      this.#writeLength > limit.writeLength
    ) {
      this.#exceed()
    }
  }

  /** Takes memory that the caller gives back by lowering `held`. */
  hold(bytes: number): void {
    this.held += bytes
    if (this.held + this.#kept > MEMORY_LIMIT) this.#exhaust()
  }

  /** Takes memory and gives it straight back. */
  touch(bytes: number): void {
    if (this.held + this.#kept + bytes > MEMORY_LIMIT) this.hold(bytes)
  }

  /** Takes memory for the rest of the transaction. */
  keep(bytes: number): void {
    this.#kept += bytes
    if (this.held + this.#kept > MEMORY_LIMIT) this.#exhaust()
  }

  /** Frees all memory, as the chain does between analysing a contract and running it. */
  resetMemory(): void {
    this.held = 0
    this.#kept = 0
  }

  #exceed(): never {
    const { cost, limit } = this
    const over = DIMENSIONS.filter((dimension) => cost[dimension] > limit[dimension])
    const figures = over.map((dimension) => `${dimension} is ${cost[dimension]}, over the limit of ${limit[dimension]}`)
    throw new BudgetError('CostBalanceExceeded', figures.join('; '))
  }

  #exhaust(): never {
    const message = `memory use is ${this.held + this.#kept} bytes, over the limit of ${MEMORY_LIMIT}`
    throw new BudgetError('MemoryBalanceExceeded', message)
  }
}
