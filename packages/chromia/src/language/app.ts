import type { Outline, Span } from '@quoin/core/engine'
import type { Run } from '../vm/context.js'
import type { Value } from '../vm/values.js'
import type { Scope } from './scope.js'
import type { Attribute, EntityType, StructType, Type } from './types.js'

export interface Module {
  /** Dotted; empty for the root module. */
  readonly name: string
  readonly scope: Scope
  readonly test: boolean
  readonly abstract: boolean
  readonly disabled: boolean
  readonly mount: readonly string[]
  /** In the order of the source, those in namespaces included. */
  readonly definitions: Defined[]
}

export interface Identity {
  readonly module: string
  /** With its namespaces: `ns.f`. */
  readonly qualified: string
  /** With its module too: `app.users:ns.f`. */
  readonly name: string
  readonly mount: string
  readonly span: Span
  readonly docs: string | undefined
}

/** A function, an operation or a query. */
export interface Routine extends Identity {
  readonly kind: 'function' | 'operation' | 'query'
  readonly modifiers: ReadonlySet<string>
  parameters(): readonly Attribute[]
  result(): Type
  /** Runs in a frame whose first slots hold the arguments. Absent for a function without a body. */
  body(): Run | undefined
  /** The functions that extend it, or the one that overrides it. */
  readonly extensions: Routine[]
}

export interface Constant extends Identity {
  readonly kind: 'constant'
  /** `constant` is its value, where the source spells that out. */
  code(): { readonly type: Type; readonly run: Run; readonly constant: Value }
}

interface TypeDefinition extends Identity {
  readonly kind: 'type'
  readonly type: Type
}

export type Defined = Routine | Constant | TypeDefinition

/** A call of `op_context.emit_event` with a literal name. */
export interface AppEvent {
  readonly name: string
  /** The type of `x`, where the data is `x.to_gtv()` or `x.to_gtv_pretty()`. */
  readonly type: Type | undefined
  readonly pretty: boolean
}

/** A checked program: some modules and all that they import. */
export interface App {
  /** The `rellVersion` that it is written for, if the project names one. */
  readonly version: string | undefined
  readonly modules: readonly Module[]
  /** By mount name. */
  readonly operations: ReadonlyMap<string, Routine>
  readonly queries: ReadonlyMap<string, Routine>
  /** Entities and objects. */
  readonly entities: readonly EntityType[]
  readonly constants: readonly Constant[]
  /** The `module_args` structs, by module name. */
  readonly moduleArgs: ReadonlyMap<string, StructType>
  readonly events: readonly AppEvent[]
  /** The literal messages of `require` and `require_not_empty`. */
  readonly messages: readonly string[]
  /** What traces call each routine. */
  readonly labels: ReadonlyMap<Routine, string>
  readonly outline: Outline
  readonly system: { readonly block: EntityType; readonly transaction: EntityType }
}
