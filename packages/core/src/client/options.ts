import { checkOptionNames } from '../abi/input.js'
import { checkCounts } from '../http/waiting.js'
import type { Dialect, FullDialect, Options } from './provider.js'

export const COMMON_READ = ['signal', 'at']
const COMMON_WRITE = ['signal', 'timeout', 'onSubmit', 'onSigned']
const NONE: Options = {}

/** A user's options for an adapter: no unknown name, and not yet aborted. */
export function checkOptions(options: object, known: readonly string[], place: string): Options {
  checkOptionNames(options, known, place)
  // The chain's own values are checked by the adapter that reads them. A devnet reads the copy again for a trace.
  const copy: Options = { ...options }
  copy.signal?.throwIfAborted()
  return copy
}

export function checkReadOptions(options: object | undefined, dialect: Dialect, place: string): Options {
  return options === undefined ? NONE : checkOptions(options, [...COMMON_READ, ...dialect.options.read], place)
}

export function checkWriteOptions(
  options: object | undefined,
  use: 'write' | 'deploy',
  dialect: FullDialect,
  place: string,
): Options {
  if (options === undefined) return NONE
  const { write, deploy } = dialect.options
  const known = [...COMMON_WRITE, ...write]
  const copy = checkOptions(options, use === 'deploy' ? [...known, ...deploy] : known, place)
  if (copy.timeout !== undefined) checkCounts(copy, { timeout: 1 })
  return copy
}
