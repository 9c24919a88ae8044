import { sha256 } from '@noble/hashes/sha2.js'
import { ByteReader, concatBytes, QuoinError, toHex } from '@quoin/serialization'
import { readByteVec, readInt } from '@quoin/serialization/ralph/internal'
import { base64urlnopad } from '@scure/base'

/** What a passkey signed, less the challenge, which goes between the two halves of the client data. */
export interface WebAuthnPayload {
  readonly authenticatorData: Uint8Array
  readonly clientDataPrefix: Uint8Array
  readonly clientDataSuffix: Uint8Array
}

const FLAGS_OFFSET = 32
const USER_PRESENT = 1

const invalid = (problem: string): QuoinError => new QuoinError('INVALID_BYTES', problem, {})
const isAssertion = (part: Uint8Array): boolean => new TextDecoder().decode(part).includes('"type":"webauthn.get"')

/** Reads a payload and the zeros that pad it. Throws `INVALID_BYTES`. */
export function decodeWebAuthn(bytes: Uint8Array): WebAuthnPayload {
  const reader = new ByteReader(bytes)
  const authenticatorData = readByteVec(reader)
  const clientDataPrefix = readByteVec(reader)
  const clientDataSuffix = readByteVec(reader)
  const padding = reader.bytes(reader.remaining)
  if (padding.some(Boolean)) throw invalid(`Invalid webauthn payload: unexpected trailing bytes ${toHex(padding)}`)
  if (((authenticatorData[FLAGS_OFFSET] ?? 0) & USER_PRESENT) === 0) {
    throw invalid('Invalid UP bit in authenticator data')
  }
  if (!isAssertion(clientDataPrefix) && !isAssertion(clientDataSuffix)) {
    throw invalid('Invalid type in client data, expected webauthn.get')
  }
  return { authenticatorData, clientDataPrefix, clientDataSuffix }
}

/** A payload travels among the signatures: its length, then its bytes, in chunks of 64. Throws `INVALID_BYTES`. */
export function takeWebAuthnBytes(nextChunk: () => Uint8Array | undefined): Uint8Array {
  const first = nextChunk()
  if (!first) throw invalid('Empty webauthn payload')
  const reader = new ByteReader(first)
  const length = readInt(reader)
  if (length <= 0) throw invalid('Invalid payload length: must be positive')
  const chunks = [first.subarray(reader.offset)]
  for (let taken = reader.remaining; taken < length; taken += first.length) {
    const chunk = nextChunk()
    if (!chunk) throw invalid('Incomplete webauthn payload: missing chunks')
    chunks.push(chunk)
  }
  return concatBytes(chunks)
}

/** The hash that the passkey's `secp256r1` signature is over. */
export function webAuthnDigest(payload: WebAuthnPayload, challenge: Uint8Array): Uint8Array {
  const encoded = new TextEncoder().encode(base64urlnopad.encode(challenge))
  const clientData = concatBytes([payload.clientDataPrefix, encoded, payload.clientDataSuffix])
  return sha256(concatBytes([payload.authenticatorData, sha256(clientData)]))
}

/** The bytes that gas is charged for. */
export function webAuthnSize(payload: WebAuthnPayload): number {
  return payload.authenticatorData.length + payload.clientDataPrefix.length + payload.clientDataSuffix.length
}
