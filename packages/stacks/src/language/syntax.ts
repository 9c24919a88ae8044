import type { ClarityValue } from '@quoin/serialization/clarity/internal'

/** Where an expression stands, as offsets into the source text. */
export interface Located {
  readonly start: number
  readonly end: number
}

/** A name: of a variable, a keyword such as `true` or `none`, a function, a field or a type. */
export interface Atom extends Located {
  readonly kind: 'atom'
  readonly name: string
}

/** A number, buffer, string or principal. `.name` has been completed with the deployer's address. */
interface Literal extends Located {
  readonly kind: 'literal'
  readonly value: ClarityValue
}

/** A form in parentheses. `{ a: 1 }` is read as `(tuple (a 1))`. */
export interface List extends Located {
  readonly kind: 'list'
  readonly items: readonly Expression[]
}

/** A trait's full name, `'SP000.contract.trait`, as `use-trait` and `impl-trait` take it. */
interface TraitName extends Located {
  readonly kind: 'trait-name'
  readonly contract: string
  readonly name: string
}

/** `<alias>` in a type. */
export interface TraitReference extends Located {
  readonly kind: 'trait-reference'
  readonly alias: string
}

export type Expression = Atom | Literal | List | TraitName | TraitReference

/** The name that a form starts with. */
export function headOf(expression: Expression): string | undefined {
  const head = expression.kind === 'list' ? expression.items[0] : undefined
  return head?.kind === 'atom' ? head.name : undefined
}

/** The id of the contract that a literal names. */
export function contractLiteral(expression: Expression): string | undefined {
  if (expression.kind !== 'literal' || expression.value.kind !== 'principal') return undefined
  return expression.value.value.includes('.') ? expression.value.value : undefined
}

/** Calls `visit` on an expression and on everything inside it, in source order. */
export function walk(expression: Expression, visit: (expression: Expression) => void): void {
  visit(expression)
  if (expression.kind === 'list') for (const item of expression.items) walk(item, visit)
}
