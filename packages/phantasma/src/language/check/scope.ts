import { closestName, type Span } from '@quoin/core/engine'
import type { ContractInterface } from '@quoin/serialization/phantasma/internal'
import { type Problems, refuse } from '../problems.js'
import type { Expression, ModuleSyntax, Name } from '../syntax/tree.js'
import type { Constant, Event, Global, Local, Module, Signature, Typed } from './program.js'
import type { Type } from './types.js'

export const CHECK_MODES = ['error', 'warn', 'off'] as const
export type CheckMode = (typeof CHECK_MODES)[number]

export interface Settings {
  /** A constructor refuses to run on a chain older than this. */
  readonly protocol: number
  /** How a call that the live chain no longer offers is reported. */
  readonly nativeCheck: CheckMode
  /** Likewise for a place where the official compiler's script does something else. */
  readonly officialCheck: CheckMode
  /** The .abi file that an import names, if there is one. */
  readonly findInterface: (name: Name) => { readonly name: string; readonly abi: ContractInterface } | undefined
}

/** What the modules of one file share. */
export interface FileScope {
  readonly settings: Settings
  readonly problems: Problems
  readonly types: Map<string, Type>
  readonly constants: Map<string, Constant>
  readonly modules: Map<string, Module>
  readonly macros: Map<string, Pick<Typed, 'type' | 'value'>>
}

export interface ModuleScope {
  readonly file: FileScope
  readonly kind: ModuleSyntax['kind']
  readonly name: string
  /** The contract whose code this runs as: for an NFT, its token. */
  readonly owner: string
  /** What an NFT knows of itself: `_ROM`, `_tokenID`. */
  readonly implicits: ReadonlyMap<string, Type>
  readonly constants: Map<string, Constant>
  readonly globals: Map<string, Global>
  readonly events: Map<string, Event>
  /** By the name that `this.` takes. */
  readonly methods: Map<string, Signature>
  /** A built-in library maps to nothing, and an imported contract to its interface. */
  readonly imports: Map<string, ReturnType<Settings['findInterface']>>
  readonly nfts: Map<string, Module>
  readonly errors: Set<string>
  readonly calls: Set<string>
  readonly facts: Facts
}

/** What the checker found out about each expression. */
interface Facts {
  readonly typed: Map<Expression, Typed>
  /** The method that a call is of, as `Math.min`. */
  readonly callees: Map<Expression, string>
}

interface Variable {
  readonly local: Local
  readonly type: Type
}

/** The inside of a method. */
export interface Scope {
  readonly module: ModuleScope
  readonly method: Signature
  readonly uses: Set<string>
  readonly variables: Map<string, Variable>
  readonly inLoop: boolean
}

export function unknown(what: string, { text, span }: Name, known: Iterable<string>): never {
  const close = closestName(text, known)
  return refuse('unknown-name', `There is no ${what} ${text}`, span, close && `Did you mean ${close}?`)
}

export function declare<T>(names: Map<string, T>, { text, span }: Name, value: T): void {
  if (names.has(text)) refuse('duplicate-name', `${text} is declared twice`, span)
  names.set(text, value)
}

export function warn(
  { module }: Pick<Scope, 'module'>,
  code: string,
  message: string,
  span: Span,
  hint?: string,
): void {
  module.file.problems.report('warning', code, message, span, hint)
}

/** Reports as a setting asks. */
export function reportAs(
  mode: CheckMode,
  { problems }: FileScope,
  code: string,
  message: string,
  span: Span,
  hint: string,
): void {
  if (mode !== 'off') problems.report(mode === 'error' ? 'error' : 'warning', code, message, span, hint)
}
