import {
  admitsType,
  boolType,
  type ClarityType,
  type Epoch,
  formatType,
  formatValue,
  principalType,
  uintType,
} from '@quoin/serialization/clarity/internal'
import type { ClarityVersion } from '../../packages/stacks/src/language/versions.js'
import type { Dice } from '../dice.js'
import { randomType, randomValue, witness } from './values.js'

/** Where an expression stands. */
export interface Place {
  /** How many more levels of applications may follow. */
  readonly fuel: number
  readonly names: readonly { readonly name: string; readonly type: ClarityType }[]
  /** The enclosing function's type. Outside a function nothing may return early. */
  readonly returns?: ClarityType | undefined
  readonly writes: boolean
  /** A trait parameter that is in scope. */
  readonly trait?: string | undefined
}

/** One way to write an expression. It gives nothing for a type or a place that it cannot serve. */
export type Production = (writer: Writer, type: ClarityType, place: Place) => string | false | undefined

export interface Dialect {
  readonly epoch: Epoch
  readonly version: ClarityVersion
  /** Whether to use what only makes sense unmutated, because its raw value differs between two chains. */
  readonly blocks: boolean
}

export interface Grammar {
  readonly productions: readonly Production[]
  /** Types that few productions give, and that would otherwise never be asked for. */
  readonly rareTypes: readonly ClarityType[]
}

/** Writes one well-typed contract: expressions on demand, and the definitions that they turn out to need. */
export class Writer {
  readonly dice: Dice
  readonly dialect: Dialect
  readonly definitions: string[] = []
  readonly #grammar: Grammar
  readonly #shared = new Map<string, string>()
  #counter = 0

  constructor(dice: Dice, dialect: Dialect, grammar: Grammar) {
    this.dice = dice
    this.dialect = dialect
    this.#grammar = grammar
  }

  get version(): ClarityVersion {
    return this.dialect.version
  }

  fresh(prefix: string): string {
    return `${prefix}${this.#counter++}`
  }

  /** A definition that is written once for each `key`, so that expressions meet in the same state. */
  shared(key: string, define: (name: string) => string): string {
    const known = this.#shared.get(key)
    if (known) return known
    const name = this.fresh('d')
    this.definitions.push(define(name))
    this.#shared.set(key, name)
    return name
  }

  anyType(): ClarityType {
    return this.dice.chance(30) ? this.dice.pick(this.#grammar.rareTypes) : randomType(this.dice)
  }

  literal(type: ClarityType): string {
    return formatValue(randomValue(this.dice, type))
  }

  /** An expression whose type `type` admits. */
  expression(type: ClarityType, place: Place): string {
    const { dice } = this
    const inner = { ...place, fuel: place.fuel - 1 - dice.below(2) }
    for (let tries = 0; place.fuel > 0 && tries < 60; tries++) {
      const written = dice.pick(this.#grammar.productions)(this, type, inner)
      if (written) return written
    }
    const names = place.names.filter((each) => admitsType(type, each.type))
    if (names.length > 0 && dice.chance(75)) return dice.pick(names).name
    if (type === principalType && dice.chance(50)) return dice.pick(['tx-sender', 'tx-sender', 'contract-caller'])
    if (!dice.chance(12)) return this.literal(type)
    return this.shared(`constant ${formatType(type)}`, (name) => `(define-constant ${name} ${this.literal(type)})`)
  }

  /** As `expression`, with no part of its type left open, so that it can be taken apart. */
  closed(type: ClarityType, place: Place): string {
    const named = place.names.filter((each) => formatType(each.type) === formatType(type))
    if (named.length > 0 && this.dice.chance(50)) return this.dice.pick(named).name
    const written = this.expression(type, place)
    if (type.depth === 1) return written
    if (this.dice.chance(60)) return `(if true ${written} ${witness(this.dice, type)})`
    const signature = formatType(type)
    return `(${this.shared(`same ${signature}`, (name) => `(define-private (${name} (v ${signature})) v)`)} ${written})`
  }

  condition(place: Place): string {
    return this.expression(boolType, place)
  }

  /** A uint that is usually small enough to be an index or an amount. */
  small(place: Place): string {
    return this.dice.chance(65) ? `u${this.dice.below(5)}` : this.expression(uintType, place)
  }

  /** Defines a function and gives its name. `extra` is the source of further parameters. */
  function(access: string, types: readonly ClarityType[], returns: ClarityType, place: Place, extra = ''): string {
    const name = this.fresh('f')
    const names = types.map((type) => ({ name: this.fresh('p'), type }))
    const parameters = names.map((each) => ` (${each.name} ${formatType(each.type)})`).join('')
    const writes = place.writes && access !== 'read-only'
    const inside = { fuel: place.fuel, names, returns, writes, trait: extra ? place.trait : undefined }
    const body = access === 'public' ? this.#publicBody(returns, inside) : this.closed(returns, inside)
    this.definitions.push(`(define-${access} (${name}${parameters}${extra}) ${body})`)
    return name
  }

  #publicBody(returns: ClarityType, place: Place): string {
    if (returns.kind !== 'response' || this.dice.chance(25)) return this.closed(returns, place)
    return `(if true (ok ${this.expression(returns.ok, place)}) ${witness(this.dice, returns)})`
  }
}
