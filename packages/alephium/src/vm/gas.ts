import type { Value } from '@quoin/serialization/ralph/internal'

/** The fixed prices. The first five are the tiers of plain instructions. */
export const GAS = {
  base: 2,
  veryLow: 3,
  low: 5,
  mid: 8,
  high: 10,
  balance: 30,
  call: 200,
  contractLoad: 800,
  signature: 2000,
  recover: 2500,
  input: 2000,
  output: 4500,
  stateUpdate: 5000,
  copyCreate: 24_000,
  create: 32_000,
} as const

/** Sizes are mostly paid for in words of eight bytes. */
export const words = (byteLength: number): number => (byteLength + 7) >> 3

export const hashGas = (byteLength: number): number => 30 + 6 * words(byteLength)

/** What bytecode costs before it runs or is stored. */
export const codeGas = (byteLength: number): number => GAS.call + byteLength

function estimatedSize({ type, value }: Value): number {
  if (type === 'Bool') return 1
  if (type === 'ByteVec') return value.length
  return type === 'Address' && value.kind === 'p2mpkh' ? 32 * value.hashes.length : 32
}

/** The size that fields are priced and limited by, which is not their encoded size. */
export function fieldsSize(fields: readonly Value[]): number {
  let size = 0
  for (const field of fields) size += estimatedSize(field)
  return size
}
