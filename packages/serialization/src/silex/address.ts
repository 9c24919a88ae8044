import { QuoinError, quote, unsupported } from '../errors.js'
import { fromBech32, toBech32 } from './bech32.js'

/** An account's address. */
export interface XelisAddress {
  readonly mainnet: boolean
  /** A compressed Ristretto point. */
  readonly publicKey: Uint8Array
}

/** Room for an integrated address, which is then refused by name. */
const LONGEST_ADDRESS = 2048

// An address is Bech32 with a colon for its separator, which takes no part in the checksum.

/** `xel:…` on mainnet, `xet:…` elsewhere. */
export function formatAddress({ mainnet, publicKey }: XelisAddress): string {
  const prefix = mainnet ? 'xel' : 'xet'
  return `${prefix}:${toBech32(prefix, Uint8Array.of(...publicKey, 0))}`
}

/** Throws `INVALID_ADDRESS`, or `UNSUPPORTED` for an integrated address, which no contract takes. */
export function parseAddress(text: string): XelisAddress {
  const invalid = (why: string): QuoinError => new QuoinError('INVALID_ADDRESS', `${quote(text)} ${why}`, {})
  if (!/^xe[lt]:/.test(text)) throw invalid('is not an address: it must start with xel: or xet:')
  const bytes = text.length <= LONGEST_ADDRESS && fromBech32(text.slice(0, 3), text.slice(4))
  if (!bytes) throw invalid('has a wrong character or checksum')
  if (bytes[32] === 1) throw unsupported('An integrated address', 'give the plain address')
  if (bytes.length !== 33 || bytes[32] !== 0) throw invalid('does not hold a public key')
  return { mainnet: text.startsWith('xel'), publicKey: bytes.slice(0, 32) }
}

/** The bytes of the opaque value `Address`. */
export function addressToBytes({ mainnet, publicKey }: XelisAddress): Uint8Array {
  const bytes = new Uint8Array(34)
  bytes[0] = Number(mainnet)
  bytes.set(publicKey, 1)
  return bytes
}

/** The reverse of `addressToBytes`. */
export function addressFromBytes(bytes: Uint8Array): XelisAddress {
  return { mainnet: bytes[0] === 1, publicKey: bytes.slice(1, 33) }
}
