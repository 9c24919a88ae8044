import { toHex } from '@quoin/serialization'
import type { LockupScript, PublicKey, Value } from '@quoin/serialization/ralph/internal'

// How the node prints things inside its failures. Test suites match on this text.

const SHOWN_BYTES = 100
const signed = (byte: number): number => (byte << 24) >> 24

export function showBytes(bytes: Uint8Array): string {
  const shown = `ByteString(${Array.from(bytes.subarray(0, SHOWN_BYTES), signed).join(', ')})`
  return bytes.length > SHOWN_BYTES ? `${shown}... and [${bytes.length - SHOWN_BYTES}] more` : shown
}

const showHash = (hex: string): string => `Blake2b(hex"${hex}")`

const KEY_NAMES = {
  secp256k1: ['SecP256K1', 'SecP256K1PublicKey'],
  secp256r1: ['SecP256R1', 'SecP256R1PublicKey'],
  ed25519: ['ED25519', 'ED25519PublicKey'],
  webauthn: ['WebAuthn', 'SecP256R1PublicKey'],
} as const

function showKey({ type, bytes }: PublicKey): string {
  const [kind, curve] = KEY_NAMES[type]
  return `${kind}(${curve}(hex"${toHex(bytes)}"))`
}

function showLockupScript(script: LockupScript): string {
  switch (script.kind) {
    case 'p2pkh':
    case 'p2sh':
      return `${script.kind.toUpperCase()}(${showHash(toHex(script.hash))})`
    case 'p2mpkh':
      return `P2MPKH(Iterable(${script.hashes.map((hash) => showHash(toHex(hash))).join(', ')}),${script.threshold})`
    case 'p2c':
      return `P2C(ContractId(hex"${toHex(script.contractId)}"))`
    case 'p2pk':
      return `P2PK(${showKey(script.publicKey)},${signed(script.group)})`
    case 'p2hmpk':
      return `P2HMPK(${showHash(toHex(script.hash))},${signed(script.group)})`
  }
}

export function showValue({ type, value }: Value): string {
  return `${type}(${type === 'ByteVec' ? showBytes(value) : type === 'Address' ? showLockupScript(value) : value})`
}

export const showTime = (milliseconds: bigint | number): string => `TimeStamp(${milliseconds}ms)`

/** An amount as the node prints it, which is through a floating-point number: `1,000.5 ALPH`. */
export function showAlph(attoAlph: bigint): string {
  if (attoAlph === 0n) return '0 ALPH'
  const options = { minimumFractionDigits: 1, maximumFractionDigits: 18 }
  return `${Number(`${attoAlph}e-18`).toLocaleString('en-US', options)} ALPH`
}
