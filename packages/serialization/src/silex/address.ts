import { bech32 } from '@scure/base'
import { QuoinError, quote, unsupported } from '../errors.js'

/** An account's address. */
export interface XelisAddress {
  readonly mainnet: boolean
  /** A compressed Ristretto point. */
  readonly publicKey: Uint8Array
}

// An address is Bech32 with a colon for its separator, which takes no part in the checksum.

/** `xel:…` on mainnet, `xet:…` elsewhere. */
export function formatAddress({ mainnet, publicKey }: XelisAddress): string {
  return bech32.encode(mainnet ? 'xel' : 'xet', bech32.toWords(Uint8Array.of(...publicKey, 0))).replace('1', ':')
}

/** Throws `INVALID_ADDRESS`, or `UNSUPPORTED` for an integrated address, which no contract takes. */
export function parseAddress(text: string): XelisAddress {
  const invalid = (why: string): QuoinError => new QuoinError('INVALID_ADDRESS', `${quote(text)} ${why}`, {})
  if (!/^xe[lt]:/.test(text)) throw invalid('is not an address: it must start with xel: or xet:')
  const decoded = bech32.decodeUnsafe(text.replace(':', '1'), 2048)
  const bytes = decoded && bech32.fromWordsUnsafe(decoded.words)
  if (!bytes || decoded.prefix.length !== 3) throw invalid('has a wrong character or checksum')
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
