import type { Outline, Span } from '@quoin/core/engine'
import type { Program } from '../language/program.js'
import type { Expression } from '../language/syntax.js'
import type { Code } from './run.js'

/** Wraps compiled code so that it reports to a run's trace, and learns on the way what of a program can run. */
export class Probes {
  /** Set once every function has been compiled through these probes. */
  outline: Outline | undefined
  readonly #program: Program
  readonly #spans = new Map<Expression, Span>()
  readonly #steps = new Set<Span>()
  readonly #arms = new Map<Span, number>()

  constructor(program: Program) {
    this.#program = program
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
    this.#steps.add(span)
    return (run, locals) => (run.trace ? run.trace.step(span, code, run, locals) : code(run, locals))
  }

  arm(form: Expression, index: number, code: Code): Code {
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
}
