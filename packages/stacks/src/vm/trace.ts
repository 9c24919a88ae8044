import { type Failure, keysOf } from '@quoin/core/adapter'
import { Halt, type Listener, type Span } from '@quoin/core/engine'
import type { ClarityValue } from '@quoin/serialization/clarity/internal'
import { describeClarity } from '../client/convert.js'
import type { CostMeter } from '../costs/index.js'
import type { FunctionDefinition, Program } from '../language/program.js'
import type { Contract } from './contract.js'
import { asHalt } from './halts.js'
import { outlineOf, probesOf } from './outline.js'
import type { Probes } from './probes.js'
import type { Print, Transfer } from './records.js'
import type { Code, Locals, Run } from './run.js'

/** The one constant that is this very value, or `err` around it. All booleans, and all `none`, share their objects. */
function constantOf(error: ClarityValue, { constants }: Contract): string | undefined {
  if (error.kind === 'bool' || error.kind === 'none') return undefined
  const [only, other] = [...constants].filter(([, value]) => (value.kind === 'err' ? value.value : value) === error)
  return other ? undefined : only?.[0]
}

/** Tells a listener what one run does, and works out where each failure arose. */
export class Trace {
  readonly #listener: Listener
  readonly #meter: CostMeter
  /** The last value computed, and the innermost expression that gave it. */
  #value: ClarityValue | undefined
  #origin: Span | undefined
  #unwinding: unknown
  /** Error values by identity, so that equal codes from different places are told apart. */
  readonly #errorNames = new Map<ClarityValue, string>()
  #beforeLoad: CostMeter['cost'] | undefined

  constructor(listener: Listener, meter: CostMeter) {
    this.#listener = listener
    this.#meter = meter
  }

  probesFor(program: Program): Probes {
    return probesOf(program)
  }

  /** Counts the loading of a contract towards the next frame, so that a frame costs what a transaction for it would. */
  loading(): void {
    this.#beforeLoad = this.#meter.cost
  }

  /** Runs a function's body, or a deploy, as one frame. */
  frame(
    contract: Contract,
    definition: Pick<FunctionDefinition, 'name' | 'parameters'>,
    values: readonly ClarityValue[],
    body: () => ClarityValue,
  ): ClarityValue {
    const { id: address } = contract
    const keys = keysOf(definition.parameters)
    const args = Object.fromEntries(values.map((value, index) => [keys[index] ?? index, describeClarity(value)]))
    const outline = () => outlineOf(contract.program)
    const name = address.slice(address.indexOf('.') + 1)
    const start = this.#beforeLoad ?? this.#meter.cost
    this.#beforeLoad = undefined
    this.#listener.enter?.({ contract: name, address, function: definition.name, args, outline }, start)
    try {
      const result = body()
      this.#returned(result, contract)
      return result
    } catch (thrown) {
      const error = asHalt(thrown)
      this.#halted(error)
      throw error
    }
  }

  step(span: Span): void {
    this.#listener.step?.(span, this.#meter.runtime)
  }

  /** Runs an expression, noting it as the origin of a value or a failure that none of its parts gave. */
  watch(span: Span, code: Code, run: Run, locals: Locals): ClarityValue {
    this.#value = undefined
    try {
      const value = code(run, locals)
      if (value !== this.#value) this.#origin = span
      this.#value = value
      return value
    } catch (thrown) {
      const error = asHalt(thrown)
      // A halt keeps the place where it arose, while each frame on the way out has a place of its own.
      if (error instanceof Halt) error.span ??= span
      if (this.#unwinding !== error) this.#origin = span
      this.#unwinding = error
      throw error
    }
  }

  /** Notes what a built-in that can fail has given. */
  builtIn(name: string, result: ClarityValue): void {
    if (result.kind === 'err') this.#errorNames.set(result.value, name)
  }

  branch(span: Span, arm: number): void {
    this.#listener.branch?.(span, arm)
  }

  print({ contract, value, origin }: Print): void {
    this.#listener.event?.({ address: contract, payload: value, origin })
  }

  movement(transfer: Transfer): void {
    this.#listener.movement?.(transfer)
  }

  #returned(result: ClarityValue, contract: Contract): void {
    const failure = result.kind === 'err' ? this.#revert(result.value, contract) : undefined
    this.#exit(failure, describeClarity(result))
  }

  #revert(error: ClarityValue, contract: Contract): Failure {
    const name = constantOf(error, contract) ?? this.#errorNames.get(error)
    if (name !== undefined) this.#errorNames.set(error, name)
    return { kind: 'revert', error: describeClarity(error), address: contract.id, ...(name && { name }) }
  }

  #halted(error: unknown): void {
    this.#exit(error instanceof Halt ? { kind: 'halt', reason: error.reason, message: error.message } : undefined)
  }

  #exit(failure: Failure | undefined, value?: unknown): void {
    this.#listener.exit?.(failure ? { value, failure, at: this.#origin } : { value }, this.#meter.cost)
    this.#value = undefined
    this.#origin = undefined
    this.#unwinding = undefined
  }
}
