import { ed25519 } from '@noble/curves/ed25519.js'
import { p256 } from '@noble/curves/nist.js'
import { schnorr, secp256k1 } from '@noble/curves/secp256k1.js'
import { concatBytes } from '@quoin/serialization'
import { encodeWith, type PlainOp, writeByteVec } from '@quoin/serialization/ralph/internal'
import { webAuthnDigest } from '../../packages/alephium/src/client/transaction/webauthn.js'
import type { Dice } from '../dice.js'
import type { Statement } from './computations.js'
import { ops, pushBytes, SHOW } from './operands.js'

const SECRET = new Uint8Array(32).fill(7)
const DATA = new Uint8Array(32).fill(9)
const RAW = { prehash: false }

const PASSKEY = {
  authenticatorData: new Uint8Array(37).fill(1),
  clientDataPrefix: new TextEncoder().encode('{"type":"webauthn.get","challenge":"'),
  clientDataSuffix: new TextEncoder().encode('"}'),
}

export const K1_KEY = secp256k1.getPublicKey(SECRET)
export const R1_KEY = p256.getPublicKey(SECRET)
export const SCHNORR_KEY = schnorr.getPublicKey(SECRET)
export const PASSKEY_PAYLOAD = concatBytes(Object.values(PASSKEY).map((part) => encodeWith(writeByteVec, part)))

export const signK1 = (data: Uint8Array): Uint8Array => secp256k1.sign(data, SECRET, RAW)
export const signSchnorr = (data: Uint8Array): Uint8Array => schnorr.sign(data, SECRET, DATA)
export const signPasskey = (data: Uint8Array): Uint8Array => p256.sign(webAuthnDigest(PASSKEY, data), SECRET, RAW)

/** The same ECDSA signature with its other `s`, which the chain refuses. */
function withHighS({ Signature, Point }: typeof p256, bytes: Uint8Array): Uint8Array {
  const { r, s } = Signature.fromBytes(bytes)
  return new Signature(r, Point.Fn.neg(s)).toBytes()
}

const k1 = signK1(DATA)
const r1 = p256.sign(DATA, SECRET, RAW)
const ed = [DATA, ed25519.getPublicKey(SECRET), ed25519.sign(DATA, SECRET)]

const CALLS: readonly (readonly [PlainOp, readonly Uint8Array[]])[] = [
  ['VerifySecP256K1', [DATA, K1_KEY, k1]],
  ['VerifySecP256K1', [DATA, K1_KEY, withHighS(secp256k1, k1)]],
  ['VerifyED25519', ed],
  ['VerifyBIP340Schnorr', [DATA, SCHNORR_KEY, signSchnorr(DATA)]],
  ['VerifySignature', [DATA, K1_KEY, k1, Uint8Array.of(0)]],
  ['VerifySignature', [DATA, R1_KEY, r1, Uint8Array.of(1)]],
  ['VerifySignature', [DATA, R1_KEY, withHighS(p256, r1), Uint8Array.of(1)]],
  ['VerifySignature', [...ed, Uint8Array.of(2)]],
  ['VerifySignature', [DATA, R1_KEY, concatBytes([PASSKEY_PAYLOAD, signPasskey(DATA)]), Uint8Array.of(3)]],
  ['EthEcRecover', [DATA, Uint8Array.of(...k1, 27)]],
  ['EthEcRecover', [DATA, Uint8Array.of(...withHighS(secp256k1, k1), 28)]],
  // With the generator as the nonce and `s` equal to the data, the recovered key is the point at infinity.
  ['EthEcRecover', [DATA, Uint8Array.of(...secp256k1.Point.BASE.toBytes().subarray(1), ...DATA, 27)]],
  ['VerifyTxSignature', [K1_KEY]],
  ['GetSegregatedSignature', []],
  ['GetSegregatedWebAuthnSignature', []],
]

function damage(dice: Dice, bytes: Uint8Array): Uint8Array {
  if (dice.chance(85)) return bytes
  const changed = bytes.with(dice.below(bytes.length), dice.below(256))
  return dice.pick([changed, changed, bytes.subarray(1), Uint8Array.of(...bytes, 0), new Uint8Array(bytes.length)])
}

/** A signature check, valid unless an operand was damaged. */
export const verification: Statement = ({ dice }) => {
  const [op, operands] = dice.pick(CALLS)
  return [
    ...operands.flatMap((bytes) => pushBytes(damage(dice, bytes))),
    ...ops(op),
    ...(op === 'EthEcRecover' ? SHOW : []),
  ]
}
