import { toAddress, toAmount } from '@quoin/core/adapter'
import { QuoinError } from '@quoin/serialization'
import { dialect } from './dialect.js'

export function invalidOption(
  option: string,
  problem: string,
): QuoinError<'INVALID_OPTION', { readonly option: string }> {
  return new QuoinError('INVALID_OPTION', `${option}: ${problem}`, { option })
}

/** The canonical address of an option that is an address, a signer or a contract. */
export const addressOption = (option: string, holder: unknown): string => toAddress(holder, dialect, option)

/** An amount, fee or nonce, which a transaction holds in 64 bits. */
export const u64Option = (option: string, value: unknown): bigint => toAmount(value, option, 64)

/** The `tx-sender` of a read: the option, or else the account that deployed the contract. */
export function senderOption(sender: unknown, contract: string): string {
  return sender === undefined ? contract.slice(0, contract.indexOf('.')) : addressOption('sender', sender)
}

/** The block id in the option `at`, without `0x`. A node would take a malformed one to mean its newest block. */
export function blockOption(at: unknown): string {
  if (typeof at === 'string' && /^(?:0x)?[\da-f]{64}$/i.test(at)) return at.slice(-64).toLowerCase()
  throw invalidOption('at', "expected a block's id: 32 bytes in hex")
}
