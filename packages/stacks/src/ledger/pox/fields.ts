import { type ClarityValue, fieldOf } from '@quoin/serialization/clarity/internal'
import { unreachable } from '../../vm/halts.js'

// The native side relies on the shapes of the PoX contracts' values, as the node does.

function malformed(what: string): never {
  return unreachable(`the PoX contract is not the chain's own: expected ${what}`)
}

/** A field of a tuple, which may be inside an `ok` or a `some`. */
export function field(value: ClarityValue | undefined, name: string): ClarityValue {
  if (value?.kind === 'ok' || value?.kind === 'some') return field(value.value, name)
  return (value?.kind === 'tuple' && fieldOf(value, name)) || malformed(`a tuple with ${name}`)
}

export function uintOf(value: ClarityValue | undefined): bigint {
  return value?.kind === 'uint' ? value.value : malformed('a uint')
}

export function principalOf(value: ClarityValue | undefined): string {
  return value?.kind === 'principal' || value?.kind === 'callable' ? value.value : malformed('a principal')
}
