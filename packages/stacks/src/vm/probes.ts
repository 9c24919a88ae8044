import type { Outline, Span } from '@quoin/core/engine'
import type { Program } from '../language/program.js'
import { type Expression, headOf } from '../language/syntax.js'
import type { Code } from './run.js'

/** Wraps compiled code so that it reports to a run's trace, and learns on the way what of a program can run. */
export class Probes {
  readonly #program: Program
  readonly #initializers: readonly Expression[]
  readonly #spans = new Map<Expression, Span>()
  readonly #steps = new Set<Span>()
  readonly #arms = new Map<Span, number>()

  constructor(program: Program) {
    this.#program = program
    const definitions = [program.constants, program.variables, program.fungibleTokens]
    this.#initializers = definitions.flatMap((table) => [...table.values()].map(({ form }) => form))
  }

  /** One object for each expression, so that listeners can count by identity. */
  spanOf(expression: Expression): Span {
    const { start, end } = expression
    const span = this.#spans.get(expression) ?? { source: this.#program.source, start, end }
    this.#spans.set(expression, span)
    return span
  }

  expression(expression: Expression, code: Code): Code {
    const span = this.spanOf(expression)
    const noted = this.#notingErrors(headOf(expression), code)
    const watched: Code = (run, locals) => (run.trace ? run.trace.watch(span, noted, run, locals) : code(run, locals))
    return this.step(expression, watched)
  }

  /** The built-ins that make errors of their own all end in `?`. `contract-call?` only passes one on. */
  #notingErrors(head: string | undefined, code: Code): Code {
    if (!head?.endsWith('?') || head === 'contract-call?' || this.#program.functions.has(head)) return code
    return (run, locals) => {
      const result = code(run, locals)
      run.trace?.builtIn(head, result)
      return result
    }
  }

  /** Reports `place` before `code` runs. It may be a mere name, such as that of the function being entered. */
  step(place: Expression, code: Code): Code {
    if (!this.#counts(place)) return code
    const span = this.spanOf(place)
    this.#steps.add(span)
    return (run, locals) => {
      run.trace?.step(span)
      return code(run, locals)
    }
  }

  arm(form: Expression, index: number, code: Code): Code {
    if (!this.#counts(form)) return code
    const span = this.spanOf(form)
    this.#arms.set(span, Math.max(index + 1, this.#arms.get(span) ?? 0))
    return (run, locals) => {
      run.trace?.branch(span, index)
      return code(run, locals)
    }
  }

  /** What has been compiled so far, in the order of the source. */
  summarize(): Outline {
    const byStart = (left: Span, right: Span) => left.start - right.start
    const functions = [...this.#program.functions.values()].map(({ name, form }) => ({ name, span: this.spanOf(form) }))
    const branches = [...this.#arms].map(([span, arms]) => ({ span, arms }))
    return {
      functions: functions.sort((left, right) => byStart(left.span, right.span)),
      steps: [...this.#steps].sort(byStart),
      branches: branches.sort((left, right) => byStart(left.span, right.span)),
    }
  }

  /** As in Clarinet's coverage, neither the initial value of a definition nor the brace of a tuple is a step. */
  #counts({ start, end }: Expression): boolean {
    const initializes = this.#initializers.some((form) => form.start <= start && end <= form.end)
    return !initializes && this.#program.source.text[start] !== '{'
  }
}
