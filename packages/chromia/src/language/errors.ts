import { type Diagnostic, Refusal, refuse, type Span } from '@quoin/core/engine'

/** Rejects the second of two things with one name. */
export function requireUnique(
  items: Iterable<{ readonly name: string | undefined; readonly span: Span }>,
  what: string,
): void {
  const seen = new Set<string>()
  for (const { name, span } of items) {
    if (name === undefined) continue
    if (seen.has(name)) refuse('duplicate-name', `The ${what} '${name}' is given twice`, span)
    seen.add(name)
  }
}

/** One fault is met from each use of its definition, and by each blockchain that has its module. */
export function withoutRepeats(diagnostics: Iterable<Diagnostic>): Diagnostic[] {
  return [...new Map(Array.from(diagnostics, (diagnostic) => [JSON.stringify(diagnostic), diagnostic])).values()]
}

/** Definitions that need each other to be checked, such as functions without a written type, nest this deep. */
const MAX_PENDING = 100
let pending = 0

/** Works a value out on first use. A rejection is kept too, and a value that needs itself is rejected. */
export function once<T>(what: string, span: Span, compute: () => T): () => T {
  let state: { readonly value: T } | Refusal | 'running' | undefined
  return () => {
    if (state === 'running') refuse('circular-definition', `${what} depends on itself`, span, 'Write its type')
    if (state === undefined) {
      state = 'running'
      try {
        if (++pending > MAX_PENDING)
          refuse('too-deep', `${what} ends a chain of more than ${MAX_PENDING} definitions`, span, 'Write its type')
        state = { value: compute() }
      } catch (error) {
        state = error instanceof Refusal ? error : undefined
        throw error
      } finally {
        pending--
      }
    }
    if (state instanceof Refusal) throw state
    return state.value
  }
}
