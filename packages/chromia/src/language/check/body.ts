import { refuse, type Span } from '@quoin/core/engine'
import type { Run } from '../../vm/context.js'
import { fail } from '../../vm/values.js'
import type { Site } from '../compilation.js'
import type { Expression, Name } from '../syntax/tree.js'
import type { Type } from '../types.js'
import type { Code } from './code.js'
import type { Part } from './sql.js'

export interface Local {
  readonly slot: number
  readonly type: Type
  readonly mutable: boolean
  /** Declared without a value. */
  readonly deferred?: boolean
  /** Set on the variables of an at-expression. */
  readonly at?: AtScope
}

/** An at-expression whose conditions or results are being checked. */
export interface AtScope {
  readonly database: boolean
  /** It is part of the SQL statement of the at-expression around it. */
  readonly subquery: boolean
  /** The facts that hold only for the rows that pass its conditions. */
  readonly assumed: string[]
  readonly variables: { readonly local: Local; readonly name: string | undefined; readonly aliased: boolean }[]
  /** The slot of a variable, for each mention of it so far. */
  readonly uses: number[]
  /** Slots that keep the values of the parts that depend on no row. */
  readonly hoisted: number[]
}

/**
 * What is certain at a point in a function: `3.owner.` says that this path is not null, `=3.` that the variable in
 * slot 3 has its value, and `?3.` that it has none. `undefined` stands for a point that is never reached.
 */
export type Facts = ReadonlySet<string> | undefined

export function merge(left: Facts, right: Facts): Facts {
  return left && right ? new Set([...left].filter((fact) => right.has(fact))) : (left ?? right)
}

/** The state of the checker inside one function, constant or default value. */
export class Body {
  readonly site: Site
  readonly kind: 'function' | 'operation' | 'query' | 'constant' | 'default'
  /** The written result type. */
  readonly result: Type | undefined
  readonly returned: Code[] = []
  readonly ats: AtScope[] = []
  readonly #locals: [string, Local][] = []
  facts: Facts = new Set()
  /** The expressions that have been checked so far inside the one that is being checked, in an at-expression. */
  parts: Part[] = []
  /** The operand of `exists`, `empty` or `in` that was met last. */
  subquery: Expression | undefined = undefined
  /** For each loop around this point, what is certain at all its `break` and `continue` statements. */
  readonly loops: Facts[] = []
  /** The one statement that may be a guard block. */
  guardPlace: Span | undefined = undefined
  guarded = false
  #slots = 0

  constructor(site: Site, kind: Body['kind'], result: Type | undefined) {
    this.site = site
    this.kind = kind
    this.result = result
  }

  /** Whether `rell.test` may be used here. */
  get inTest(): boolean {
    return this.site.module.test || this.site.compilation.reference?.testLibrary === true
  }

  get inDatabase(): boolean {
    return this.ats.at(-1)?.database === true
  }

  slot(): number {
    return this.#slots++
  }

  local(name: string): Local | undefined {
    return this.#locals.findLast(([known]) => known === name)?.[1]
  }

  localNames(): string[] {
    return this.#locals.map(([name]) => name)
  }

  declare({ name, span }: Name, local: Local): void {
    if (this.local(name)) refuse('duplicate-name', `The variable '${name}' is already defined`, span)
    this.#locals.push([name, local])
  }

  /** Checks something in a block of its own. */
  block<T>(check: () => T): T {
    const count = this.#locals.length
    const result = check()
    this.#locals.length = count
    return result
  }

  learn(facts: readonly string[] | undefined): void {
    if (this.facts && facts?.length) this.facts = new Set([...this.facts, ...facts])
  }

  unlearn(isLost: (fact: string) => boolean): void {
    if (this.facts) this.facts = new Set([...this.facts].filter((fact) => !isLost(fact)))
  }

  forget({ slot }: Local): void {
    this.unlearn((fact) => fact.startsWith(`${slot}.`) || fact === `?${slot}.`)
  }

  /** Rell 0.14.0 took null analysis to attributes, to `require` of a condition, and into at-expressions. */
  get analysesDeeply(): boolean {
    return this.site.compilation.since('0.14.0')
  }

  /** Checks something that may not run, given some facts. It gives what was certain after it. */
  branch<T>(assumed: readonly string[] | undefined, check: () => T): [T, Facts] {
    const before = this.facts
    this.learn(assumed)
    const result = check()
    const after = this.facts
    this.facts = before
    return [result, after]
  }

  /** Gives a variable or path the type that the facts allow. */
  narrow(code: Code): Code {
    const { path, type } = code
    if (path === undefined) return code
    const implies = [path, ...(code.implies ?? [])]
    if (type.kind !== 'nullable' || !this.facts?.has(path)) return { ...code, implies }
    // A `!!` in an at-expression counts even if there was no row to run it for.
    const run: Run = (frame) => code.run(frame) ?? fail('Null value')
    return { ...code, run, implies, type: type.value, declared: type }
  }

  /** Rejects a use of the database where it is not allowed. */
  useDatabase(access: 'read' | 'write', span: Span): void {
    if (this.kind === 'constant') refuse('not-allowed', 'A constant cannot use the database', span)
    if (access === 'write' && (this.kind === 'query' || this.guarded)) {
      refuse('not-allowed', `A ${this.guarded ? 'guard block' : 'query'} cannot change the database`, span)
    }
  }

  /** Registers a choice for coverage. */
  choice(span: Span, arms: number): void {
    this.site.compilation.branches.push({ span, arms })
  }
}
