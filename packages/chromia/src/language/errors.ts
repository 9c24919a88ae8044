import { type Diagnostic, diagnose, type Span } from '@quoin/core/engine'

/** Abandons the definition that is being read or checked. It never leaves the compiler. */
export class Rejection {
  readonly diagnostic: Diagnostic

  constructor(diagnostic: Diagnostic) {
    this.diagnostic = diagnostic
  }
}

export function reject(code: string, message: string, span: Span, hint?: string): never {
  throw new Rejection(diagnose('error', code, message, span, hint))
}

/** Rejects the second of two things with one name. */
export function requireUnique(
  items: Iterable<{ readonly name: string | undefined; readonly span: Span }>,
  what: string,
): void {
  const seen = new Set<string>()
  for (const { name, span } of items) {
    if (name === undefined) continue
    if (seen.has(name)) reject('duplicate-name', `The ${what} '${name}' is given twice`, span)
    seen.add(name)
  }
}

/** Definitions that need each other to be checked, such as functions without a written type, nest this deep. */
const MAX_PENDING = 100
let pending = 0

/** Works a value out on first use. A rejection is kept too, and a value that needs itself is rejected. */
export function once<T>(what: string, span: Span, compute: () => T): () => T {
  let state: { readonly value: T } | Rejection | 'running' | undefined
  return () => {
    if (state === 'running') reject('circular-definition', `${what} depends on itself`, span, 'Write its type')
    if (state === undefined) {
      state = 'running'
      try {
        if (++pending > MAX_PENDING)
          reject('too-deep', `${what} ends a chain of more than ${MAX_PENDING} definitions`, span, 'Write its type')
        state = { value: compute() }
      } catch (error) {
        state = error instanceof Rejection ? error : undefined
        throw error
      } finally {
        pending--
      }
    }
    if (state instanceof Rejection) throw state
    return state.value
  }
}
