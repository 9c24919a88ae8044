import { type Diagnostic, diagnose, Refusal, refuse, type Span } from '@quoin/core/engine'
import { REGISTERS } from '../client/opcodes.js'

export { refuse }

export function refuseRegisters(span: Span): never {
  const message = `This needs more than the ${REGISTERS} registers of a call`
  return refuse('out-of-registers', message, span, 'Use fewer locals, or split the method')
}

const MAX_DIAGNOSTICS = 200

export class Problems {
  readonly diagnostics: Diagnostic[] = []
  errors = 0

  #add(diagnostic: Diagnostic): void {
    if (diagnostic.severity === 'error') this.errors++
    const firstError = diagnostic.severity === 'error' && this.errors === 1
    if (this.diagnostics.length < MAX_DIAGNOSTICS || firstError) this.diagnostics.push(diagnostic)
  }

  report(severity: Diagnostic['severity'], code: string, message: string, span: Span, hint?: string): void {
    if (severity === 'error' || this.diagnostics.length < MAX_DIAGNOSTICS)
      this.#add(diagnose(severity, code, message, span, hint))
  }

  /** Runs one construct's check, and goes on after a refusal. */
  attempt<T>(check: () => T): T | undefined {
    try {
      return check()
    } catch (thrown) {
      if (!(thrown instanceof Refusal)) throw thrown
      this.#add(thrown.diagnostic)
      return undefined
    }
  }
}
