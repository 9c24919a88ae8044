import type { Source } from '@quoin/core/engine'
import type { ClarityType } from '@quoin/serialization/clarity/internal'
import type { Expression, List } from './syntax.js'
import type { ClarityVersion, Epoch } from './versions.js'

interface Parameter {
  readonly name: string
  readonly type: ClarityType
}

/** One function that a trait asks for. */
export interface TraitFunction {
  readonly parameters: readonly ClarityType[]
  readonly returns: ClarityType
}

/** A trait's functions, in the order of their names. */
export type Trait = ReadonlyMap<string, TraitFunction>

/** Where a trait is defined. */
export interface TraitId {
  readonly contract: string
  readonly name: string
}

interface Named {
  readonly name: string
  /** The whole `(define-… )` form. */
  readonly form: List
}

export interface FunctionDefinition extends Named {
  readonly kind: 'function'
  readonly access: 'public' | 'read-only' | 'private'
  readonly parameters: readonly Parameter[]
  readonly returns: ClarityType
  readonly body: Expression
}

export interface ConstantDefinition extends Named {
  readonly kind: 'constant'
  readonly type: ClarityType
  readonly value: Expression
}

export interface VariableDefinition extends Named {
  readonly kind: 'variable'
  readonly type: ClarityType
  readonly initial: Expression
}

export interface MapDefinition extends Named {
  readonly kind: 'map'
  readonly key: ClarityType
  readonly value: ClarityType
}

export interface FungibleTokenDefinition extends Named {
  readonly kind: 'fungible-token'
  readonly supply: Expression | undefined
}

export interface NonFungibleTokenDefinition extends Named {
  readonly kind: 'non-fungible-token'
  readonly type: ClarityType
}

export interface TraitDefinition extends Named {
  readonly kind: 'trait'
  readonly functions: Trait
  /** As written. Clarity 1 lets a function be listed twice, and a deploy pays to read both. */
  readonly signatures: readonly TraitFunction[]
}

export type Definition =
  | FunctionDefinition
  | ConstantDefinition
  | VariableDefinition
  | MapDefinition
  | FungibleTokenDefinition
  | NonFungibleTokenDefinition
  | TraitDefinition

/** One top-level form of a contract. */
export type Statement =
  | Definition
  | { readonly kind: 'use-trait'; readonly name: string; readonly trait: TraitId; readonly form: List }
  | { readonly kind: 'impl-trait'; readonly trait: TraitId; readonly form: List }
  | { readonly kind: 'expression'; readonly form: Expression }

/**
 * A contract that passed the chain's analysis.
 *
 * The chain leaves some checks to the moment code runs, and so does this: a definition or a local that takes a
 * built-in's name, a local that hides another, and the number of arguments given to the contract's own functions.
 */
export interface Program {
  /** `address.name` */
  readonly id: string
  readonly version: ClarityVersion
  /** The epoch whose rules it was checked by. */
  readonly epoch: Epoch
  readonly source: Source
  /** In the order a deploy evaluates them: each after the definitions it mentions. */
  readonly statements: readonly Statement[]
  readonly functions: ReadonlyMap<string, FunctionDefinition>
  readonly constants: ReadonlyMap<string, ConstantDefinition>
  readonly variables: ReadonlyMap<string, VariableDefinition>
  readonly maps: ReadonlyMap<string, MapDefinition>
  readonly fungibleTokens: ReadonlyMap<string, FungibleTokenDefinition>
  readonly nonFungibleTokens: ReadonlyMap<string, NonFungibleTokenDefinition>
  /** The traits that another contract can import from this one. In Clarity 1 these include its own imports. */
  readonly traits: ReadonlyMap<string, Trait>
  /** What each `<alias>` stands for. */
  readonly traitAliases: ReadonlyMap<string, TraitId>
  readonly implementedTraits: readonly TraitId[]
  /** By argument: the type of what `print` prints and `merge` adds, and the type that `from-consensus-buff?` names. */
  readonly types: ReadonlyMap<Expression, ClarityType>
}

/** A table's definitions as they stand in the file. */
export function inSourceOrder<Entry extends Definition>(table: ReadonlyMap<string, Entry>): Entry[] {
  return [...table.values()].sort((a, b) => a.form.start - b.form.start)
}
