import type { ClarityValue, Epoch } from '@quoin/serialization/clarity/internal'
import type { Schedule } from '../costs/index.js'
import type { Expression } from '../language/syntax.js'
import type { Compiler } from './compiler.js'
import type { Contract } from './contract.js'
import { unreachable, wrongCount } from './halts.js'
import { nth } from './operands.js'
import type { Code, Entrance, Locals, Run } from './run.js'

/** An exact count, or the least and the most. */
export type Arity = number | { readonly min: number; readonly max?: number }

/** A built-in function: given one of its applications, it makes the code. */
export interface Native {
  readonly arity: Arity
  /** The hottest built-ins call `run.enter` themselves, which saves a closure around their code. */
  readonly enters?: true
  compile(site: Site, entrance: Entrance): Code
}

export type Natives = Readonly<Record<string, Native>>

/** A name with an expression, as `let` and `tuple` take them. */
export interface Binding {
  readonly name: string
  readonly value: Expression
}

/** Evaluates arguments in order, holding each in memory. The caller puts `meter.held` back. */
export function holdEach(run: Run, locals: Locals, args: readonly Code[]): ClarityValue[] {
  const values = new Array<ClarityValue>(args.length)
  for (let index = 0; index < args.length; index++) {
    const value = nth(args, index)(run, locals)
    run.meter.hold(value.type.size)
    values[index] = value
  }
  return values
}

/** Evaluates arguments in order. */
export function evaluateEach(run: Run, locals: Locals, args: readonly Code[]): ClarityValue[] {
  const values = new Array<ClarityValue>(args.length)
  for (let index = 0; index < args.length; index++) values[index] = nth(args, index)(run, locals)
  return values
}

export function itemsOf(expression: Expression): readonly Expression[] {
  return expression.kind === 'list' ? expression.items : unreachable('expected a list in parentheses')
}

export function nameOf(expression: Expression | undefined): string {
  return expression?.kind === 'atom' ? expression.name : unreachable('expected a name')
}

export function bindingOf(expression: Expression): Binding {
  const [name, value, extra] = itemsOf(expression)
  return value && !extra ? { name: nameOf(name), value } : unreachable('expected a name and a value')
}

/** One application of a function, while it is being compiled. */
export class Site {
  readonly compiler: Compiler
  readonly form: Expression
  readonly name: string
  readonly args: readonly Expression[]

  constructor(compiler: Compiler, form: Expression, name: string, args: readonly Expression[]) {
    this.compiler = compiler
    this.form = form
    this.name = name
    this.args = args
  }

  get count(): number {
    return this.args.length
  }

  get contract(): Contract {
    return this.compiler.contract
  }

  get epoch(): Epoch {
    return this.compiler.epoch
  }

  get prices(): Schedule {
    return this.compiler.prices
  }

  expect(arity: Arity): void {
    const { min, max = Number.POSITIVE_INFINITY } = typeof arity === 'number' ? { min: arity, max: arity } : arity
    if (this.count < min) wrongCount(this.name, min === max ? min : `at least ${min}`, this.count)
    if (this.count > max) wrongCount(this.name, min === max ? max : `at most ${max}`, this.count)
  }

  compile(native: Native, entrance: Entrance): Code {
    this.expect(native.arity)
    const code = native.compile(this, entrance)
    if (native.enters) return code
    return (run, locals) => {
      run.enter(entrance)
      return code(run, locals)
    }
  }

  arg(index: number): Expression {
    return nth(this.args, index)
  }

  nameAt(index: number): string {
    return nameOf(this.args[index])
  }

  /** The definition that the first argument names. */
  defined<Definition>(table: ReadonlyMap<string, Definition>): Definition {
    const name = this.nameAt(0)
    return table.get(name) ?? unreachable(`${this.name} cannot find ${name}`)
  }

  owned(index: number): Code {
    return this.compiler.owned(this.arg(index))
  }

  borrowed(index: number): Code {
    return this.compiler.borrowed(this.arg(index))
  }

  allOwned(from = 0): Code[] {
    return this.args.slice(from).map((arg) => this.compiler.owned(arg))
  }

  allBorrowed(from = 0): Code[] {
    return this.args.slice(from).map((arg) => this.compiler.borrowed(arg))
  }

  /** Pays for keeping a borrowed argument after all, which some built-ins do only once they know they will succeed. */
  copier(index: number): (run: Run, value: ClarityValue) => void {
    const price = this.prices.lookupVariableSize
    return this.compiler.owesCopy(this.arg(index))
      ? (run, value) => run.meter.spend(price.runtime(value.type.size))
      : () => undefined
  }

  /** Marks code as one of the ways this application can go, for coverage. */
  arm(index: number, code: Code): Code {
    return this.compiler.probes?.arm(this.form, index, code) ?? code
  }
}
