import { keccak_256 } from '@noble/hashes/sha3.js'
import { toHex } from '../hex.js'
import { recoverKey, signDigest } from '../recoverable.js'
import { hashTypedData } from './hash.js'
import type { TypeDefinitions, TypedData } from './types.js'
import { checksumAddress } from './values.js'

const V_OFFSET = 27

/** The 65 bytes of r, s and v (27 or 28). */
export function signTypedData<const Types extends TypeDefinitions, Primary extends string>(
  data: TypedData<Types, Primary> & { readonly privateKey: Uint8Array | string },
): Uint8Array {
  return signDigest(hashTypedData<Types, Primary>(data), data.privateKey, V_OFFSET)
}

/** The checksummed address that signed. Any other data gives another address, so compare it with the one you expect. */
export function recoverTypedDataAddress<const Types extends TypeDefinitions, Primary extends string>(
  data: TypedData<Types, Primary> & { readonly signature: Uint8Array | string },
): string {
  const key = recoverKey(hashTypedData<Types, Primary>(data), data.signature, V_OFFSET, false)
  return checksumAddress(toHex(keccak_256(key.subarray(1)).subarray(12)))
}
