import { encodeScript, type PublicKey, type Script } from '@quoin/serialization/ralph/internal'
import { codeGas, GAS, hashGas } from '../vm/index.js'

const TRANSACTION_GAS = 1000
/** What a node assumes of a WebAuthn payload before there is one. */
const USUAL_WEBAUTHN_SIZE = 500

/** What a transaction costs before any input is unlocked or any script runs. */
export function basicGas(inputs: number, outputs: number): number {
  return TRANSACTION_GAS + inputs * GAS.input + outputs * GAS.output
}

/** The price of checking one signature. */
export function signatureGas({ type, bytes }: PublicKey, webAuthnSize = USUAL_WEBAUTHN_SIZE): number {
  return GAS.signature + hashGas(bytes.length + (type === 'webauthn' ? webAuthnSize : 0))
}

/** What an asset script costs before it runs: its size, and hashing it to compare with the address. */
export function assetScriptGas(script: Script): number {
  const { length } = encodeScript(script)
  return codeGas(length) + hashGas(length)
}

/** The keys of addresses that are not groupless are all of one curve. */
export const plainKey = (bytes: Uint8Array): PublicKey => ({ type: 'secp256k1', bytes })
