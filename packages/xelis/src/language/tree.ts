import type { Span } from '@quoin/core/engine'
import type { SilexValue } from '@quoin/serialization/silex/internal'
import type { Arithmetic, CastTarget } from '../release/opcodes.js'
import type { Signature } from './library.js'
import type { Field, Type } from './types/model.js'

export interface Variable extends Field {
  /** Its register. */
  readonly slot: number
  /** What it was declared with, until it is assigned. */
  initial: Expression | undefined
}

interface Node {
  readonly span: Span
  /** Absent where it gives no value, or none whose type can be told. */
  readonly type: Type | undefined
}

export interface Constant extends Node {
  readonly kind: 'constant'
  readonly type: Type
  readonly value: SilexValue
  /** The items of an array, with their own types. */
  readonly items?: readonly Constant[]
  /** The `const` that it came from. */
  readonly name?: string
}

type Comparison = 'Eq' | 'Neq' | 'Gt' | 'Lt' | 'Gte' | 'Lte'
export type Operator = Arithmetic | Comparison | 'And' | 'Or'

export interface Call extends Node {
  readonly kind: 'call'
  readonly callee: Signature
  /** A method's receiver comes first. */
  readonly args: readonly Expression[]
}

type Form =
  | { readonly kind: 'variable'; readonly variable: Variable }
  /** Parentheses, a literal with a suffix, or an `as` that only changes the type. */
  | { readonly kind: 'group' | 'typed' | 'not'; readonly inner: Expression }
  | { readonly kind: 'cast'; readonly inner: Expression; readonly to: CastTarget }
  | { readonly kind: 'field'; readonly inner: Expression; readonly index: number }
  | { readonly kind: 'array' | 'tuple' | 'struct'; readonly items: readonly Expression[] }
  /** Keys and values alternate. */
  | { readonly kind: 'map'; readonly items: readonly Expression[] }
  | { readonly kind: 'range' | 'index'; readonly left: Expression; readonly right: Expression }
  | { readonly kind: 'binary'; readonly operator: Operator; readonly left: Expression; readonly right: Expression }
  | { readonly kind: 'assign'; readonly operator?: Arithmetic; readonly left: Expression; readonly right: Expression }
  | { readonly kind: 'ternary'; readonly test: Expression; readonly left: Expression; readonly right: Expression }
  | { readonly kind: 'invoke'; readonly variable: Variable; readonly args: readonly Expression[] }
  | { readonly kind: 'function' | 'closure'; readonly id: number }

export type Expression = Constant | Call | (Node & Form)

/** Where a value goes: into a register, nowhere, or apart into the items of a tuple. */
export type Pattern = Variable | null | Pattern[]

export interface Arm {
  /** A value or a range to compare with, or the number of a variant. */
  readonly test: Expression | number
  /** In the order in which they leave the stack. */
  readonly bindings: readonly Variable[]
  readonly body: Statement
}

export type Block = readonly Statement[]

export type Statement = { readonly span: Span } & (
  | { readonly kind: 'expression'; readonly value: Expression }
  | { readonly kind: 'let'; readonly pattern: Pattern; readonly value: Expression }
  | { readonly kind: 'return'; readonly value: Expression | undefined }
  | { readonly kind: 'break' | 'continue' }
  | { readonly kind: 'block'; readonly body: Block }
  | { readonly kind: 'if'; readonly test: Expression; readonly body: Block; readonly otherwise: Block | undefined }
  /** A `for` is a block that declares its variable and then loops with a `step`. */
  | { readonly kind: 'while'; readonly test: Expression; readonly body: Block; readonly step?: Expression }
  | { readonly kind: 'foreach'; readonly pattern: Pattern; readonly value: Expression; readonly body: Block }
  | {
      readonly kind: 'match'
      readonly value: Expression
      readonly arms: readonly Arm[]
      readonly otherwise: { readonly variable: Variable; readonly body: Statement } | undefined
    }
)

export interface FunctionDeclaration {
  readonly kind: 'entry' | 'public' | 'private' | 'hook' | 'closure'
  readonly name: string
  readonly span: Span
  readonly receiver: Variable | undefined
  readonly parameters: readonly Variable[]
  readonly returns: Type | undefined
  readonly body: Block
}

/** A checked contract. A function's place is its chunk id. */
export interface Program {
  readonly functions: readonly FunctionDeclaration[]
  readonly constants: readonly (Constant & { readonly name: string })[]
  /** Every call of a built-in. */
  readonly nativeCalls: readonly Call[]
}
