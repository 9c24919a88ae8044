import { type Journal, Table } from '@quoin/core/engine'
import { GROUP_COUNT } from '@quoin/serialization/ralph/internal'
import type { Code, ContractState, World } from '../vm/index.js'

export const groupOfId = (contractId: string): number => Number.parseInt(contractId.slice(-2), 16)

/** The deployed contracts of all groups, by id. */
export class Contracts {
  readonly #groups: readonly Table<string, ContractState>[]
  readonly #codes: Table<string, Code>

  constructor(journal: Journal) {
    this.#groups = Array.from({ length: GROUP_COUNT }, () => new Table(journal))
    this.#codes = new Table(journal)
  }

  get(id: string): ContractState | undefined {
    return this.#groups[groupOfId(id)]?.get(id)
  }

  /** What a script of one group can reach. */
  world(group: number): World {
    return this.#groups[group] ?? new Map()
  }

  /** Code outlives its contracts. */
  code(hash: string): Code | undefined {
    return this.#codes.get(hash)
  }

  /** `undefined` destroys the contract. */
  set(id: string, state: ContractState | undefined): void {
    const contracts = this.#groups[groupOfId(id)]
    if (!contracts) throw new RangeError(`The contract id ${id} names no group`)
    if (!state) {
      contracts.delete(id)
      return
    }
    contracts.set(id, state)
    if (!this.#codes.has(state.code.hashHex)) this.#codes.set(state.code.hashHex, state.code)
  }
}
