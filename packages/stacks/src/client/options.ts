import { QuoinError } from '@quoin/serialization'
import { parsePrincipal } from '@quoin/serialization/clarity'

export function invalidOption(
  option: string,
  problem: string,
): QuoinError<'INVALID_OPTION', { readonly option: string }> {
  return new QuoinError('INVALID_OPTION', `${option}: ${problem}`, { option })
}

export const isRecord = (value: unknown): value is Readonly<Record<string, unknown>> =>
  typeof value === 'object' && value !== null

/** The canonical address of an option that is an address, a signer or a contract. */
export function addressOption(option: string, holder: unknown): string {
  const address = isRecord(holder) ? holder.address : holder
  if (typeof address !== 'string') throw invalidOption(option, 'expected an address, a signer or a contract')
  try {
    return parsePrincipal(address)
  } catch (error) {
    throw error instanceof QuoinError ? invalidOption(option, error.message) : error
  }
}

/** An amount, fee or nonce, which a transaction holds in 64 bits. */
export function u64Option(option: string, value: unknown): bigint {
  const whole = typeof value === 'number' && Number.isSafeInteger(value) ? BigInt(value) : value
  if (typeof whole === 'bigint' && BigInt.asUintN(64, whole) === whole) return whole
  throw invalidOption(option, 'expected a bigint or a safe integer, from 0 to 2^64 - 1')
}
