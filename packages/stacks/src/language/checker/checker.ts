import {
  admitsType,
  boolType,
  ClarityError,
  type ClarityType,
  concretize,
  contractType,
  leastSupertype,
  noType,
  optionalType,
  principalType,
  uintType,
} from '@quoin/serialization/clarity/internal'
import { type Call, readCall } from '../forms.js'
import { isKeyword, isNative, isReserved } from '../names.js'
import { ALREADY_REPORTED, counted, fail, Problem, type ProblemCode, type Problems } from '../problems.js'
import type { FunctionDefinition, TraitId } from '../program.js'
import type { Surroundings } from '../read-only.js'
import { unknownName } from '../spellings.js'
import { type Atom, contractLiteral, type Expression, type List, type Located } from '../syntax.js'
import { located } from '../type-syntax.js'
import type { ClarityVersion, Epoch } from '../versions.js'
import type { Charges } from './charges.js'
import { ContractScope } from './contract.js'
import { Locals } from './locals.js'
import { mismatch, remedy, show } from './mismatch.js'
import type { Native } from './natives/native.js'
import { Conformance, checkLiteralTrait } from './traits.js'

export interface CheckerSetup extends Surroundings {
  readonly id: string
  readonly epoch: Epoch
  readonly aliases: ReadonlyMap<string, TraitId>
  readonly natives: ReadonlyMap<string, Native>
  readonly charges: Charges
  readonly problems: Problems
  /** Receives what passes analysis, but fails whenever it runs. */
  readonly warnings: Problems
}

function keywordType(name: string): ClarityType {
  if (name === 'none') return optionalType(noType)
  if (name === 'tx-sponsor?') return optionalType(principalType)
  if (name === 'tx-sender' || name === 'contract-caller' || name === 'current-contract') return principalType
  return name === 'true' || name === 'false' || name.startsWith('is-in-') ? boolType : uintType
}

/** Gives types to one contract's expressions. Types flow one way, from the leaves up. */
export class Checker {
  readonly setup: CheckerSetup
  readonly version: ClarityVersion
  readonly epoch: Epoch
  readonly charges: Charges
  readonly contract: ContractScope
  readonly locals = new Locals()
  /** The types that outlive the check: see `Program.types`. */
  readonly types = new Map<Expression, ClarityType>()
  /** Whether `merge` has built a tuple over the size limit, as it could before epoch 4.0. */
  hasOversizedTuple = false
  readonly #conformance = new Conformance(this)
  /** The common type of the early returns so far; `undefined` outside a function. */
  #earlyReturns: ClarityType | undefined

  constructor(setup: CheckerSetup) {
    this.setup = setup
    this.version = setup.version
    this.epoch = setup.epoch
    this.charges = setup.charges
    this.contract = new ContractScope(setup.id, setup.version)
  }

  typeOf(expression: Expression): ClarityType {
    this.charges.pay('analysisVisit')
    const type = this.#infer(expression)
    this.charges.pay('analysisTypeAnnotate', type.typeSize)
    return type
  }

  /** Checks an argument against a declared type. Only here can a contract stand for a trait. */
  expect(expression: Expression, expected: ClarityType): void {
    if (this.version >= 2) {
      const actual = this.#infer(expression)
      this.charges.compare(expected, actual)
      this.#conformance.require(expected, actual, expression)
      this.charges.pay('analysisTypeAnnotate', expected.typeSize)
      return
    }
    const contract = contractLiteral(expression)
    if (contract !== undefined && expected.kind === 'trait') checkLiteralTrait(this, contract, expected.id, expression)
    else this.admit(expected, this.typeOf(expression), expression)
  }

  /** Pays for a comparison, and refuses a type that `expected` does not admit. */
  admit(expected: ClarityType, actual: ClarityType, at: Located): void {
    this.charges.compare(expected, actual)
    if (!admitsType(expected, actual)) mismatch(at, expected, actual)
  }

  /** The common type of two alternatives. `rule` says why they need one. */
  join(first: ClarityType, second: ClarityType, at: Located, rule: string): ClarityType {
    const refuse = (hint?: string) => fail('type-mismatch', at, `${rule}: ${show(first)} and ${show(second)}`, hint)
    try {
      return leastSupertype(first, second, this.epoch) ?? refuse(remedy(first, second))
    } catch (error) {
      if (error instanceof ClarityError) return refuse('Their common type would be too large')
      throw error
    }
  }

  /** A literal contract as a `principal`, where the chain stops telling them apart. */
  settle(type: ClarityType, at: Located): ClarityType {
    return (
      concretize(type) ??
      fail('type-mismatch', at, 'This may be either of two different traits, or a trait or a contract')
    )
  }

