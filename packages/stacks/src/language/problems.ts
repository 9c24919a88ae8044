import type { Located } from './syntax.js'

/** The stable codes of diagnostics about Clarity source. */
export type ProblemCode =
  | 'invalid-character'
  | 'invalid-literal'
  | 'invalid-name'
  | 'syntax'
  | 'nesting-too-deep'
  | 'circular-definition'
  | 'malformed-form'
  | 'argument-count'
  | 'invalid-type'
  | 'type-mismatch'
  | 'undetermined-type'
  | 'type-too-large'
  | 'supertype-too-large'
  | 'unchecked-response'
  | 'unknown-name'
  | 'unknown-function'
  | 'unknown-field'
  | 'unknown-contract'
  | 'unknown-trait'
  | 'unavailable'
  | 'name-in-use'
  | 'write-in-read-only'
  | 'trait-mismatch'
  | 'invalid-allowance'
  | 'limit-exceeded'

/** Something wrong at a place in the source. It is thrown to abandon a form, so it is no `Error`: it needs no stack. */
export class Problem {
  readonly code: ProblemCode
  readonly at: Located
  readonly message: string
  readonly hint: string | undefined
  /** A node does not mine a deploy with this problem at all, where it would mine others as failed. */
  unminable = false

  constructor(code: ProblemCode, at: Located, message: string, hint?: string) {
    this.code = code
    this.at = at
    this.message = message
    this.hint = hint
  }

  /** Marks the problem as one that keeps a deploy out of blocks. */
  unminableIf(condition: boolean): this {
    this.unminable = condition
    return this
  }
}

/** Thrown at a use of something whose own problem has been reported, so that one mistake gives one message. */
export const ALREADY_REPORTED: unique symbol = Symbol('already reported')

/** Abandons the current form. */
export function fail(code: ProblemCode, at: Located, message: string, hint?: string): never {
  throw new Problem(code, at, message, hint)
}

const MAX_PROBLEMS = 100

/** The problems of one contract, in the order found. The first is the one that the chain stops at. */
export class Problems {
  readonly found: Problem[] = []

  /** Keeps a problem, unless an earlier pass found the same one. */
  add(problem: Problem): void {
    if (this.isFull) return
    if (this.found.some(({ at, code }) => at.start === problem.at.start && code === problem.code)) return
    this.found.push(problem)
  }

  /** Keeps what `fail` threw, and lets anything else go on. */
  recover(thrown: unknown): void {
    if (thrown instanceof Problem) this.add(thrown)
    else if (thrown !== ALREADY_REPORTED) throw thrown
  }

  get isEmpty(): boolean {
    return this.found.length === 0
  }

  get isFull(): boolean {
    return this.found.length >= MAX_PROBLEMS
  }
}

/** `1 argument`, `2 arguments` */
export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`
}
