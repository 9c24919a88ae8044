import type { ClarityType } from '@quoin/serialization/clarity/internal'

interface Binding {
  readonly table: Map<string, ClarityType | 'broken'>
  readonly name: string
  readonly hidden: ClarityType | 'broken' | undefined
}

/** Parameters and locals in scope. The chain keeps those of a trait type apart, and looks at them first. */
export class Locals {
  readonly values = new Map<string, ClarityType | 'broken'>()
  readonly traits = new Map<string, ClarityType | 'broken'>()
  /** The number of open scopes, on which the cost of a lookup depends. */
  depth = 0
  readonly #bindings: Binding[] = []

  bind(name: string, type: ClarityType | 'broken', asTrait: boolean): void {
    const table = asTrait ? this.traits : this.values
    this.#bindings.push({ table, name, hidden: table.get(name) })
    table.set(name, type)
  }

  /** Runs `body` in a new scope, whose bindings end with it. */
  within<Result>(body: () => Result): Result {
    const mark = this.#bindings.length
    this.depth++
    try {
      return body()
    } finally {
      this.depth--
      for (const { table, name, hidden } of this.#bindings.splice(mark).reverse()) {
        if (hidden) table.set(name, hidden)
        else table.delete(name)
      }
    }
  }
}
