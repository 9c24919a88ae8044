import type { Span } from '@quoin/core/engine'

export interface Name {
  readonly text: string
  readonly span: Span
}

export interface TypeSyntax extends Name {
  /** What is between `<` and `>`: types, or a decimal's places. */
  readonly args: readonly (TypeSyntax | Expression)[]
}

export type LiteralKind = 'number' | 'decimal' | 'string' | 'bool' | 'bytes' | 'address' | 'hash'

/** One operand of a run of operators. */
export interface Operand {
  readonly signs: readonly string[]
  readonly value: Expression
  readonly parenthesised: boolean
}

/** Operands and the operators between them, as they were written. */
export interface Run {
  readonly operands: readonly Operand[]
  readonly operators: readonly string[]
}

/** `run` is on the outermost operator of one. */
export type Expression = { readonly span: Span; readonly run?: Run } & (
  | { readonly kind: LiteralKind | 'name'; readonly text: string }
  | { readonly kind: 'macro'; readonly text: string; readonly argument: Name | undefined }
  | { readonly kind: 'unary'; readonly operator: string; readonly operand: Expression }
  | { readonly kind: 'binary'; readonly operator: string; readonly left: Expression; readonly right: Expression }
  | { readonly kind: 'array'; readonly items: readonly Expression[] }
  | { readonly kind: 'index'; readonly target: Expression; readonly index: Expression }
  | { readonly kind: 'member'; readonly target: Expression; readonly name: Name }
  | {
      readonly kind: 'call'
      readonly target: Expression
      readonly name: Name
      readonly generic: TypeSyntax | undefined
      readonly args: readonly Expression[]
    }
)

export type Block = readonly Statement[]

export type Statement = { readonly span: Span } & (
  | {
      readonly kind: 'local'
      readonly name: Name
      readonly type: TypeSyntax | undefined
      readonly value: Expression | undefined
    }
  /** In a compound one, such as `a += 1`, the value is an operator whose left side is the target. */
  | { readonly kind: 'assign'; readonly target: Expression; readonly value: Expression; readonly compound: boolean }
  | { readonly kind: 'evaluate' | 'throw'; readonly value: Expression }
  | { readonly kind: 'return'; readonly value: Expression | undefined }
  | { readonly kind: 'emit'; readonly name: Name; readonly args: readonly Expression[] }
  | {
      readonly kind: 'if'
      readonly condition: Expression
      readonly body: Block
      readonly otherwise: Block
      /** Whether `otherwise` is an `else if`. */
      readonly chained: boolean
    }
  | {
      readonly kind: 'loop'
      readonly start: Statement | undefined
      readonly condition: Expression
      readonly step: Statement | undefined
      readonly body: Block
      readonly testsFirst: boolean
    }
  | {
      readonly kind: 'switch'
      readonly value: Expression
      readonly cases: readonly { readonly label: Expression; readonly body: Block }[]
      readonly otherwise: Block
    }
  | { readonly kind: 'break' | 'continue' }
  | { readonly kind: 'asm' }
)

export interface Parameter {
  readonly name: Name
  readonly type: TypeSyntax
}

interface Declared {
  readonly name: Name
  readonly docs: string | undefined
}

export interface MethodSyntax extends Declared {
  readonly kind: 'method'
  readonly role: 'public' | 'private' | 'constructor' | 'property' | 'trigger' | 'task' | 'code'
  readonly parameters: readonly Parameter[]
  readonly returns: TypeSyntax | undefined
  /** Declared with `*`: each `return` gives one more result. */
  readonly multiple: boolean
  readonly body: Block
}

export interface ConstantSyntax extends Declared {
  readonly kind: 'const' | 'event'
  readonly type: TypeSyntax
  readonly value: Expression
}

export type Member =
  | MethodSyntax
  | ConstantSyntax
  | ModuleSyntax
  | (Declared & { readonly kind: 'global' | 'register'; readonly type: TypeSyntax })
  | (Declared & { readonly kind: 'import' })

export interface ModuleSyntax extends Declared {
  readonly kind: 'contract' | 'token' | 'script' | 'description' | 'nft'
  /** An NFT's ROM and RAM. */
  readonly types: readonly TypeSyntax[]
  readonly members: readonly Member[]
}

export type Declaration =
  | ModuleSyntax
  | ConstantSyntax
  | (Declared & { readonly kind: 'struct'; readonly fields: readonly Parameter[] })
  | (Declared & {
      readonly kind: 'enum'
      readonly entries: readonly { readonly name: Name; readonly value: Name | undefined }[]
    })

/** The expressions directly inside one, in the order in which they are written. */
export function partsOf(node: Expression): readonly Expression[] {
  switch (node.kind) {
    case 'unary':
      return [node.operand]
    case 'binary':
      return [node.left, node.right]
    case 'array':
      return node.items
    case 'index':
      return [node.target, node.index]
    case 'member':
      return [node.target]
    case 'call':
      return [node.target, ...node.args]
    default:
      return []
  }
}
