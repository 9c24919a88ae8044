import { closestName, type Diagnostic, diagnose, type Span } from '@quoin/core/engine'

/** Unwinds the compiler at the first error. It never leaves `compile`. */
export class Refusal {
  readonly diagnostic: Diagnostic

  constructor(diagnostic: Diagnostic) {
    this.diagnostic = diagnostic
  }
}

export function refuse(code: string, message: string, span: Span, hint?: string): never {
  throw new Refusal(diagnose('error', code, message, span, hint))
}

export function didYouMean(name: string, candidates: Iterable<string>): string | undefined {
  const closest = closestName(name, candidates)
  return closest && `Did you mean ${closest}?`
}

/** From the start of one span to the end of another. */
export function spanning(first: Span, last: Span): Span {
  return { source: first.source, start: first.start, end: last.end }
}
