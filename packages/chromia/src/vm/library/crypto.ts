import { secp256k1 } from '@noble/curves/secp256k1.js'
import { sha256 } from '@noble/hashes/sha2.js'
import { keccak_256 } from '@noble/hashes/sha3.js'
import { concatBytes, toHex } from '@quoin/serialization'
import { fail } from '../values.js'
import type { Library } from './entry.js'

type Point = InstanceType<typeof secp256k1.Point>

const numberOf = (bytes: Uint8Array): bigint => BigInt(`0x0${toHex(bytes)}`)

function sized(bytes: Uint8Array, what: string): Uint8Array {
  return bytes.length === 32 ? bytes : fail(`Wrong size of ${what}: ${bytes.length} instead of 32`)
}

/** The curve's library throws for what is not on the curve or out of range. */
function onCurve<Result>(problem: string, work: () => Result): Result {
  try {
    return work()
  } catch {
    return fail(problem)
  }
}

/** A key above the curve's order wraps around. */
function secretOf(key: Uint8Array): bigint {
  return secp256k1.Point.Fn.create(numberOf(sized(key, 'private key'))) || fail('Bad private key')
}

const publicPoint = (key: Uint8Array): Point => secp256k1.Point.BASE.multiply(secretOf(key))

/** Ethereum's keys come without the first byte. */
function pointOf(key: Uint8Array): Point {
  const encoded = key.length === 64 ? concatBytes([Uint8Array.of(4), key]) : key
  return onCurve(`Bad public key (size: ${key.length})`, () => secp256k1.Point.fromBytes(encoded))
}

const addressOf = (point: Point): Uint8Array => keccak_256(point.toBytes(false).subarray(1)).slice(12)

/** The recovery id, r and s. */
function sign(hash: Uint8Array, key: Uint8Array): Uint8Array {
  return secp256k1.sign(sized(hash, 'data hash'), secp256k1.Point.Fn.toBytes(secretOf(key)), {
    prehash: false,
    format: 'recovered',
  })
}

function verify(hash: Uint8Array, key: Uint8Array, signature: Uint8Array): boolean {
  sized(hash, 'data hash')
  if (key.length === 64) fail('Bad public key (size: 64)')
  const publicKey = pointOf(key).toBytes()
  return signature.length === 64 && secp256k1.verify(signature, hash, publicKey, { prehash: false, lowS: false })
}

function recover(r: Uint8Array, s: Uint8Array, id: bigint, hash: Uint8Array): Uint8Array {
  return onCurve('No public key has this signature', () =>
    new secp256k1.Signature(numberOf(r), numberOf(s), Number(id)).recoverPublicKey(hash).toBytes(false).slice(1),
  )
}

const hashSha256 = (input: Uint8Array): Uint8Array => sha256(input)
const hashKeccak = (input: Uint8Array): Uint8Array => keccak_256(input)

export const cryptoLibrary: Library = {
  'sha256(input: byte_array): byte_array': hashSha256,
  'keccak256(input: byte_array): byte_array': hashKeccak,
  'verify_signature(data_hash: byte_array, pubkey: byte_array, signature: byte_array): boolean': verify,
  'eth_ecrecover(r: byte_array, s: byte_array, rec_id: integer, data_hash: byte_array): byte_array': recover,
  'byte_array#sha256(): byte_array': hashSha256,

  'crypto.sha256(input: byte_array): byte_array': hashSha256,
  'crypto.keccak256(input: byte_array): byte_array': hashKeccak,
  'crypto.verify_signature(data_hash: byte_array, pubkey: byte_array, signature: byte_array): boolean': verify,
  'crypto.eth_ecrecover(r: byte_array, s: byte_array, rec_id: integer, data_hash: byte_array): byte_array': recover,
  'crypto.get_signature(data_hash: byte_array, privkey: byte_array): byte_array': (hash: Uint8Array, key: Uint8Array) =>
    sign(hash, key).slice(1),
  'crypto.eth_sign(data_hash: byte_array, privkey: byte_array): (byte_array, byte_array, integer)': (
    hash: Uint8Array,
    key: Uint8Array,
  ) => {
    const signature = sign(hash, key)
    return [signature.slice(1, 33), signature.slice(33), numberOf(signature.subarray(0, 1))]
  },
  'crypto.eth_privkey_to_address(privkey: byte_array): byte_array': (key: Uint8Array) => addressOf(publicPoint(key)),
  'crypto.eth_pubkey_to_address(pubkey: byte_array): byte_array': (key: Uint8Array) => addressOf(pointOf(key)),
  'crypto.privkey_to_pubkey(privkey: byte_array, compressed?: boolean): byte_array': (
    key: Uint8Array,
    compressed = false,
  ) => publicPoint(key).toBytes(compressed),
  'crypto.pubkey_encode(pubkey: byte_array, compressed?: boolean): byte_array': (key: Uint8Array, compressed = false) =>
    pointOf(key).toBytes(compressed),
  'crypto.pubkey_to_xy(pubkey: byte_array): (big_integer, big_integer)': (key: Uint8Array) => {
    const { x, y } = pointOf(key).toAffine()
    return [x, y]
  },
  'crypto.xy_to_pubkey(x: big_integer, y: big_integer, compressed?: boolean): byte_array': (
    x: bigint,
    y: bigint,
    compressed = false,
  ) => onCurve('Bad EC point coordinates', () => secp256k1.Point.fromAffine({ x, y }).toBytes(compressed)),
}
