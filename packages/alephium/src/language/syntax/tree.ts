import type { Value } from '@quoin/serialization/ralph/internal'
import type { Range } from '../report.js'

export interface Name extends Range {
  readonly text: string
}

type Form<Kind extends string, Parts = unknown> = Range & { readonly kind: Kind } & Readonly<Parts>

export type TypeSyntax =
  | Form<'named', { text: string }>
  | Form<'array', { item: TypeSyntax; size: Expression }>
  | Form<'tuple', { items: readonly TypeSyntax[] }>

// biome-ignore format: one row for each level of precedence
export type BinaryOperator =
  | '||'
  | '&&'
  | '==' | '!=' | '<' | '<=' | '>' | '>='
  | '|' | '^' | '&' | '<<' | '>>'
  | '++' | '+' | '-' | '|+|' | '|-|'
  | '*' | '/' | '\\' | '%' | '|*|'
  | '**' | '|**|'

export interface Amount {
  readonly token: Expression
  readonly amount: Expression
}

/** One clause of the brace syntax: `from -> token: amount, …`. */
export interface Approval extends Range {
  readonly from: Expression
  readonly amounts: readonly Amount[]
}

export type Selector = Form<'field', { text: string }> | Form<'index', { index: Expression }>

export type Call = Form<
  'call',
  {
    /** With its `!`, if it has one. */
    name: Name
    approvals: readonly Approval[]
    args: readonly Expression[]
    /** The `token` of `token.transfer()`. */
    object?: Expression
    /** The `Token` of `Token.encodeFields!()`. */
    owner?: Name
  }
>

export interface Branch {
  readonly statements: readonly Statement[]
  readonly result: Expression
}

export type Literal = Form<'literal', { value: Value }>
export type Binary = Form<'binary', { operator: BinaryOperator; left: Expression; right: Expression }>
export type Unary = Form<'unary', { operator: '!' | '-'; operand: Expression }>
export type StructLiteral = Form<'struct', { name: Name; fields: readonly { name: Name; value?: Expression }[] }>
export type Select = Form<'select', { base: Expression; selectors: readonly Selector[] }>
export type Choice = Form<'choice', { branches: readonly (Branch & { condition: Expression })[]; otherwise: Branch }>

export type Expression =
  | Literal
  | Form<'alph'>
  | Form<'variable', { name: Name }>
  /** An enum's member, named `Enum.Member`. */
  | Form<'member', { name: Name }>
  | Unary
  | Binary
  | Form<'group', { inner: Expression }>
  | Form<'tuple' | 'array', { items: readonly Expression[] }>
  | Form<'repeat', { item: Expression; size: Expression }>
  | StructLiteral
  | Form<'cast', { contract: Name; id: Expression }>
  | Call
  | Select
  | Choice

export interface Binding {
  readonly name: Name
  readonly mutable: boolean
}

export interface Target extends Range {
  readonly name: Name
  readonly selectors: readonly Selector[]
}

/** An `undefined` binding is `_`. */
export type Let = Form<'let', { bindings: readonly (Binding | undefined)[]; value: Expression }>
export type Unpack = Form<
  'unpack',
  { struct: Name; bindings: readonly (Binding & { field: Name })[]; value: Expression }
>
export type Assign = Form<'assign', { targets: readonly Target[]; value: Expression }>
export type Update = Form<'update', { target: Target; operator: '+' | '-' | '*' | '/'; value: Expression }>
export type If = Form<
  'if',
  { branches: readonly { condition: Expression; body: readonly Statement[] }[]; otherwise?: readonly Statement[] }
>
/** A `for` has both `start` and `step`; a `while` has neither. */
export type Loop = Form<
  'loop',
  { start?: Statement; condition: Expression; step?: Statement; body: readonly Statement[] }
>
export type Emit = Form<'emit', { event: Name; args: readonly Expression[] }>

export type Statement =
  | Let
  | Unpack
  | Assign
  | Update
  | Call
  | If
  | Loop
  | Form<'return', { values: readonly Expression[] }>
  | Emit
  | Form<'debug', { texts: readonly string[]; values: readonly Expression[] }>

/** A parameter, or a field of a contract, script, struct or event. */
export interface Parameter extends Binding, Range {
  readonly type: TypeSyntax
  readonly unused: boolean
}

/** What `@using` says of a function. */
export interface Usage {
  readonly preapprovedAssets: boolean
  readonly assetsInContract: boolean | 'enforced'
  readonly payToContractOnly: boolean
  readonly updateFields: boolean
  readonly checkExternalCaller?: boolean | undefined
  readonly methodIndex?: number | undefined
}

export interface FunctionSyntax extends Range {
  readonly name: Name
  /** The contract, interface or script in which it is written. */
  readonly owner: string
  readonly isPublic: boolean
  readonly inline: boolean
  readonly usage: Usage
  readonly parameters: readonly Parameter[]
  /** Several results are one tuple. */
  readonly result: TypeSyntax | undefined
  readonly body: readonly Statement[] | undefined
}

export type ConstantSyntax = Form<'constant', { name: Name; value: Expression }>
export type EnumMember = Range & { readonly name: Name; readonly value: Value }
export type EnumSyntax = Form<'enum', { name: Name; members: readonly EnumMember[] }>
export type StructSyntax = Form<'struct', { name: Name; fields: readonly Parameter[] }>
export type EventSyntax = Range & { readonly name: Name; readonly fields: readonly Parameter[] }
export type MapSyntax = Range & { readonly name: Name; readonly key: TypeSyntax; readonly value: TypeSyntax }

export interface Parent extends Range {
  readonly name: Name
  /** The fields handed to it. Absent after `implements`, and for an interface's parents. */
  readonly fields?: readonly Name[]
}

/** A contract's state in a test's `before` or `after` clause. */
export interface StateSyntax extends Range {
  readonly contract: Name
  readonly amounts: readonly Amount[]
  readonly fields: readonly Expression[]
  readonly alias: Name | undefined
}

export interface CaseSyntax extends Range {
  readonly before: readonly StateSyntax[]
  readonly after: readonly StateSyntax[]
  readonly approvals: readonly Approval[] | undefined
  readonly body: readonly Statement[]
}

export interface TestSyntax extends Range {
  /** `Owner:title`, as the node names it. */
  readonly name: Name
  readonly owner: string
  readonly settings: readonly (Range & { readonly name: Name; readonly value: Expression })[]
  readonly cases: readonly CaseSyntax[]
}

export type UnitKind = 'contract' | 'abstract' | 'interface' | 'script' | 'asset-script'

/** Anything that holds functions. A script's `fields` are its template variables. */
export interface UnitSyntax extends Range {
  readonly kind: UnitKind
  readonly name: Name
  /** Where its annotations begin, and so where its comment ends. */
  readonly head: number
  readonly fields: readonly Parameter[]
  readonly parents: readonly Parent[]
  readonly maps: readonly MapSyntax[]
  readonly events: readonly EventSyntax[]
  readonly constants: readonly ConstantSyntax[]
  readonly enums: readonly EnumSyntax[]
  readonly functions: readonly FunctionSyntax[]
  readonly tests: readonly TestSyntax[]
  /** An interface's `@std(id)`, in hex. */
  readonly stdId?: string | undefined
  /** A contract's `@std(enabled)`. */
  readonly stdEnabled?: boolean | undefined
  /** An interface's `@using(methodSelector)`. */
  readonly methodSelector?: boolean
}

export type Definition = UnitSyntax | StructSyntax | ConstantSyntax | EnumSyntax
