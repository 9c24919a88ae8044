import { isDeepStrictEqual } from 'node:util'

/** Whether Quoin's interface is the peer's. clarinet-sdk keeps none for a source without definitions, so there it must be empty. */
export function sameInterface(actual: unknown, expected: unknown): boolean {
  if (expected !== undefined || !actual) return isDeepStrictEqual(actual, expected)
  return Object.values(actual).every((members) => !Array.isArray(members) || members.length === 0)
}
