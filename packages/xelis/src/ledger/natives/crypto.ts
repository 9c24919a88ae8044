import { ristretto255, ristretto255_hasher } from '@noble/curves/ed25519.js'
import { blake3 } from '@noble/hashes/blake3.js'
import { sha3_256, sha3_512 } from '@noble/hashes/sha3.js'
import { concatBytes, fromHex, QuoinError, toHex, unsupported } from '@quoin/serialization'
import type { OpaqueName } from '@quoin/serialization/silex/internal'
import { OPAQUE_CONSTANTS } from '../../release/natives.js'
import { refused } from '../../vm/faults.js'
import { methodsOf, type Natives } from '../../vm/native.js'
import { byteList, decodeHex } from '../../vm/natives/bytes.js'
import { bigEndian, fromBigEndian } from '../../vm/natives/integers.js'
import {
  asBytes,
  asCells,
  asInt,
  asOpaque,
  asText,
  bool,
  bytes,
  int,
  type Slot,
  text,
  type Value,
} from '../../vm/values.js'
import { addressValue, asAddress } from '../execution.js'

const invalid = () => refused('Invalid parameter')

function opaque(name: OpaqueName, value: Uint8Array, length = 32): Value {
  if (value.length !== length) throw invalid()
  return { kind: 'opaque', value: value.slice(), name }
}

const hashOf = (slot: Slot): Uint8Array => asOpaque('Hash', slot)
const littleEndian = (data: Uint8Array): bigint => fromBigEndian(data.toReversed())

function pointOf(data: Uint8Array): InstanceType<typeof ristretto255.Point> {
  try {
    return ristretto255.Point.fromBytes(data)
  } catch {
    throw refused('Failed to decompress point')
  }
}

/** A Schnorr signature (s, e) over the generator H, whose challenge is SHA3-512 of the key, the message and the nonce. */
function verify(signature: Uint8Array, message: Uint8Array, key: Uint8Array): boolean {
  const [s, e] = [littleEndian(signature.subarray(0, 32)), littleEndian(signature.subarray(32))]
  const [point, { ORDER }] = [pointOf(key), ristretto255.Point.Fn]
  if (point.is0() || s >= ORDER || e >= ORDER) return false
  const generator = pointOf(fromHex(OPAQUE_CONSTANTS['RistrettoPoint::H'] ?? ''))
  const nonce = generator.multiplyUnsafe(s).subtract(point.multiplyUnsafe(e))
  return littleEndian(sha3_512(concatBytes([key, message, nonce.toBytes()]))) % ORDER === e
}

/** A public key that nobody holds the secret of. */
export function publicKeyFor(name: string): Uint8Array {
  return ristretto255_hasher.hashToCurve(new TextEncoder().encode(name), { DST: 'quoin' }).toBytes()
}

export const CRYPTO: Natives = {
  'Hash::zero': () => opaque('Hash', new Uint8Array(32)),
  'Hash::max': () => opaque('Hash', new Uint8Array(32).fill(0xff)),
  'Hash::from_bytes': (_, data) => opaque('Hash', asBytes(data)),
  'Hash::from_array': (_, array) =>
    opaque(
      'Hash',
      Uint8Array.from(asCells(array), (cell) => Number(asInt('u8', cell.value))),
    ),
  'Hash::from_u256': (_, number) => opaque('Hash', bigEndian('u256', asInt('u256', number))),
  'Hash::from_hex'(_, hex) {
    if (asText(hex).length !== 64) throw invalid()
    return opaque('Hash', decodeHex(asText(hex)))
  },
  'Hash::blake3'(vm, data) {
    vm.charge(asBytes(data).length)
    return opaque('Hash', blake3(asBytes(data)))
  },
  'Hash::sha3'(vm, data) {
    vm.charge(asBytes(data).length * 4)
    return opaque('Hash', sha3_256(asBytes(data)))
  },
  ...methodsOf('Hash', {
    to_bytes: (_, hash) => bytes(hashOf(hash).slice()),
    to_array: (_, hash) => byteList(hashOf(hash)),
    to_u256: (_, hash) => int('u256', fromBigEndian(hashOf(hash))),
    to_hex: (_, hash) => text(toHex(hashOf(hash))),
  }),
  xor_hashes: (_, left, right) =>
    opaque(
      'Hash',
      hashOf(left).map((byte, index) => byte ^ (hashOf(right)[index] ?? 0)),
    ),

  'Address::from_string'(_, address) {
    try {
      return addressValue(asText(address))
    } catch (error) {
      throw error instanceof QuoinError ? invalid() : error
    }
  },
  // The chain reads one address and ignores what follows it.
  'Address::from_bytes'(_, slot) {
    const data = asBytes(slot)
    if (data[33] === 1) throw unsupported('An integrated address in a contract')
    if (data[33] !== 0 || (data[0] ?? 0) > 1) throw invalid()
    return opaque('Address', data.subarray(0, 34), 34)
  },
  ...methodsOf('Address', {
    is_mainnet: (_, address) => bool(asOpaque('Address', address)[0] === 1),
    to_bytes: (_, address) => bytes(asOpaque('Address', address).slice()),
    to_point: (_, address) => opaque('RistrettoPoint', asOpaque('Address', address).subarray(1, 33)),
    to_string: (_, address) => text(asAddress(address)),
  }),

  'RistrettoPoint.to_bytes': (_, point) => bytes(asOpaque('RistrettoPoint', point).slice()),
  'Signature::from_bytes'(_, slot) {
    const signature = opaque('Signature', asBytes(slot), 64)
    const scalars = [0, 32].map((start) => littleEndian(asBytes(slot).subarray(start, start + 32)))
    if (scalars.some((scalar) => scalar >= ristretto255.Point.Fn.ORDER)) throw refused('signature from bytes')
    return signature
  },
  'Signature.verify'(vm, signature, message, key) {
    vm.charge(asBytes(message).length * 2)
    return bool(verify(asOpaque('Signature', signature), asBytes(message), asOpaque('RistrettoPoint', key)))
  },
}