  /** Notes a value that `asserts!`, `try!` or `unwrap!` may return. */
  returnEarly(type: ClarityType, at: Located): void {
    this.charges.pay('analysisTypeCheck', type.typeSize)
    if (this.#earlyReturns) this.#earlyReturns = this.#joinReturns(this.#earlyReturns, type, at)
  }

  #joinReturns(earlier: ClarityType, type: ClarityType, at: Located): ClarityType {
    return this.join(earlier, type, at, 'All that a function returns must have one type')
  }

  /** The type of a function whose parameters are in scope. */
  returnTypeOf(body: Expression): ClarityType {
    this.#earlyReturns = noType
    try {
      const type = this.typeOf(body)
      return this.settle(this.#joinReturns(this.#earlyReturns, type, body), body)
    } finally {
      this.#earlyReturns = undefined
    }
  }

  /** The type of an expression, or `undefined` once its problem is noted, so that its neighbours are checked too. */
  attempt(expression: Expression): ClarityType | undefined {
    try {
      return this.typeOf(expression)
    } catch (thrown) {
      this.setup.problems.recover(thrown)
      return undefined
    }
  }

  /** Refuses a name for a `let` or `match` binding. */
  checkLocalName(atom: Atom): void {
    const { name } = atom
    this.contract.checkFree(atom)
    if (this.locals.values.has(name)) fail('name-in-use', atom, `\`${name}\` is already bound, and cannot be shadowed`)
    if (isReserved(name, this.version) || this.contract.functions.has(name) || this.locals.traits.has(name)) {
      const holder = isReserved(name, this.version) ? 'a built-in' : 'in use'
      this.warn('name-in-use', atom, `\`${name}\` is ${holder}, so this binding fails whenever it runs`)
    }
  }

  /** Clarity 1 can call only the traits that are parameters. */
  bindLocal(name: string, type: ClarityType | undefined): void {
    this.locals.bind(name, type ?? 'broken', this.version >= 2 && type?.kind === 'trait')
  }

  warn(code: ProblemCode, at: Located, message: string): void {
    this.setup.warnings.add(new Problem(code, at, message))
  }

  native(name: string): Native | undefined {
    return isNative(name, this.version) ? this.setup.natives.get(name) : undefined
  }

  ownFunction(head: Atom): FunctionDefinition {
    const { functions, broken } = this.contract
    const definition = functions.get(head.name)
    if (definition) return definition
    throw broken.has(head.name) ? ALREADY_REPORTED : unknownName(head, 'function', this.version, functions.keys())
  }

  #infer(expression: Expression): ClarityType {
    switch (expression.kind) {
      case 'atom':
        return this.#lookUp(expression)
      case 'list':
        return this.#apply(expression)
      case 'literal': {
        const contract = this.epoch >= 2.1 ? contractLiteral(expression) : undefined
        return contract === undefined ? expression.value.type : contractType(contract)
      }
      default:
        return fail('malformed-form', expression, 'A trait is not a value')
    }
  }

  #lookUp(atom: Atom): ClarityType {
    const { name } = atom
    const { locals, contract } = this
    this.charges.pay('analysisLookupVariableConst')
    if (isKeyword(name, this.version)) return keywordType(name)
    let type = contract.constants.get(name)?.type ?? locals.traits.get(name)
    if (!type && locals.depth > 0) {
      this.charges.pay('analysisLookupVariableDepth', locals.depth)
      type = locals.values.get(name)
    }
    if (type && type !== 'broken') return type
    if (type || contract.broken.has(name)) throw ALREADY_REPORTED
    const usage = contract.usageOf(name)
    if (usage) fail('unknown-name', atom, `\`${name}\` is not a value`, usage)
    throw unknownName(atom, 'variable', this.version, [...locals.values.keys(), ...contract.constants.keys()])
  }

  #apply(form: List): ClarityType {
    const call = readCall(form, form.items)
    const native = this.native(call.head.name)
    try {
      if (!native) return this.#applyOwn(call)
      if (typeof native === 'function') return native(this, call)
      const args = call.args.map((at) => ({ at, type: this.typeOf(at) }))
      return native.apply(this, { head: call.head, args, at: form })
    } catch (thrown) {
      const problem = located(thrown, form)
      if (problem === thrown || !(problem instanceof Problem)) throw thrown
      throw problem.unminableIf(
        problem.code === 'supertype-too-large'
          ? this.epoch < 3.4
          : problem.code === 'type-too-large' && this.hasOversizedTuple,
      )
    }
  }

  /** The chain does not count the arguments here: it checks those that have a parameter. */
  #applyOwn({ head, args, at }: Call): ClarityType {
    const { parameters, returns } = this.ownFunction(head)
    parameters.forEach(({ type }, index) => {
      const argument = args[index]
      if (argument) this.expect(argument, type)
    })
    if (args.length !== parameters.length) {
      const takes = `\`${head.name}\` takes ${counted(parameters.length, 'argument')}, not ${args.length}`
      this.warn('argument-count', at, `${takes}, so this call fails whenever it runs`)
    }
    return returns
  }
}
