import type { Method } from '@quoin/serialization/ralph/internal'

/** A public method may begin with the hash of its signature, by which interfaces find it. */
export function selectorOf(method: Method | undefined): number | undefined {
  const first = method?.instructions[0]
  return method?.isPublic && first?.op === 'MethodSelector' ? first.selector | 0 : undefined
}

/** Its index, or -1. */
export function methodWithSelector(methods: readonly Method[], selector: number): number {
  return methods.findIndex((method) => selectorOf(method) === (selector | 0))
}
