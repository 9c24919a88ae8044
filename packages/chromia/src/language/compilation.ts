import { type Diagnostic, Refusal, refuse, type Span } from '@quoin/core/engine'
import type { Library } from '../vm/library/entry.js'
import type { AppEvent, Module } from './app.js'
import type { TypeContext } from './resolve-type.js'
import type { Scope } from './scope.js'
import { isSince } from './version.js'

const MAX_DEPTH = 400

/** What the reference allows in its own tests, so that those can be run here. */
export interface ReferenceRules {
  /** More global functions. */
  readonly library: Library
  /** Queries and operations may have types with no GTV form. */
  readonly anyTypes: boolean
  /** Any module may use `rell.test`. */
  readonly testLibrary: boolean
}

/** What the checking of one app gathers. */
export class Compilation {
  readonly diagnostics = new Set<Diagnostic>()
  readonly events: AppEvent[] = []
  readonly messages: string[] = []
  readonly steps: Span[] = []
  readonly branches: { readonly span: Span; readonly arms: number }[] = []
  readonly #checks: (() => unknown)[] = []
  readonly version: string | undefined
  readonly reference: ReferenceRules | undefined
  #depth = 0

  constructor(version?: string, reference?: ReferenceRules) {
    this.version = version
    this.reference = reference
  }

  /** Whether the program is written for this version of Rell or a later one. */
  since(version: string): boolean {
    return isSince(this.version, version)
  }

  /** Runs a check, and keeps its diagnostic if it fails. */
  attempt<T>(check: () => T): T | undefined {
    try {
      return check()
    } catch (error) {
      if (!(error instanceof Refusal)) throw error
      this.diagnostics.add(error.diagnostic)
      return undefined
    }
  }

  /** Checks a part of a part. The depth counts on into a definition whose type the part needs. */
  deeper<T>(span: Span, check: () => T): T {
    try {
      if (++this.#depth > MAX_DEPTH)
        refuse(
          'too-deep',
          `With the definitions that it needs, this nests more than ${MAX_DEPTH} levels deep`,
          span,
          'Write their types',
        )
      return check()
    } finally {
      this.#depth--
    }
  }

  /** Puts a check off until all names are declared. */
  readonly later = (...checks: (() => unknown)[]): void => {
    this.#checks.push(...checks)
  }

  finish(): void {
    for (const check of this.#checks) this.attempt(check)
  }
}

/** Where a definition stands. */
export interface Site extends TypeContext {
  readonly compilation: Compilation
  /** Where the types in the library's signatures are found. */
  readonly library: Scope
  readonly module: Module
  readonly namespaces: readonly string[]
  readonly mount: readonly string[]
}
