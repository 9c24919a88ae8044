import { Halt } from '@quoin/core/engine'

// The chain's gas does not grow with the size of a value, and its own bounds are not published. These keep a contract
// from exhausting the process, and are far above what one needs.
export const MAX_NUMBER_BITS = 2000
/** Of a string or bytes, and of a struct with all that it holds. */
export const MAX_VALUE_SIZE = 1 << 20
export const MAX_STACK = 65_536
export const MAX_FRAMES = 256
/** The sum of the sizes of the values that one execution copies, converts or compares. */
export const MAX_WORK = 1 << 26
export const MAX_GAS = 20_000_000

export function halt(reason: string, message: string): never {
  throw new Halt(reason, message)
}

export function pastLimit(what: string, limit: number): never {
  return halt('DevnetLimit', `${what} is past the devnet's limit of ${limit}`)
}
