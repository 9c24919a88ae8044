import { admitsType, type ClarityType, MAX_TYPE_DEPTH, noType } from '@quoin/serialization/clarity/internal'
import { ALREADY_REPORTED, counted, fail, Problem } from '../problems.js'
import type { FunctionDefinition, Trait, TraitFunction, TraitId } from '../program.js'
import { deployed } from '../read-only.js'
import { suggestion } from '../spellings.js'
import type { Located } from '../syntax.js'
import { traitOfKey } from '../trait-aliases.js'
import { located } from '../type-syntax.js'
import { traitSize } from './charges.js'
import type { Checker } from './checker.js'
import { mismatch, show } from './mismatch.js'

/** Traits that take traits can make one comparison exponential, and before epoch 4.0 some steps are free. */
const MAX_TRAIT_COMPARISONS = 100_000

/** A trait of a deployed contract. */
export function deployedTrait(checker: Checker, { contract, name }: TraitId, at: Located): Trait {
  const { traits } = deployed(checker.setup, contract, at)
  return (
    traits.get(name) ??
    fail('unknown-trait', at, `${contract} has no trait \`${name}\``, suggestion(name, traits.keys()))
  )
}

/** Why a contract's function is not the one that a trait asks for, if it is not. */
export function shortfall(
  name: string,
  wanted: TraitFunction,
  found: FunctionDefinition | undefined,
): string | undefined {
  if (!found) return `it has no function \`${name}\``
  if (found.access === 'private') return `\`${name}\` is private`
  if (found.parameters.length !== wanted.parameters.length) {
    return `\`${name}\` must take ${counted(wanted.parameters.length, 'argument')}`
  }
  for (const [index, parameter] of found.parameters.entries()) {
    const given = wanted.parameters[index] ?? noType
    if (!admitsType(parameter.type, given)) return `\`${parameter.name}\` of \`${name}\` must accept ${show(given)}`
  }
  if (admitsType(wanted.returns, found.returns)) return undefined
  return `\`${name}\` must return ${show(wanted.returns)}, not ${show(found.returns)}`
}

function requireImplementation(
  contract: string,
  functions: ReadonlyMap<string, FunctionDefinition>,
  { name }: TraitId,
  trait: Trait,
  at: Located,
): void {
  for (const [member, wanted] of trait) {
    const reason = shortfall(member, wanted, functions.get(member))
    if (reason) fail('trait-mismatch', at, `${contract} does not implement \`${name}\`: ${reason}`)
  }
}

/** Clarity 1 takes a contract for a trait only as a literal argument, and only if another contract defines the trait. */
export function checkLiteralTrait(checker: Checker, contract: string, traitKey: string, at: Located): void {
  const { functions } = deployed(checker.setup, contract, at)
  const id = traitOfKey(traitKey)
  requireImplementation(contract, functions, id, deployedTrait(checker, id, at), at)
}

/** Since Clarity 2, a contract or a compatible trait can stand for a trait anywhere inside an argument. */
export class Conformance {
  readonly #checker: Checker
  #comparisons = 0

  constructor(checker: Checker) {
    this.#checker = checker
  }

  require(expected: ClarityType, actual: ClarityType, at: Located): void {
    try {
      if (!this.#conforms(expected, actual, 1, at)) mismatch(at, expected, actual)
    } catch (thrown) {
      throw located(thrown, at)
    }
  }

  #conforms(expected: ClarityType, actual: ClarityType, depth: number, at: Located): boolean {
    if (depth > MAX_TYPE_DEPTH) {
      throw new Problem('limit-exceeded', at, `Traits may refer to traits ${MAX_TYPE_DEPTH} deep`).unminableIf(true)
    }
    if (actual === noType) return true
    if (expected.kind === 'trait') return this.#standsFor(expected, actual, depth, at)
    const inner = (a: ClarityType, b: ClarityType) => this.#conforms(a, b, depth + 1, at)
    if (expected.kind === 'optional' && actual.kind === 'optional') return inner(expected.item, actual.item)
    if (expected.kind === 'response' && actual.kind === 'response') {
      return inner(expected.ok, actual.ok) && inner(expected.err, actual.err)
    }
    if (expected.kind === 'list' && actual.kind === 'list') {
      return actual.length <= expected.length && inner(expected.item, actual.item)
    }
    if (expected.kind !== 'tuple' || actual.kind !== 'tuple') return admitsType(expected, actual)
    return (
      expected.names.length === actual.names.length &&
      expected.fields.every((field, index) => {
        const name = expected.names[index] ?? ''
        const given = actual.fields[actual.names[index] === name ? index : actual.names.indexOf(name)]
        return given !== undefined && inner(field, given)
      })
    )
  }

