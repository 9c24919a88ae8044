import type { Instruction, PlainOp } from '@quoin/serialization/ralph/internal'
import { type Family, fixed } from './entry.js'

const hash = (op: PlainOp) => fixed(['ByteVec'], 'ByteVec', op)
/** Takes the data, the public key and the signature. */
const verify = (...code: (PlainOp | Instruction)[]) => fixed(['ByteVec', 'ByteVec', 'ByteVec'], 'void', ...code)
const keyType = (tag: number): Instruction => ({ op: 'BytesConst', value: Uint8Array.of(tag) })

export function cryptography(): Family {
  return {
    blake2b: hash('Blake2b'),
    keccak256: hash('Keccak256'),
    sha256: hash('Sha256'),
    sha3: hash('Sha3'),
    verifySecP256K1: verify('VerifySecP256K1'),
    verifySecP256R1: verify(keyType(1), 'VerifySignature'),
    verifyED25519: verify('VerifyED25519'),
    verifyWebAuthn: verify(keyType(3), 'VerifySignature'),
    verifyBIP340Schnorr: verify('VerifyBIP340Schnorr'),
    verifySignature: fixed(['ByteVec', 'ByteVec', 'ByteVec', 'ByteVec'], 'void', 'VerifySignature'),
    verifyTxSignature: fixed(['ByteVec'], 'void', 'VerifyTxSignature'),
    getSegregatedSignature: fixed([], 'ByteVec', 'GetSegregatedSignature'),
    getSegregatedWebAuthnSignature: fixed([], 'ByteVec', 'GetSegregatedWebAuthnSignature'),
    ethEcRecover: fixed(['ByteVec', 'ByteVec'], 'ByteVec', 'EthEcRecover'),
  }
}
