import { ed25519 } from '@noble/curves/ed25519.js'
import { p256 } from '@noble/curves/nist.js'
import { secp256k1 } from '@noble/curves/secp256k1.js'
import { bytesToNumberLE, numberToBytesLE } from '@noble/curves/utils.js'
import { ripemd160 } from '@noble/hashes/legacy.js'
import { sha256, sha512, sha512_256 } from '@noble/hashes/sha2.js'
import { keccak_256 } from '@noble/hashes/sha3.js'
import { concatBytes, equalBytes } from '@quoin/serialization'
import {
  boolValue,
  bufferValue,
  type ClarityValue,
  encodeAddress,
  FALSE,
  okValue,
  principalValue,
} from '@quoin/serialization/clarity/internal'
import type { CostName } from '../../costs/index.js'
import { bytesOf, exactBytesOf, notOneOf, nth } from '../operands.js'
import type { Code } from '../run.js'
import type { Native, Natives, Site } from '../site.js'
import { ADDRESS_VERSIONS } from './principals.js'
import { bySize, errorCode, measured, unary } from './shapes.js'

const hash160 = (bytes: Uint8Array): Uint8Array => ripemd160(sha256(bytes))

/** An integer is hashed as 16 bytes, least significant first. */
function preimageOf(value: ClarityValue): Uint8Array {
  if (value.kind === 'int' || value.kind === 'uint') return numberToBytesLE(BigInt.asUintN(128, value.value), 16)
  return value.kind === 'buffer' ? value.value : notOneOf('an integer or a buffer', value)
}

function hashing(cost: CostName, hash: (bytes: Uint8Array) => Uint8Array): Native {
  return bySize(cost, (value) => bufferValue(hash(preimageOf(value))))
}

/** The curve library throws for bytes that are no point or no signature, where a built-in gives an answer. */
function attempt<Result>(action: () => Result): Result | undefined {
  try {
    return action()
  } catch {
    return undefined
  }
}

const secp256k1Point = (key: Uint8Array) => attempt(() => secp256k1.Point.fromBytes(key))

function compilePrincipalOf(site: Site): Code {
  const operand = site.borrowed(0)
  const units = site.prices.principalOf.runtime()
  // Clarity 1 gives a testnet address on every network.
  const knowsNetwork = site.compiler.version > 1
  return (run, locals) => {
    run.meter.spend(units)
    const key = exactBytesOf(operand(run, locals), 33)
    if (!secp256k1Point(key)) return errorCode(1)
    const { single } = ADDRESS_VERSIONS[knowsNetwork && run.host.mainnet ? 'mainnet' : 'testnet']
    return okValue(principalValue(encodeAddress(single, hash160(key))))
  }
}

const MAX_RECOVERY_ID = 3

function compileRecover(site: Site): Code {
  const [first, second] = [site.borrowed(0), site.borrowed(1)]
  const units = site.prices.secp256k1recover.runtime()
  return (run, locals) => {
    run.meter.spend(units)
    const digest = exactBytesOf(first(run, locals), 32)
    const signature = bytesOf(second(run, locals), 65)
    const recovery = signature[64]
    if (recovery === undefined || recovery > MAX_RECOVERY_ID) return errorCode(2)
    const key = attempt(() =>
      secp256k1.Signature.fromBytes(signature.subarray(0, 64)).addRecoveryBit(recovery).recoverPublicKey(digest),
    )
    return key ? okValue(bufferValue(key.toBytes(true))) : errorCode(1)
  }
}

/** A malformed signature is answered with false before the key is even evaluated. */
function ecdsa(
  cost: CostName,
  maxLength: number,
  verifier: (site: Site) => (signature: Uint8Array, message: Uint8Array, key: Uint8Array) => boolean,
): Native {
  return {
    arity: 3,
    compile(site) {
      const [first, second, third] = [site.borrowed(0), site.borrowed(1), site.borrowed(2)]
      const units = site.prices[cost].runtime()
      const verify = verifier(site)
      return (run, locals) => {
        run.meter.spend(units)
        const message = exactBytesOf(first(run, locals), 32)
        const signature = bytesOf(second(run, locals), maxLength)
        if (signature.length < 64 || (signature[64] ?? 0) > MAX_RECOVERY_ID) return FALSE
        const key = exactBytesOf(third(run, locals), 33)
        return boolValue(attempt(() => verify(signature.subarray(0, 64), message, key)) ?? false)
      }
    },
  }
}

/** The strict rule: no point of small order, and the equation without the cofactor, which the library multiplies by. */
function verifyEd25519(message: Uint8Array, signature: Uint8Array, key: Uint8Array): boolean {
  const { Point } = ed25519
  const commitment = signature.subarray(0, 32)
  const [a, r] = [Point.fromBytes(key, true), Point.fromBytes(commitment, true)]
  const s = bytesToNumberLE(signature.subarray(32))
  if (s >= Point.Fn.ORDER || a.isSmallOrder() || r.isSmallOrder()) return false
  const challenge = bytesToNumberLE(sha512(concatBytes([commitment, key, message]))) % Point.Fn.ORDER
  return equalBytes(Point.BASE.multiplyUnsafe(s).subtract(a.multiplyUnsafe(challenge)).toBytes(), commitment)
}

export const CRYPTO: Natives = {
  hash160: hashing('hash160', hash160),
  sha256: hashing('sha256', sha256),
  sha512: hashing('sha512', sha512),
  'sha512/256': hashing('sha512t256', sha512_256),
  keccak256: hashing('keccak256', keccak_256),
  'principal-of?': { arity: 1, compile: compilePrincipalOf },
  'secp256k1-recover?': { arity: 2, compile: compileRecover },
  'secp256k1-verify': ecdsa(
    'secp256k1verify',
    65,
    () => (signature, digest, key) => secp256k1.verify(signature, digest, key, { prehash: false, lowS: true }),
  ),
  // Clarity 4 hashes the digest once more.
  'secp256r1-verify': ecdsa(
    'secp256r1verify',
    64,
    ({ compiler }) =>
      (signature, digest, key) =>
        p256.verify(signature, digest, key, { prehash: compiler.version <= 4, lowS: false }),
  ),
  'secp256k1-decompress?': unary('secp256k1decompress', (value) => {
    const point = secp256k1Point(exactBytesOf(value, 33))
    return point ? okValue(bufferValue(point.toBytes(false))) : errorCode(1)
  }),
  'ed25519-verify': measured(
    'ed25519verify',
    3,
    (values) => bytesOf(nth(values, 0)).length,
    (values) => {
      const [signature, key] = [exactBytesOf(nth(values, 1), 64), exactBytesOf(nth(values, 2), 32)]
      return boolValue(attempt(() => verifyEd25519(bytesOf(nth(values, 0)), signature, key)) ?? false)
    },
  ),
}
