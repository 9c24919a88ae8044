import {
  boolType,
  bufferType,
  intType,
  listType,
  MAX_VALUE_SIZE,
  responseType,
  tupleType,
  uintType,
} from '@quoin/serialization/clarity/internal'
import { expecting, type Natives, oneOf } from './native.js'

const MAX_MERKLE_DEPTH = 24
const MAX_OUTPUT_SCRIPT = 1024

export function cryptography(): Natives {
  const [bytes, digest, publicKey] = [bufferType(MAX_VALUE_SIZE), bufferType(32), bufferType(33)]
  const hash = (length: number) => oneOf([bytes, uintType, intType], 'a buffer or an integer', bufferType(length))
  const output = tupleType({ script: bufferType(MAX_OUTPUT_SCRIPT), amount: uintType, txid: digest })
  return {
    hash160: hash(20),
    sha256: hash(32),
    sha512: hash(64),
    'sha512/256': hash(32),
    keccak256: hash(32),
    'secp256k1-recover?': expecting([digest, bufferType(65)], responseType(publicKey, uintType)),
    'secp256k1-verify': expecting([digest, bufferType(65), publicKey], boolType),
    'secp256k1-decompress?': expecting([publicKey], responseType(bufferType(65), uintType)),
    'secp256r1-verify': expecting([digest, bufferType(64), publicKey], boolType),
    'ed25519-verify': expecting([bytes, bufferType(64), bufferType(32)], boolType),
    'verify-merkle-proof': expecting(
      [digest, digest, uintType, uintType, listType(digest, MAX_MERKLE_DEPTH)],
      boolType,
    ),
    'get-bitcoin-tx-output?': expecting([bytes, uintType], responseType(output, uintType)),
  }
}
