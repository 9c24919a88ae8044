import type { Epoch } from '@quoin/serialization/clarity/internal'
import {
  type CostName,
  type Formula,
  type Generation,
  type Length,
  type PriceHistory,
  RUNTIME_PRICES,
  STORAGE_PRICES,
  type StoragePrice,
} from './prices.js'

const bytes = (length: Length, n: number) => (length === 'n + 1' ? n + 1 : length)

/** What one operation costs in one generation, as a function of its input size. */
export class Price {
  readonly reads: number
  readonly writes: number
  readonly #readLength: Length
  readonly #writeLength: Length
  readonly #slope: number
  readonly #growth: 'n' | 'log n' | 'n log n'
  readonly #base: number
  readonly #shift: number

  constructor(formula: Formula, storage: StoragePrice = {}) {
    const [slope, growth, base, shift = 0] = typeof formula === 'number' ? ([0, 'n', formula] as const) : formula
    this.#slope = slope
    this.#growth = growth
    this.#base = base
    this.#shift = shift
    this.reads = storage.reads ?? 0
    this.writes = storage.writes ?? 0
    this.#readLength = storage.readLength ?? 0
    this.#writeLength = storage.writeLength ?? 0
  }

  /** A logarithmic price has no value for an empty input, and the chain then fails the transaction. */
  isDefinedFor(n: number): boolean {
    return n > 0 || this.#growth === 'n'
  }

  runtime(n = 0): number {
    if (this.#growth === 'n') return this.#slope * (n >>> this.#shift) + this.#base
    const log = 31 - Math.clz32(n)
    return this.#slope * (this.#growth === 'log n' ? log : n * log) + this.#base
  }

  readLength(n: number): number {
    return bytes(this.#readLength, n)
  }

  writeLength(n: number): number {
    return bytes(this.#writeLength, n)
  }
}

/** The prices in force in an epoch. */
export type Schedule = Readonly<Record<CostName, Price>>

function generationOf(epoch: Epoch): Generation {
  if (epoch >= 4) return 5
  if (epoch >= 3.3) return 4
  if (epoch >= 2.1) return 3
  return epoch === 2.05 ? 2 : 1
}

function build(generation: Generation, testnet2: boolean): Schedule {
  const generations = ([5, 4, 3, 2, 1] as const).filter((known) => known <= generation)
  const storage: Readonly<Record<string, StoragePrice>> = STORAGE_PRICES
  const prices = Object.entries<PriceHistory>(RUNTIME_PRICES).map(([name, history]) => {
    const formulas = [testnet2 ? history.testnet2 : undefined, ...generations.map((known) => history[known])]
    // An operation has no price before the epoch that brought its built-in, so nothing can be charged the 0.
    return [name, new Price(formulas.find((formula) => formula !== undefined) ?? 0, storage[name])]
  })
  return Object.fromEntries(prices)
}

const schedules = new Map<Generation | 'testnet2', Schedule>()

/** Networks differ only in epoch 2.05. */
export function scheduleOf(epoch: Epoch, mainnet: boolean): Schedule {
  const generation = generationOf(epoch)
  const key = generation === 2 && !mainnet ? 'testnet2' : generation
  const schedule = schedules.get(key) ?? build(generation, key === 'testnet2')
  schedules.set(key, schedule)
  return schedule
}
