import { quote } from '../errors.js'
import { checksum } from './checksum.js'
import { ClarityError } from './errors.js'
import { contractName } from './names.js'

/** What a c32 address spells. */
export interface AddressParts {
  /** 0 to 31. Mainnet has 22 (`SP`) and 20 (`SM`), test networks 26 (`ST`) and 21 (`SN`). */
  readonly version: number
  /** 20 bytes. */
  readonly hash: Uint8Array
}

const ALPHABET = '0123456789ABCDEFGHJKMNPQRSTVWXYZ'
const HASH_LENGTH = 20
const CHECKSUM_LENGTH = 4
const ZERO = 0x30

/** The c32check address of a version and a 20-byte hash. */
export function encodeAddress(version: number, hash: Uint8Array): string {
  if (version !== (version & 31) || hash.length !== HASH_LENGTH) {
    const found = `version ${version} and ${hash.length} bytes`
    throw new ClarityError(
      'INVALID_ADDRESS',
      `an address has a version below 32 and ${HASH_LENGTH} bytes, not ${found}`,
    )
  }
  const check = checksum(version, hash)
  const codes: number[] = []
  // The hash and its checksum are one number, spelt here from its last digit.
  for (let index = HASH_LENGTH + CHECKSUM_LENGTH - 1, carry = 0, bits = 0; index >= 0; index--) {
    carry |= (index < HASH_LENGTH ? (hash[index] ?? 0) : (check >>> (8 * (23 - index))) & 0xff) << bits
    for (bits += 8; bits >= 5 || (index === 0 && bits > 0); bits -= 5, carry >>= 5)
      codes.push(ALPHABET.charCodeAt(carry & 31))
  }
  // The number has no leading zeros, and then each leading zero byte is spelt as one.
  while (codes.at(-1) === ZERO) codes.pop()
  for (let index = 0; hash[index] === 0; index++) codes.push(ZERO)
  codes.push(ALPHABET.charCodeAt(version), 'S'.charCodeAt(0))
  return String.fromCharCode(...codes.reverse())
}

let digitOf: Uint8Array | undefined

/** The parts of a principal that is known to be canonical. Nothing is checked, and a contract's name is ignored. */
export function addressParts(principal: string): AddressParts {
  digitOf ??= Uint8Array.from({ length: 128 }, (_, code) => ALPHABET.indexOf(String.fromCharCode(code)))
  const dot = principal.indexOf('.')
  const hash = new Uint8Array(HASH_LENGTH)
  let at = HASH_LENGTH + CHECKSUM_LENGTH - 1
  let carry = 0
  let bits = 0
  for (let index = (dot < 0 ? principal.length : dot) - 1; at >= 0; index--) {
    if (index > 1) carry |= (digitOf[principal.charCodeAt(index)] ?? 0) << bits
    bits += 5
    if (bits < 8) continue
    if (at < HASH_LENGTH) hash[at] = carry
    at--
    carry >>= 8
    bits -= 8
  }
  return { version: digitOf[principal.charCodeAt(1)] ?? 0, hash }
}

function canonicalAddress(text: string): string {
  const refuse = (why: string) => new ClarityError('INVALID_ADDRESS', `${quote(text)} is not a Stacks address: ${why}`)
  if (!/^S[0-9A-TV-Z]{21,40}$/i.test(text)) throw refuse('it is an S and up to 40 letters and digits, without U')
  // c32 is Crockford's alphabet, which reads either case, O as 0, and I and L as 1.
  const normal = text.toUpperCase().replaceAll('O', '0').replace(/[IL]/g, '1')
  const { version, hash } = addressParts(normal)
  const address = encodeAddress(version, hash)
  if (address !== normal) throw refuse('its checksum does not match')
  return address
}

/** Checks `ADDRESS` or `ADDRESS.contract` and returns its canonical spelling. Throws `INVALID_ADDRESS` or `INVALID_NAME`. */
export function canonicalPrincipal(text: string): string {
  const dot = text.indexOf('.')
  return dot < 0
    ? canonicalAddress(text)
    : `${canonicalAddress(text.slice(0, dot))}.${contractName(text.slice(dot + 1))}`
}

/** Checks an address, which has no contract name, and takes it apart. */
export function decodeAddress(text: string): AddressParts {
  return addressParts(canonicalAddress(text))
}
