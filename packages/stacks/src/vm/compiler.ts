import { Halt } from '@quoin/core/engine'
import { type ClarityValue, type Epoch, principalValue, sanitize } from '@quoin/serialization/clarity/internal'
import type { Schedule } from '../costs/index.js'
import { isKeyword, isNative, isReserved } from '../language/names.js'
import type { FunctionDefinition } from '../language/program.js'
import type { Expression } from '../language/syntax.js'
import { type ClarityVersion, maxCallDepth } from '../language/versions.js'
import type { Contract } from './contract.js'
import type { UserFunction } from './functions.js'
import { halt, nameAlreadyUsed, unreachable } from './halts.js'
import { KEYWORDS } from './keywords.js'
import { nativeNamed } from './natives/index.js'
import { nth } from './operands.js'
import type { Probes } from './probes.js'
import type { Code, Entrance } from './run.js'
import { holdEach, Site } from './site.js'

interface Local {
  readonly slot: number
  /** A trait parameter of Clarity 1 is no variable: a binding may hide it, and reading it copies nothing. */
  readonly role: 'variable' | 'legacy-trait'
}

/** The chain finds a malformed application, such as one with an argument too many, only once it has begun it. */
function deferred(thrown: unknown, entrance: Entrance): Code {
  if (!(thrown instanceof Halt)) throw thrown
  return (run) => {
    run.enter(entrance)
    return halt(thrown.reason, thrown.message)
  }
}

/**
 * Turns one function body or top-level expression into closures. Names become slots, prices become numbers, and the
 * rules of the epoch are chosen here, once.
 */
export class Compiler {
  readonly contract: Contract
  readonly version: ClarityVersion
  readonly epoch: Epoch
  readonly prices: Schedule
  /** Present when compiling for a listener. */
  readonly probes: Probes | undefined
  /** The function being compiled. */
  origin: string | undefined
  readonly #locals = new Map<string, Local>()
  /** The operands that `fold`, `map` and `filter` hand to a built-in, with their slots. Reading them is free. */
  readonly #handed = new Map<Expression, number>()
  #slots = 0
  /** The open `let` and `match` bindings, on which the price of a lookup depends. */
  #bindingDepth = 0
  /** The applications that enclose the current expression. Each counts towards the call depth. */
  #nesting = 0

  constructor(contract: Contract, epoch: Epoch, prices: Schedule, probes: Probes | undefined) {
    this.contract = contract
    this.version = contract.program.version
    this.epoch = epoch
    this.prices = prices
    this.probes = probes
  }

  function({ name, parameters, body, form }: FunctionDefinition): Code {
    this.origin = name
    for (const parameter of parameters) {
      const role = this.version === 1 && parameter.type.kind === 'trait' ? 'legacy-trait' : 'variable'
      if (role === 'variable' && this.#isVariable(parameter.name)) return () => nameAlreadyUsed(parameter.name)
      this.#locals.set(parameter.name, { slot: this.#slots++, role })
    }
    const code = this.owned(body)
    return this.probes?.step(nth(form.items, 1), code) ?? code
  }

  /** Code for a value that is kept, which for a variable means paying to copy it. */
  owned(expression: Expression): Code {
    return this.#expression(expression, true)
  }

  /** Code for a value that is only looked at. From epoch 3.4 that copies nothing. */
  borrowed(expression: Expression): Code {
    return this.#expression(expression, this.epoch < 3.4)
  }

  /** Whether keeping the value of a borrowed expression has still to be paid for. */
  owesCopy(expression: Expression): boolean {
    if (this.epoch < 3.4 || expression.kind !== 'atom' || isKeyword(expression.name, this.version)) return false
    return this.#isVariable(expression.name) || this.contract.constants.has(expression.name)
  }

  slotOf(name: string): number | undefined {
    return this.#locals.get(name)?.slot
  }

  /** Compiles the inside of a `let` or `match`. `bind` gives the slot of a new name, which lasts until the end. */
  withBindings<Result>(compile: (bind: (name: string) => number) => Result): Result {
    const hidden: [string, Local | undefined][] = []
    const slots = this.#slots
    this.#bindingDepth++
    try {
      return compile((name) => {
        hidden.push([name, this.#locals.get(name)])
        this.#locals.set(name, { slot: this.#slots, role: 'variable' })
        return this.#slots++
      })
    } finally {
      this.#bindingDepth--
      this.#slots = slots
      for (const [name, local] of hidden.reverse()) {
        if (local) this.#locals.set(name, local)
        else this.#locals.delete(name)
      }
    }
  }

  /** Whether binding this name fails, which the chain finds out only when the binding runs. */
  isTaken(name: string): boolean {
    return isReserved(name, this.version) || this.contract.functions.has(name) || this.#isVariable(name)
  }

  /** The function that `fold`, `map` or `filter` applies. Its locals are the `count` operands. */
  callee(site: Site, name: string, count: number): Code {
    const own = isNative(name, this.version) ? undefined : this.contract.functions.get(name)
    if (own) return this.#handOver(own)
    const args = Array.from({ length: count }, (_, slot) => {
      const operand: Expression = { kind: 'atom', name: '', start: site.form.start, end: site.form.end }
      this.#handed.set(operand, slot)
      return operand
    })
    return this.#application(new Site(this, site.form, name, args), this.#entrance(0))
  }

  #isVariable(name: string): boolean {
    return this.#locals.get(name)?.role === 'variable'
  }

  #expression(expression: Expression, copies: boolean): Code {
    const handed = this.#handed.get(expression)
    if (handed !== undefined) return (_, locals) => nth(locals, handed)
    const code = this.#compile(expression, copies)
    return this.probes ? this.probes.expression(expression, code) : code
  }

  #compile(expression: Expression, copies: boolean): Code {
    if (expression.kind === 'atom') return this.#name(expression.name, copies)
    if (expression.kind === 'literal') {
      const { value } = expression
      return () => value
    }
    const [head, ...args] = expression.kind === 'list' ? expression.items : []
    if (head?.kind !== 'atom') return () => unreachable('expected a value or the application of a function')
    const entrance = this.#entrance(this.prices.lookupFunction.runtime())
    return this.#application(new Site(this, expression, head.name, args), entrance)
  }

