import type { Span } from '@quoin/core/engine'
import type { SimpleKind } from '../types.js'

interface Node {
  readonly span: Span
}

export interface Name extends Node {
  readonly name: string
}

/** A dotted name. */
export type Path = readonly [Name, ...Name[]]

export type TypeNode = Node &
  (
    | { readonly kind: 'named'; readonly path: Path; readonly args: readonly TypeNode[] }
    | { readonly kind: 'nullable' | 'virtual'; readonly of: TypeNode }
    | { readonly kind: 'mirror'; readonly of: TypeNode; readonly mutable: boolean }
    | {
        readonly kind: 'tuple'
        readonly fields: readonly (Node & { readonly name: string | undefined; readonly type: TypeNode })[]
      }
    | { readonly kind: 'function'; readonly parameters: readonly TypeNode[]; readonly result: TypeNode }
  )

/** An annotation, or one of the keywords `abstract`, `override` and `mutable`. */
export interface Modifier extends Name {
  readonly args: readonly Expression[]
}

/** An item of a parenthesised list: an argument, a tuple's field, a source or a result of an at-expression. */
export interface Item extends Node {
  readonly name: string | undefined
  /** What follows the name: `=`, `:`, or `+=` and its like. */
  readonly operator: string | undefined
  readonly modifiers: readonly Modifier[]
  readonly value: Expression
}

export type Cardinality = '@' | '@?' | '@*' | '@+'

export interface AtNode extends Node {
  readonly kind: 'at'
  /** It follows `update` or `delete` without parentheses, and so is the statement's own condition. */
  readonly target: boolean
  readonly from: readonly Item[]
  readonly cardinality: Cardinality
  readonly where: readonly Expression[]
  readonly what: readonly Item[] | undefined
  readonly limit: Expression | undefined
  readonly offset: Expression | undefined
}

export interface When<Result> extends Node {
  readonly subject: Expression | undefined
  /** The `else` case has no conditions. */
  readonly cases: readonly (Node & { readonly conditions: readonly Expression[]; readonly result: Result })[]
}

export type Expression = Node &
  (
    | {
        readonly kind: 'literal'
        readonly type: SimpleKind
        readonly value: null | boolean | bigint | string | Uint8Array
      }
    | { readonly kind: 'name'; readonly name: string }
    | { readonly kind: 'attribute'; readonly name: string }
    | { readonly kind: 'dollar' }
    | { readonly kind: 'wildcard' }
    | { readonly kind: 'type'; readonly type: TypeNode }
    | { readonly kind: 'list'; readonly items: readonly Expression[] }
    | { readonly kind: 'map'; readonly entries: readonly (readonly [Expression, Expression])[] }
    | { readonly kind: 'tuple'; readonly items: readonly Item[] }
    | { readonly kind: 'member'; readonly base: Expression; readonly name: string; readonly safe: boolean }
    | { readonly kind: 'subscript'; readonly base: Expression; readonly index: Expression }
    | { readonly kind: 'call'; readonly callee: Expression; readonly args: readonly Item[] }
    | { readonly kind: 'create'; readonly path: Path; readonly args: readonly Item[] }
    | { readonly kind: 'unary'; readonly operator: string; readonly operand: Expression }
    | {
        readonly kind: 'increment'
        readonly operator: '+' | '-'
        readonly target: Expression
        readonly postfix: boolean
      }
    | { readonly kind: 'binary'; readonly operator: string; readonly left: Expression; readonly right: Expression }
    | { readonly kind: 'if'; readonly condition: Expression; readonly yes: Expression; readonly no: Expression }
    | ({ readonly kind: 'when' } & When<Expression>)
    | AtNode
  )

export type NodeOf<Kind extends Expression['kind']> = Extract<Expression, { readonly kind: Kind }>

/** `name: type`, or a lone type that also gives the name. */
export interface Header extends Name {
  readonly type: TypeNode
  readonly explicit: boolean
}

export type Declarator = Header | (Node & { readonly parts: readonly Declarator[] })

export type Statement = Node &
  (
    | { readonly kind: 'block'; readonly body: readonly Statement[] }
    | { readonly kind: 'guard'; readonly body: Statement }
    | {
        readonly kind: 'variable'
        readonly mutable: boolean
        readonly declarator: Declarator
        readonly value: Expression | undefined
      }
    | { readonly kind: 'return'; readonly value: Expression | undefined }
    | {
        readonly kind: 'if'
        readonly condition: Expression
        readonly yes: Statement
        readonly no: Statement | undefined
      }
    | ({ readonly kind: 'when' } & When<Statement>)
    | {
        readonly kind: 'while'
        readonly condition: Expression
        readonly body: Statement
        readonly breaks: boolean
        readonly assigns: readonly string[]
      }
    | {
        readonly kind: 'for'
        readonly declarator: Declarator
        readonly source: Expression
        readonly body: Statement
        readonly assigns: readonly string[]
      }
    | { readonly kind: 'break' | 'continue' }
    | { readonly kind: 'update'; readonly target: Expression; readonly changes: readonly Item[] }
    | { readonly kind: 'delete'; readonly target: Expression }
    | { readonly kind: 'assign'; readonly target: Expression; readonly operator: string; readonly value: Expression }
    | { readonly kind: 'expression'; readonly value: Expression }
  )

export type StatementOf<Kind extends Statement['kind']> = Extract<Statement, { readonly kind: Kind }>

export interface AttributeNode extends Header {
  readonly modifiers: readonly Modifier[]
  readonly initial: Expression | undefined
}

export interface Clause {
  readonly kind: 'attribute' | 'key' | 'index'
  readonly attributes: readonly AttributeNode[]
}

export interface ImportTarget {
  readonly alias: Name | undefined
  readonly path: Path
  readonly wildcard: boolean
}

export type Definition = Name & { readonly modifiers: readonly Modifier[]; readonly docs: string | undefined } & (
    | { readonly kind: 'entity' | 'object' | 'struct'; readonly clauses: readonly Clause[] }
    | { readonly kind: 'enum'; readonly values: readonly Name[] }
    | {
        readonly kind: 'function' | 'operation' | 'query'
        /** Absent for an extension without a name. */
        readonly path: Path | undefined
        readonly parameters: readonly AttributeNode[]
        readonly result: TypeNode | undefined
        readonly returnsValue: boolean
        readonly body: { readonly block: Statement } | { readonly value: Expression } | undefined
      }
    | { readonly kind: 'constant'; readonly type: TypeNode | undefined; readonly value: Expression }
    | { readonly kind: 'namespace'; readonly path: readonly Name[]; readonly body: readonly Definition[] }
    | {
        readonly kind: 'import'
        readonly alias: Name | undefined
        /** How many levels above the importing module the path starts; absent for an absolute path. */
        readonly up: number | undefined
        readonly module: readonly string[]
        readonly targets: '*' | readonly ImportTarget[] | undefined
      }
  )

export type DefinitionOf<Kind extends Definition['kind']> = Definition & { readonly kind: Kind }

export interface FileNode {
  readonly header: (Node & { readonly modifiers: readonly Modifier[] }) | undefined
  readonly definitions: readonly Definition[]
}
