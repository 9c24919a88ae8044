import { isDeepStrictEqual } from 'node:util'
import type { Answer } from './reference.js'

/** `line:column` of an error in the node's layout. An internal error of the node has none. */
export function placeOf(error: string): string | undefined {
  return /^-- error \((\d+:\d+)\)/.exec(error)?.[1]
}

/**
 * An answer without what may differ: the wording of errors, and the order of warnings, which on the node is in part
 * that of a hash table. Of a failed test, its name is kept.
 */
export function essence(answer: Answer): unknown {
  if (!answer.ok) return 'rejected'
  const { contracts, scripts, warnings = [], testError, ...globals } = answer.result
  const sorted = <Unit extends { readonly warnings: readonly string[] }>(unit: Unit) => ({
    ...unit,
    warnings: unit.warnings.toSorted(),
  })
  return {
    ...globals,
    contracts: contracts.map(sorted),
    scripts: scripts.map(sorted),
    warnings: warnings.toSorted(),
    testsPass: testError === undefined,
    failedTest:
      /(?:Test failed:|^Invalid group setting \S+ in test) (.*?)(?:, detail|$)/.exec(testError ?? '')?.[1] ?? null,
  }
}

/** The path of the first place where two JSON values differ, and what each has there. */
export function firstDifference(expected: unknown, actual: unknown, path = ''): string | undefined {
  if (isDeepStrictEqual(expected, actual)) return undefined
  if (typeof expected === 'object' && typeof actual === 'object' && expected && actual && !path.endsWith('warnings')) {
    const [left, right] = [new Map(Object.entries(expected)), new Map(Object.entries(actual))]
    for (const key of new Set([...left.keys(), ...right.keys()])) {
      const found = firstDifference(left.get(key), right.get(key), `${path}.${key}`)
      if (found) return found
    }
  }
  const show = (value: unknown, other: unknown): string => {
    const own = Array.isArray(value) && Array.isArray(other) ? value.filter((item) => !other.includes(item)) : value
    return String(JSON.stringify(own)).slice(0, 300)
  }
  return `${path}: the node has ${show(expected, actual)}, Quoin ${show(actual, expected)}`
}
