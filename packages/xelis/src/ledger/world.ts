import type { Artifact } from '@quoin/core'
import { Cell, Journal, Table } from '@quoin/core/engine'
import type { SilexValue } from '@quoin/serialization/silex/internal'
import { XEL } from '../client/names.js'
import { COIN } from '../release/limits.js'
import type { Code } from '../vm/code.js'
import type { Value } from '../vm/values.js'
import { Storage } from './storage.js'

/** Something that a node keeps only until the end of the block at `height`. */
interface Passing<Held> {
  readonly height: number
  readonly value: Held
}

export class Contract {
  readonly code: Code
  readonly deployedAt: number
  /** Absent where only its module arrived, over RPC. */
  readonly artifact: Artifact | undefined
  readonly storage: Storage
  readonly sharedMemory: Table<string, Passing<Value>>
  readonly random: Cell<Passing<{ readonly seed: Uint8Array; readonly used: number }> | undefined>

  constructor(journal: Journal, code: Code, deployedAt: number, artifact: Artifact | undefined) {
    this.code = code
    this.deployedAt = deployedAt
    this.artifact = artifact
    this.storage = new Storage(journal)
    this.sharedMemory = new Table(journal)
    this.random = new Cell(journal, undefined)
  }
}

export interface Asset {
  readonly name: string
  readonly ticker: string
  readonly decimals: number
  readonly maxSupply: bigint | undefined
  readonly mintable: boolean
  readonly supply: bigint
  /** Absent for XEL. */
  readonly origin: { readonly creator: string; readonly id: bigint; readonly owner: string } | undefined
}

/** A call that a contract has booked for later, as a listener or by a schedule. */
export interface Booking {
  readonly contract: string
  readonly chunk: number
  /** The gas that each account or contract has paid in advance. */
  readonly payers: ReadonlyMap<string, number>
}

export interface Job extends Booking {
  readonly args: readonly SilexValue[]
  /** Absent for the end of the block in which it was booked. */
  readonly height: number | undefined
  readonly bookedAt: number
}

export const gasOf = ({ payers }: Booking): number => [...payers.values()].reduce((total, gas) => total + gas, 0)

const MAX_XEL = 18_400_000n * BigInt(COIN)

/** All that contracts can read or change. */
export class World {
  readonly journal = new Journal()
  readonly contracts = new Table<string, Contract>(this.journal)
  readonly assets = new Table<string, Asset>(this.journal)
  /** By the emitting contract and the event's id. Each is called once. */
  readonly listeners = new Table<string, readonly Booking[]>(this.journal)
  /** The height at which a listener was called, by event and listener. It cannot listen again in that block. */
  readonly heardAt = new Table<string, number>(this.journal)
  readonly jobs = new Table<string, Job>(this.journal)
  /** The hashes of the jobs that are due at a height, or at the end of this block. */
  readonly agenda = new Table<number | 'end', readonly string[]>(this.journal)
  readonly #holdings = new Table<string, Table<string, bigint>>(this.journal)

  constructor() {
    const coin = { name: 'XELIS', ticker: 'XET', decimals: 8, maxSupply: MAX_XEL, mintable: false, supply: MAX_XEL }
    this.assets.set(XEL, { ...coin, origin: undefined })
  }

  /** An account exists once it has been sent something. */
  knows(owner: string): boolean {
    return this.#holdings.has(owner)
  }

  /** `undefined` where the owner has never held the asset. */
  holding(owner: string, asset: string): bigint | undefined {
    return this.#holdings.get(owner)?.get(asset)
  }

  holdingsOf(owner: string): [asset: string, amount: bigint][] {
    return [...(this.#holdings.get(owner)?.entries() ?? [])]
  }

  balance(owner: string, asset: string): bigint {
    return this.holding(owner, asset) ?? 0n
  }

  /** Adds to a balance, or with a negative amount takes from it. */
  credit(owner: string, asset: string, amount: bigint): void {
    let held = this.#holdings.get(owner)
    if (!held) {
      held = new Table(this.journal)
      this.#holdings.set(owner, held)
    }
    held.set(asset, (held.get(asset) ?? 0n) + amount)
  }
}
