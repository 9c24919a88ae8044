import type { Journal } from '@quoin/core/engine'
import { type ClarityType, type ClarityValue, TRUE, uintType } from '@quoin/serialization/clarity/internal'
import type { Definition, Statement } from '../language/program.js'
import type { Expression } from '../language/syntax.js'
import { Compiler } from './compiler.js'
import type { Contract } from './contract.js'
import { UserFunction } from './functions.js'
import { nameAlreadyUsed } from './halts.js'
import { uintOf } from './operands.js'
import type { Run } from './run.js'
import { DataMap, DataVariable, FungibleToken, NonFungibleToken } from './storage.js'
import { parseSteps } from './type-steps.js'

/** Runs the top-level forms of one contract. */
export class Deploy {
  readonly #run: Run
  readonly #contract: Contract
  readonly #journal: Journal

  constructor(run: Run, contract: Contract) {
    this.#run = run
    this.#contract = contract
    this.#journal = run.effects.journal
  }

  /** Gives the value of the last form that defines nothing, or `true` where there is none. */
  execute(): ClarityValue {
    const { meter } = this.#run
    const contract = this.#contract
    const { held } = meter
    meter.charge('contractStorage', contract.size)
    meter.hold(contract.size)
    let last: ClarityValue = TRUE
    for (const statement of contract.program.statements) last = this.#statement(statement) ?? last
    meter.held = held
    contract.deploying = false
    return last
  }

  #statement(statement: Statement): ClarityValue | undefined {
    if (statement.kind === 'expression') return this.#evaluate(statement.form)
    if (statement.kind === 'impl-trait') {
      this.#contract.implementedTraits.add(`${statement.trait.contract}.${statement.trait.name}`)
    } else if (statement.kind !== 'use-trait') {
      this.#claim(statement.name)
      this.#define(statement)
    }
    return undefined
  }

  #define(definition: Definition): void {
    const { meter, epoch } = this.#run
    const contract = this.#contract
    const { name } = definition
    const asset = `${contract.id}::${name}`
    switch (definition.kind) {
      case 'constant': {
        const value = this.#evaluate(definition.value)
        meter.charge('bindName')
        meter.hold(value.type.size)
        contract.size += value.type.size
        contract.constants.set(name, value)
        break
      }
      case 'function':
        this.#parse(definition.parameters.map(({ type }) => type))
        for (const parameter of definition.parameters) this.#claim(parameter.name)
        meter.charge('bindName')
        contract.functions.set(name, new UserFunction(contract, definition))
        break
      case 'variable': {
        const { type } = definition
        this.#parse([type])
        const value = this.#evaluate(definition.initial)
        meter.charge('createVar', type.size)
        meter.keep(type.typeSize + value.type.size)
        const variable = new DataVariable(this.#journal, type)
        variable.write(value, epoch)
        contract.variables.set(name, variable)
        break
      }
      case 'map': {
        const { key, value } = definition
        this.#parse([key, value])
        meter.charge('createMap', key.size + value.size)
        meter.keep(key.typeSize + value.typeSize)
        contract.maps.set(name, new DataMap(this.#journal, key, value))
        break
      }
      case 'fungible-token': {
        const supply = definition.supply && uintOf(this.#evaluate(definition.supply, 'borrowed'))
        meter.charge('createFt')
        meter.keep(uintType.typeSize)
        contract.fungibleTokens.set(name, new FungibleToken(this.#journal, asset, supply))
        break
      }
      case 'non-fungible-token':
        this.#parse([definition.type])
        meter.charge('createNft', definition.type.size)
        meter.keep(definition.type.typeSize)
        contract.nonFungibleTokens.set(name, new NonFungibleToken(this.#journal, asset, definition.type))
        break
      case 'trait':
        for (const { parameters, returns } of definition.signatures) this.#parse([...parameters, returns])
        contract.traits.set(name, definition.functions)
    }
  }

  #claim(name: string): void {
    if (this.#contract.uses(name)) nameAlreadyUsed(name)
  }

  /** The chain reads each declared type again at this point, and charges for it. */
  #parse(types: readonly ClarityType[]): void {
    const { meter } = this.#run
    for (const type of types) meter.spend(parseSteps(type) * meter.schedule.typeParseStep.runtime())
  }

  #evaluate(expression: Expression, use: 'owned' | 'borrowed' = 'owned'): ClarityValue {
    const run = this.#run
    const probes = run.trace?.probesFor(this.#contract.program)
    return new Compiler(this.#contract, run.epoch, run.meter.schedule, probes)[use](expression)(run, [])
  }
}
