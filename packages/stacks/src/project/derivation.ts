// BIP-39 and BIP-32, as far as the addresses of a Devnet.toml need them. Signers use @scure's packages. Those bring
// their own copies of @noble's, and loading them here would add a quarter to the start-up of every test process.
import { secp256k1 } from '@noble/curves/secp256k1.js'
import { hmac } from '@noble/hashes/hmac.js'
import { pbkdf2 } from '@noble/hashes/pbkdf2.js'
import { sha256, sha512 } from '@noble/hashes/sha2.js'
import { ByteWriter } from '@quoin/serialization'
import { wordlist } from '@scure/bip39/wordlists/english.js'

const WORD_COUNTS = [12, 15, 18, 21, 24]
const HARDENED = 2 ** 31

/** Whether words, with one space between them, are an English mnemonic with a right checksum. */
export function isMnemonic(words: string): boolean {
  const indexes = words.split(' ').map((word) => wordlist.indexOf(word))
  if (!WORD_COUNTS.includes(indexes.length) || indexes.includes(-1)) return false
  // Each word is 11 bits. Of every 33, the first 32 are entropy and the last is from its hash.
  const bits = indexes.map((index) => index.toString(2).padStart(11, '0')).join('')
  const checksumLength = bits.length / 33
  const bitsAt = (start: number): number => Number.parseInt(bits.slice(start, start + 8), 2)
  const [first = 0] = sha256(Uint8Array.from({ length: 4 * checksumLength }, (_, index) => bitsAt(8 * index)))
  return first >> (8 - checksumLength) === bitsAt(32 * checksumLength)
}

/** The compressed public key of a mnemonic at a path such as `m/44'/5757'/0'/0/0`, whose numbers are below 2^31. */
export function publicKeyAt(words: string, path: string): Uint8Array {
  const { Fn } = secp256k1.Point
  const seed = pbkdf2(sha512, words, 'mnemonic', { c: 2048, dkLen: 64 })
  const master = hmac(sha512, new TextEncoder().encode('Bitcoin seed'), seed)
  let [key, chainCode]: [Uint8Array, Uint8Array] = [master.subarray(0, 32), master.subarray(32)]
  for (const step of path.split('/').slice(1)) {
    const index = Number.parseInt(step, 10)
    const data = step.endsWith("'")
      ? new ByteWriter()
          .u8(0)
          .bytes(key)
          .u32(HARDENED + index)
      : new ByteWriter().bytes(secp256k1.getPublicKey(key)).u32(index)
    const child = hmac(sha512, chainCode, data.finish())
    key = Fn.toBytes(Fn.add(Fn.fromBytes(child.subarray(0, 32)), Fn.fromBytes(key)))
    chainCode = child.subarray(32)
  }
  return secp256k1.getPublicKey(key)
}