  #name(name: string, copies: boolean): Code {
    const keyword = isKeyword(name, this.version) && KEYWORDS[name]
    if (keyword) return keyword(this)
    const lookup = this.prices.lookupVariableDepth.runtime(this.#bindingDepth)
    const copy = this.prices.lookupVariableSize
    const local = this.#locals.get(name)
    const constant = this.contract.constants.get(name)
    if (constant && local?.role !== 'variable') return this.#constant(constant, lookup, copies)
    if (!local) return () => unreachable(`${name} is not defined`)
    const { slot, role } = local
    if (role === 'variable' && copies) {
      return (run, locals) => {
        const value = nth(locals, slot)
        run.meter.spend(lookup + copy.runtime(value.type.size))
        return value
      }
    }
    return (run, locals) => {
      const value = nth(locals, slot)
      run.meter.spend(lookup)
      return role === 'legacy-trait' && value.kind === 'callable' ? principalValue(value.value) : value
    }
  }

  /** Before epoch 3.4 a constant is sanitised after each copy. From then on it is sanitised as its contract loads. */
  #constant(defined: ClarityValue, lookup: number, copies: boolean): Code {
    const onLoad = this.epoch >= 3.4
    const value = onLoad && this.contract.deploying ? defined : sanitize(defined.type, defined, this.epoch)
    const { size } = ((onLoad && value) || defined).type
    const cost = lookup + (copies ? this.prices.lookupVariableSize.runtime(size) : 0)
    return (run) => {
      run.meter.spend(cost)
      return value ?? halt('CouldNotDetermineType', 'the type of this constant cannot be determined')
    }
  }

  #application(site: Site, entrance: Entrance): Code {
    const { name } = site
    const native = isNative(name, this.version) && nativeNamed(name)
    const own = this.contract.functions.get(name)
    this.#nesting++
    try {
      if (native) return site.compile(native, entrance)
      return own ? this.#call(own, site, entrance) : halt('UndefinedFunction', `there is no function named ${name}`)
    } catch (thrown) {
      return deferred(thrown, entrance)
    } finally {
      this.#nesting--
    }
  }

  /** How many calls are open inside the application being compiled, counted from the start of the function. */
  get nesting(): number {
    return this.#nesting
  }

  #entrance(units: number): Entrance {
    return { units, room: maxCallDepth(this.epoch) - this.#nesting }
  }

  #call(callee: UserFunction, site: Site, entrance: Entrance): Code {
    const args = site.allOwned()
    const nesting = this.#nesting
    return (run, locals) => {
      run.enter(entrance)
      callee.assertIdle(run)
      const { held } = run.meter
      const result = callee.call(run, holdEach(run, locals, args), run.depth + nesting)
      run.meter.held = held
      return result
    }
  }

  #handOver(callee: UserFunction): Code {
    const [entrance, nesting] = [this.#entrance(0), this.#nesting + 1]
    return (run, operands) => {
      run.enter(entrance)
      callee.assertIdle(run)
      const { meter } = run
      const { held } = meter
      for (let index = 0; index < operands.length; index++) meter.hold(nth(operands, index).type.size)
      const result = callee.call(run, operands, run.depth + nesting)
      meter.held = held
      return result
    }
  }
}
