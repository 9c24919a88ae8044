import { QuoinError } from '@quoin/serialization'
import type { LockupScript, Value } from '@quoin/serialization/ralph/internal'

export const TRUE: Value = { type: 'Bool', value: true }
export const FALSE: Value = { type: 'Bool', value: false }

export const bool = (value: boolean): Value => (value ? TRUE : FALSE)
export const u256 = (value: bigint): Value => ({ type: 'U256', value })
export const i256 = (value: bigint): Value => ({ type: 'I256', value })
export const byteVec = (value: Uint8Array): Value => ({ type: 'ByteVec', value })
export const address = (value: LockupScript): Value => ({ type: 'Address', value })
export const contractAddress = (contractId: Uint8Array): Value => address({ kind: 'p2c', contractId })

export function ascii(text: string): Uint8Array {
  const bytes = new Uint8Array(text.length)
  for (let at = 0; at < text.length; at++) bytes[at] = text.charCodeAt(at)
  return bytes
}

/** The node reads counts and indexes as 32-bit integers. */
export const asInt = (value: bigint): number | undefined => (value <= 0x7fffffffn ? Number(value) : undefined)

/** Reads bytes that a contract supplied, where a wrong format is the contract's failure and not an exception. */
export function parsed<T>(read: () => T, refuse: (problem: string) => never): T {
  try {
    return read()
  } catch (error) {
    if (error instanceof QuoinError && error.code === 'INVALID_BYTES') refuse(error.message)
    throw error
  }
}
