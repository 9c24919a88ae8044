import type { Layout } from './layout.js'

export type Declaration = { readonly name: string; readonly docs?: string | undefined } & (
  | { readonly kind: 'interface'; readonly members: Layout }
  | { readonly kind: 'type'; readonly type: Layout }
  | { readonly kind: 'const'; readonly type?: string; readonly value: Layout; readonly local?: boolean }
)

/** A name that one module takes from another. */
export interface Binding {
  readonly from: string
  readonly name: string
  readonly typeOnly: boolean
}

/** A TypeScript file, before it is printed. */
export interface Module {
  readonly path: string
  readonly imports?: readonly Binding[]
  /** In paragraphs, which blank lines keep apart. */
  readonly declarations?: readonly (Declaration | readonly Declaration[])[]
  readonly reexports?: readonly Binding[]
}

export const CORE = '@quoin/core'

/** Gathers what a module imports as its code is written, so that it imports nothing that it does not use. */
export class Imports {
  readonly #bindings = new Map<string, Binding>()

  /** Returns `name`, for use in place. */
  type(from: string, name: string): string {
    if (!this.#bindings.has(name)) this.#bindings.set(name, { from, name, typeOnly: true })
    return name
  }

  /** Returns `name`, for use in place. */
  value(from: string, name: string): string {
    this.#bindings.set(name, { from, name, typeOnly: false })
    return name
  }

  get bindings(): Binding[] {
    return [...this.#bindings.values()]
  }
}
