import { inspect } from 'node:util'

/** Prints one step of a tour, and its result. */
export function show(step: string, result: unknown): void {
  const text = typeof result === 'string' ? result : inspect(result, { depth: 4, breakLength: 100 })
  console.log(`\n${step}\n${text.replace(/^/gm, '  ')}`)
}
