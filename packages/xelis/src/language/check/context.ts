import { type Diagnostic, diagnose, type Source, type Span } from '@quoin/core/engine'
import { nativesNamed, type Signature } from '../library.js'
import { conversionHint } from '../outdated.js'
import { refuse } from '../refusal.js'
import { Cursor } from '../syntax/cursor.js'
import type { Token } from '../syntax/lexer.js'
import { checkWeight, type TypeNames } from '../syntax/type-syntax.js'
import type { Call, Constant, Expression, FunctionDeclaration, Variable } from '../tree.js'
import { showType, type Type } from '../types/model.js'
import { accepts } from '../types/relations.js'

/** Registers are numbered in 16 bits. */
const MAX_VARIABLES = 0xffff
const MAX_WARNINGS = 200

/** What is known at a place in a file. Silex is read in one pass, so that is only what stands above it. */
export class Context {
  readonly cursor: Cursor
  readonly types: Map<string, Type>
  readonly constants = new Map<string, Constant & { readonly name: string }>()
  readonly signatures = new Map<string, Signature[]>()
  /** A function takes its place before the closures in it. */
  readonly functions: FunctionDeclaration[] = []
  readonly nativeCalls: Call[] = []
  /** The errors that reading has gone on after. */
  readonly errors: Diagnostic[] = []
  readonly warnings: Diagnostic[] = []
  /** Open expressions, and whether `break` has a loop to leave. */
  depth = 0
  inLoop = false
  returns: Type | undefined = undefined
  readonly #declared: Variable[] = []
  readonly #byName = new Map<string, Variable[]>()

  constructor(source: Source, types: TypeNames) {
    this.cursor = new Cursor(source)
    this.types = new Map(types)
  }

  variable(name: string): Variable | undefined {
    return this.#byName.get(name)?.at(-1)
  }

  visibleNames(): string[] {
    return [...this.#declared.map(({ name }) => name), ...this.constants.keys()]
  }

  declare(word: Pick<Token, 'text'> & Span, type: Type, initial?: Expression): Variable {
    const { text: name } = word
    if (this.#declared.length >= MAX_VARIABLES) refuse('too-large', `More than ${MAX_VARIABLES} variables`, word)
    const variable = { name, type: checkWeight(type, word), slot: this.#declared.length, initial }
    this.#declared.push(variable)
    const shadowed = this.#byName.get(name) ?? []
    shadowed.push(variable)
    this.#byName.set(name, shadowed)
    return variable
  }

  /** Forgets the variables that `read` declares. */
  scoped<Result>(read: () => Result): Result {
    const count = this.#declared.length
    const result = read()
    for (const { name } of this.#declared.splice(count)) this.#byName.get(name)?.pop()
    return result
  }

  /** Leaves whatever was being read, and goes on at a token outside every function. */
  resumeAt(token: Token): void {
    this.cursor.resumeAt(token)
    this.depth = 0
    this.inLoop = false
    this.returns = undefined
    this.#declared.length = 0
    this.#byName.clear()
  }

  /** The contract's own functions of a name, then the built-in ones. */
  named(name: string): readonly Signature[] {
    return [...(this.signatures.get(name) ?? []), ...nativesNamed(name)]
  }

  warn(code: string, message: string, span: Span, hint?: string): void {
    if (this.warnings.length < MAX_WARNINGS) this.warnings.push(diagnose('warning', code, message, span, hint))
  }
}

/** The type of an expression that must give a value. */
export function typeOf(expression: Expression): Type {
  const { type, span } = expression
  if (type) return type
  if (expression.kind === 'group') return typeOf(expression.inner)
  if (expression.kind === 'array') {
    refuse('unknown-item-type', 'The type of an empty array cannot be told here', span, 'Declare it with let first')
  }
  if (expression.kind === 'binary') {
    const operands = [expression.left, expression.right].map((side) => showType(typeOf(side))).join(' and ')
    refuse('type-mismatch', `This operator needs two integers of one type, not ${operands}`, span)
  }
  return refuse('no-value', 'This gives no value', span)
}

export function mismatch(wanted: Type | string, expression: Expression): never {
  const expected = typeof wanted === 'string' ? wanted : showType(wanted)
  const found = showType(typeOf(expression))
  return refuse(
    'type-mismatch',
    `Expected ${expected}, found ${found}`,
    expression.span,
    conversionHint(expected, found),
  )
}

export function expectType(wanted: Type, expression: Expression): Expression {
  return accepts(wanted, typeOf(expression)) ? expression : mismatch(wanted, expression)
}
