import { sameValue } from '../abi/equality.js'
import type { AbiError, EventSource } from '../abi/model.js'
import { valueFromJson } from '../abi/values.js'
import type { Subject } from './contract-error.js'
import type { Failure } from './provider.js'

/** The errors of a contract that have this value. */
export function errorsWithValue(source: EventSource | undefined, value: unknown): AbiError[] {
  return (source?.errors ?? []).filter((error) => sameValue(valueFromJson(error.type, error.value), value))
}

/** The ABI for an event or an error from some contract along the way. */
export function sourceOf(subject: Subject, from: { address?: string; codeId?: string }): EventSource | undefined {
  if (from.address === subject.address) return subject.abi
  const { codeId } = from
  return codeId === undefined ? undefined : [subject.abi, ...subject.callees()].find((abi) => abi?.codeId === codeId)
}

/** The name in the source of the value that a contract reverted with. */
export function nameRevert(subject: Subject, failure: Extract<Failure, { kind: 'revert' }>): string | undefined {
  const source = failure.address === undefined ? subject.abi : sourceOf(subject, failure)
  const [only, other] = errorsWithValue(source, failure.error)
  // No name is better than a guess between two.
  return other ? undefined : only?.name
}
