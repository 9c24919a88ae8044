import { secp256k1 } from '@noble/curves/secp256k1.js'
import { sha256 } from '@noble/hashes/sha2.js'
import { keccak_256, sha3_256 } from '@noble/hashes/sha3.js'
import { concatBytes, toHex } from '@quoin/serialization'
import { decodeWith, hash, readPublicKey } from '@quoin/serialization/ralph/internal'
import { type Scheme, verifySignature } from '../../client/transaction/signatures.js'
import { decodeWebAuthn, takeWebAuthnBytes, webAuthnDigest, webAuthnSize } from '../../client/transaction/webauthn.js'
import { fail } from '../failures.js'
import type { Frame } from '../frame.js'
import { GAS, hashGas } from '../gas.js'
import { byteVec, parsed } from '../values.js'
import { type Entry, entry, type Family } from './entry.js'

const SIGNATURE_LENGTH = 64

function hashing(digest: (bytes: Uint8Array) => Uint8Array): Entry {
  return entry(0, (frame) => {
    const bytes = frame.popBytes()
    frame.charge(hashGas(bytes.length))
    frame.push(byteVec(digest(bytes)))
  })
}

/** While gas is estimated nothing has been signed yet, so scripts (but not contracts) skip their checks. */
const isEstimating = (frame: Frame): boolean => frame.execution.estimate && !frame.contract

function verifying(operandCount: number, verify: (frame: Frame) => void): Entry {
  return entry(GAS.signature, (frame) => {
    if (!isEstimating(frame)) verify(frame)
    else for (let left = operandCount; left > 0; left--) frame.popBytes()
  })
}

const takeSignature = (frame: Frame): Uint8Array => frame.execution.nextSignature() ?? fail('StackUnderflow')
const badPayload = (problem: string): never => fail('InvalidWebAuthnPayload', problem)

function popSignedData(frame: Frame): Uint8Array {
  const data = frame.popBytes()
  return data.length === 32 ? data : fail('SignedDataIsNot32Bytes', data.length)
}

function verifyingWith(scheme: Scheme, keyLength: number): Entry {
  return verifying(3, (frame) => {
    const signature = frame.popBytes()
    if (signature.length !== SIGNATURE_LENGTH) fail('InvalidSignatureFormat', signature)
    const key = frame.popBytes()
    if (key.length !== keyLength) fail('InvalidPublicKey', key)
    const data = popSignedData(frame)
    if (!verifySignature(scheme, key, data, signature)) fail('InvalidSignature', key, data, signature)
  })
}

/** A passkey's signature comes after the payload that says what was signed. */
function verifyPasskey(frame: Frame, key: Uint8Array, challenge: Uint8Array, signed: Uint8Array): boolean {
  const payload = parsed(() => decodeWebAuthn(signed.subarray(0, -SIGNATURE_LENGTH)), badPayload)
  frame.charge(hashGas(webAuthnSize(payload)))
  return verifySignature('secp256r1', key, webAuthnDigest(payload, challenge), signed.subarray(-SIGNATURE_LENGTH))
}

function verifyAnyKey(frame: Frame): void {
  const keyType = frame.popBytes()
  if (keyType.length !== 1) fail('InvalidPublicKeyType', keyType)
  const signature = frame.popBytes()
  const typedKey = concatBytes([keyType, frame.popBytes()])
  const { type, bytes: key } = parsed(
    () => decodeWith(readPublicKey, typedKey),
    () => fail('InvalidPublicKey', typedKey),
  )
  const data = popSignedData(frame)
  const extraLength = signature.length - SIGNATURE_LENGTH
  if (extraLength < 0 || (extraLength > 0 && type !== 'webauthn')) fail('InvalidSignatureFormat', signature)
  const valid =
    type === 'webauthn' ? verifyPasskey(frame, key, data, signature) : verifySignature(type, key, data, signature)
  if (!valid) fail('InvalidSignature', typedKey, data, signature)
}

/** The coordinates of the key behind an Ethereum signature: r, s, then 27 or 28. */
function recoverKey(digest: Uint8Array, signature: Uint8Array): Uint8Array | undefined {
  const parity = (signature[SIGNATURE_LENGTH] ?? 0) - 27
  if (digest.length !== 32 || signature.length !== 65 || (parity !== 0 && parity !== 1)) return undefined
  const { Point, Signature } = secp256k1
  const { Fn } = Point
  try {
    const { r, s } = Signature.fromBytes(signature.subarray(0, SIGNATURE_LENGTH))
    const nonce = Point.fromBytes(Uint8Array.of(2 + parity, ...signature.subarray(0, 32)))
    const message = Fn.create(BigInt(`0x${toHex(digest)}`))
    const key = nonce.multiplyUnsafe(Fn.div(s, r)).subtract(Point.BASE.multiplyUnsafe(Fn.div(message, r)))
    // The node does not refuse the point at infinity, which has no coordinates.
    return key.is0() ? new Uint8Array() : key.toBytes(false).subarray(1)
  } catch {
    return undefined
  }
}

/** Hashes and signatures. */
export const cryptography = {
  Blake2b: hashing(hash),
  Keccak256: hashing(keccak_256),
  Sha256: hashing(sha256),
  Sha3: hashing(sha3_256),

  VerifySecP256K1: verifyingWith('secp256k1', 33),
  VerifyED25519: verifyingWith('ed25519', 32),
  VerifyBIP340Schnorr: verifyingWith('schnorr', 32),
  VerifySignature: verifying(4, verifyAnyKey),
  VerifyTxSignature: entry(GAS.signature, (frame) => {
    const key = frame.popBytes()
    if (key.length !== 33 && !isEstimating(frame)) fail('InvalidPublicKey', key)
    const signature = takeSignature(frame)
    if (isEstimating(frame)) return
    const { id } = frame.execution.transaction
    if (!verifySignature('secp256k1', key, id, signature)) fail('InvalidSignature', key, id, signature)
  }),
  EthEcRecover: entry(GAS.recover, (frame) => {
    const signature = frame.popBytes()
    const key = recoverKey(frame.popBytes(), signature) ?? fail('FailedInRecoverEthAddress')
    frame.push(byteVec(keccak_256(key).slice(12)))
  }),

  GetSegregatedSignature: entry(GAS.veryLow, (frame) => frame.push(byteVec(takeSignature(frame)))),
  GetSegregatedWebAuthnSignature: entry(GAS.mid, (frame) => {
    const payload = isEstimating(frame)
      ? []
      : [parsed(() => takeWebAuthnBytes(() => frame.execution.nextSignature()), badPayload)]
    frame.push(byteVec(concatBytes([...payload, takeSignature(frame)])))
  }),
} satisfies Family
