import type { Meter } from '@quoin/core/engine'
import { equalValues, type LockupScript, type Method, type Value } from '@quoin/serialization/ralph/internal'
import { selectorOf } from '../client/selectors.js'
import type { Code } from './code.js'
import { fail } from './failures.js'
import { fieldsSize, GAS, words } from './gas.js'
import { MAX_FIELDS_SIZE } from './limits.js'
import type { ContractState, World } from './world.js'

/** A selector is found by scanning methods in order. Each is scanned, and paid for, once in an execution. */
export class SelectorScan {
  readonly #methods: readonly Method[]
  readonly #seen = new Map<number, number>()
  scanned = 0

  constructor(methods: readonly Method[]) {
    this.#methods = methods
  }

  find(selector: number): number {
    while (!this.#seen.has(selector)) {
      if (this.scanned === this.#methods.length) fail('InvalidMethodSelector', selector)
      const found = selectorOf(this.#methods[this.scanned])
      if (found !== undefined) this.#seen.set(found, this.scanned)
      this.scanned++
    }
    return this.#seen.get(selector) ?? fail('InvalidMethodSelector', selector)
  }
}

/** A contract as its calls see it. Its fields are written back when the execution ends. */
export interface Instance {
  /** As it was loaded. */
  readonly state: ContractState
  readonly id: string
  readonly address: LockupScript
  readonly mutableFields: Value[]
  readonly scan: SelectorScan
}

export function instanceOf(state: ContractState, scan = new SelectorScan(state.code.methods)): Instance {
  return { state, id: state.id, address: state.output.lockupScript, mutableFields: [...state.mutableFields], scan }
}

/** The contracts of one execution: those it has loaded, and what it has changed over a world that it only reads. */
export class ContractPool {
  readonly changes = new Map<string, ContractState | undefined>()
  readonly #world: World
  readonly #meter: Meter
  readonly #loaded = new Map<string, Instance>()
  readonly #migrated: string[] = []
  /** By code hash: contracts with the same code share a scan, until that code is stored anew. */
  readonly #scans = new Map<string, SelectorScan>()

  constructor(world: World, meter: Meter) {
    this.#world = world
    this.#meter = meter
  }

  find(id: string): ContractState | undefined {
    return this.changes.has(id) ? this.changes.get(id) : this.#world.get(id)
  }

  get(id: string): ContractState {
    return this.find(id) ?? fail('NonExistContract', id)
  }

  update(id: string, change: Partial<ContractState>): void {
    // Spelled out, because spreading two objects into one is slow enough to show in every transaction.
    const { code, immutableFields, mutableFields, output, origin, initialStateHash } = this.get(id)
    this.changes.set(
      id,
      Object.assign({ id, code, immutableFields, mutableFields, output, origin, initialStateHash }, change),
    )
  }

  load(id: string): Instance {
    const loaded = this.#loaded.get(id)
    if (loaded) return loaded
    if (this.#migrated.includes(id)) fail('ContractLoadDisallowed', id)
    const state = this.get(id)
    const size = fieldsSize(state.immutableFields) + fieldsSize(state.mutableFields) + state.code.methodsSize
    this.#meter.charge(GAS.contractLoad + words(size))
    const instance = instanceOf(state, this.#scans.get(state.code.hashHex))
    this.#scans.set(state.code.hashHex, instance.scan)
    this.#loaded.set(id, instance)
    return instance
  }

  /** Adds a contract. One that copies a template's code goes on with the template's scan. */
  create(state: ContractState, template: Instance | undefined): void {
    this.changes.set(state.id, state)
    if (template) this.#scans.set(state.code.hashHex, template.scan)
    else this.#scans.delete(state.code.hashHex)
  }

  /** Replaces code and fields. The contract cannot be called again in this execution. */
  migrate(id: string, code: Code, immutableFields: readonly Value[], mutableFields: readonly Value[]): void {
    this.update(id, { code, immutableFields, mutableFields })
    this.#scans.delete(code.hashHex)
    this.#loaded.delete(id)
    this.#migrated.push(id)
  }

  destroy(id: string): void {
    this.changes.set(id, undefined)
    this.#loaded.delete(id)
  }

  chargeFields(fields: readonly Value[]): void {
    const size = fieldsSize(fields)
    if (size >= MAX_FIELDS_SIZE) fail('FieldsSizeTooLarge', size)
    this.#meter.charge(size)
  }

  /** Fields that end as they began cost nothing. */
  writeBack(): void {
    for (const { id, state, mutableFields } of this.#loaded.values()) {
      if (state.mutableFields.every((before, index) => equalValues(before, mutableFields[index] ?? before))) continue
      this.#meter.charge(GAS.stateUpdate)
      this.chargeFields(mutableFields)
      this.update(id, { mutableFields })
    }
  }
}
