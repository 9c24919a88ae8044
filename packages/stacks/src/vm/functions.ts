import type { ClarityValue, Epoch } from '@quoin/serialization/clarity/internal'
import type { Price } from '../costs/index.js'
import type { FunctionDefinition } from '../language/program.js'
import { Receiver } from './arguments.js'
import { Compiler } from './compiler.js'
import type { Contract } from './contract.js'
import { EarlyReturn, halt, wrongCount } from './halts.js'
import { nth } from './operands.js'
import type { Code, Locals, Run } from './run.js'

/** A function's code for one set of circumstances. */
interface Compiled {
  readonly epoch: Epoch
  readonly deploying: boolean
  readonly applicationCost: number
  /** From epoch 3.3 an argument is charged by its own size. Before, its declared size is in `applicationCost`. */
  readonly typeCheck: Price | undefined
  readonly receivers: readonly Receiver[]
  readonly body: Code
}

/** A function that a contract defines. It is compiled when first called, and again when the epoch changes. */
export class UserFunction {
  readonly contract: Contract
  readonly definition: FunctionDefinition
  #plain: Compiled | undefined
  #traced: Compiled | undefined
  #runningIn: Run | undefined

  constructor(contract: Contract, definition: FunctionDefinition) {
    this.contract = contract
    this.definition = definition
  }

  /** Analysis rules out recursion, but a call through a trait can still come back to a function that is running. */
  assertIdle(run: Run): void {
    if (this.#runningIn === run) {
      halt('CircularReference', `${this.definition.name} of ${this.contract.id} is called while it is running`)
    }
  }

  /** Calls it from its own contract. `args` become its locals; `depth` counts the open calls, this one included. */
  call(run: Run, args: Locals, depth: number): ClarityValue {
    return this.definition.access === 'private' ? this.#enter(run, args, depth) : this.transact(run, args, depth)
  }

  /** Calls it in a scope of its own, which an `err` or a halt undoes. A read-only function keeps not even its prints. */
  transact(run: Run, args: Locals, depth: number): ClarityValue {
    const readOnly = this.definition.access === 'read-only'
    const scope = run.begin(readOnly)
    let result: ClarityValue | undefined
    try {
      result = this.#enter(run, args, depth)
      return result
    } finally {
      if (readOnly || !result || result.kind === 'err') run.rollback(scope)
      else run.commit(scope)
    }
  }

  #enter(run: Run, args: Locals, depth: number): ClarityValue {
    const { trace } = run
    return trace
      ? trace.frame(this.contract, this.definition, args, () => this.#apply(run, args, depth))
      : this.#apply(run, args, depth)
  }

  #apply(run: Run, args: Locals, depth: number): ClarityValue {
    const compiled = this.#compiledFor(run)
    this.#receive(run, compiled, args)
    const { meter, depth: outerDepth } = run
    const { held } = meter
    const runningIn = this.#runningIn
    run.depth = depth
    this.#runningIn = run
    try {
      return compiled.body(run, args)
    } catch (thrown) {
      if (!(thrown instanceof EarlyReturn)) throw thrown
      meter.held = held
      return thrown.value
    } finally {
      run.depth = outerDepth
      this.#runningIn = runningIn
    }
  }

  #receive({ meter }: Run, { applicationCost, typeCheck, receivers }: Compiled, args: Locals): void {
    let units = applicationCost
    for (let index = 0; typeCheck && index < args.length; index++)
      units += typeCheck.runtime(nth(args, index).type.size)
    meter.spend(units)
    if (args.length !== receivers.length) wrongCount(this.definition.name, receivers.length, args.length)
    for (let index = 0; index < args.length; index++) args[index] = nth(receivers, index).receive(nth(args, index))
  }

  #compiledFor(run: Run): Compiled {
    const known = run.trace ? this.#traced : this.#plain
    return known?.epoch === run.epoch && known.deploying === this.contract.deploying ? known : this.#compile(run)
  }

  #compile({ epoch, meter: { schedule }, trace }: Run): Compiled {
    const { contract, definition } = this
    const types = definition.parameters.map(({ type }) => type)
    const typeCheck = schedule.innerTypeCheckCost
    const declared = epoch < 3.3 ? types.reduce((units, { size }) => units + typeCheck.runtime(size), 0) : 0
    const compiled: Compiled = {
      epoch,
      deploying: contract.deploying,
      applicationCost: schedule.userFunctionApplication.runtime(types.length) + declared,
      typeCheck: epoch < 3.3 ? undefined : typeCheck,
      receivers: types.map((type) => new Receiver(type, contract.program, epoch)),
      body: new Compiler(contract, epoch, schedule, trace?.probesFor(contract.program)).function(definition),
    }
    if (trace) this.#traced = compiled
    else this.#plain = compiled
    return compiled
  }
}