  #standsFor(expected: ClarityType & { id: string }, actual: ClarityType, depth: number, at: Located): boolean {
    if (actual.kind === 'union')
      return actual.members.every((member) => this.#conforms(expected, member, depth + 1, at))
    if (actual.kind === 'contract') this.#requireContract(actual.id, traitOfKey(expected.id), at)
    else if (actual.kind !== 'trait') return false
    else if (actual.id !== expected.id)
      this.#requireCompatible(traitOfKey(expected.id), traitOfKey(actual.id), depth, at)
    return true
  }

  #requireContract(contract: string, id: TraitId, at: Located): void {
    const { setup, charges } = this.#checker
    const known = setup.contracts(contract)?.functions
    const entries = known ? [...known.values()].filter(({ access }) => access !== 'private').length : 1
    charges.pay('analysisFetchContractEntry', entries)
    const { functions } = deployed(setup, contract, at)
    requireImplementation(contract, functions, id, this.#lookUp(id, at), at)
  }

  #requireCompatible(wantedId: TraitId, givenId: TraitId, depth: number, at: Located): void {
    if (++this.#comparisons > MAX_TRAIT_COMPARISONS) {
      fail('limit-exceeded', at, `Quoin compares at most ${MAX_TRAIT_COMPARISONS} pairs of traits in one contract`)
    }
    const given = this.#lookUp(givenId, at)
    for (const [name, wanted] of this.#lookUp(wantedId, at)) {
      const found = given.get(name)
      if (found && this.#isCompatible(wanted, found, depth + 1, at)) continue
      const reason = found ? `their \`${name}\` functions differ` : `it has no function \`${name}\``
      fail('trait-mismatch', at, `The trait \`${givenId.name}\` cannot stand for \`${wantedId.name}\`: ${reason}`)
    }
  }

  #isCompatible(wanted: TraitFunction, found: TraitFunction, depth: number, at: Located): boolean {
    return (
      wanted.parameters.length === found.parameters.length &&
      wanted.parameters.every((type, index) => this.#conforms(type, found.parameters[index] ?? noType, depth, at)) &&
      this.#conforms(wanted.returns, found.returns, depth, at)
    )
  }

  #lookUp(id: TraitId, at: Located): Trait {
    const { setup, contract, charges, epoch } = this.#checker
    const known = contract.trait(id)
    if (known) {
      if (epoch >= 4) charges.payRuntimeOnly('analysisUseTraitEntry', traitSize(known))
      return known
    }
    if (id.contract === setup.id) return ownTrait(this.#checker, id, at)
    const trait = setup.contracts(id.contract)?.traits.get(id.name)
    charges.pay('analysisUseTraitEntry', trait ? traitSize(trait) : 1)
    return trait ?? deployedTrait(this.#checker, id, at)
  }
}

/** A trait that this contract must have defined or imported, as it must to call through one. */
export function ownTrait({ contract, setup }: Checker, id: TraitId, at: Located): Trait {
  const trait = contract.trait(id)
  if (trait) return trait
  for (const [alias, { name }] of setup.aliases)
    if (name === id.name && contract.broken.has(alias)) throw ALREADY_REPORTED
  return fail('unknown-trait', at, `The trait \`${id.name}\` is not defined or imported before this point`)
}
