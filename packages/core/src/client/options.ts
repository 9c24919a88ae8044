import { checkOptionNames } from '../abi/input.js'
import { checkCounts } from '../http/waiting.js'
import type { Dialect, Options } from './provider.js'

export const COMMON_READ = ['signal', 'at']
const COMMON_WRITE = ['signal', 'timeout', 'onSubmit', 'onSigned']
const NONE: Options = {}

/** A user's options for an adapter: no unknown name, and not yet aborted. */
export function checkOptions(
  options: object | undefined,
  use: keyof Dialect['options'],
  dialect: Dialect,
  place: string,
): Options {
  if (options === undefined) return NONE
  const { read, write, deploy } = dialect.options
  const known = use === 'read' ? [...COMMON_READ, ...read] : [...COMMON_WRITE, ...write]
  checkOptionNames(options, use === 'deploy' ? [...known, ...deploy] : known, place)
  // The chain's own values are checked by the adapter that reads them. A devnet reads the copy again for a trace.
  const checked: Options = { ...options }
  if (checked.timeout !== undefined) checkCounts(checked, { timeout: 1 })
  checked.signal?.throwIfAborted()
  return checked
}
