import { sha256 } from '@noble/hashes/sha2.js'
import { ByteWriter } from '@quoin/serialization'
import { encodeAddress } from '@quoin/serialization/clarity/internal'
import { ripemd160 } from './ripemd160.js'
import { invalidTransaction } from './rules.js'
import { type Network, SIGNATURE_LENGTH, type SingleSpender, type Spender } from './types.js'

const hash160 = (bytes: Uint8Array) => ripemd160(sha256(bytes))

/** Bitcoin's `OP_1` to `OP_16`, then the shortest signed little-endian push. */
function pushNumber(script: ByteWriter, count: number): ByteWriter {
  if (count <= 16) return script.u8(count && 0x50 + count)
  const length = count < 0x80 ? 1 : count < 0x8000 ? 2 : 3
  return script.u8(length).bytes(Uint8Array.from({ length }, (_, index) => count >> (8 * index)))
}

const OP_CHECKMULTISIG = 0xae

/** The hash in the address of `required` of `keys`, which is that of the Bitcoin script for the same keys. */
export function signerHash(hashMode: Spender['hashMode'], keys: readonly Uint8Array[], required = 1): Uint8Array {
  const segwit = hashMode.startsWith('p2w')
  if (segwit && keys.some((key) => key.length !== 33))
    throw invalidTransaction(`${hashMode} takes compressed keys only`)
  const script = new ByteWriter()
  const single = hashMode.endsWith('pkh')
  if (!single) pushNumber(script, required)
  for (const key of keys) (single ? script : script.u8(key.length)).bytes(key)
  if (!single) pushNumber(script, keys.length).u8(OP_CHECKMULTISIG)
  if (!segwit) return hash160(script.finish())
  const program = (single ? hash160 : sha256)(script.finish())
  return hash160(Uint8Array.of(0, program.length, ...program))
}

/** The account of one public key (33 or 65 bytes), before it signs. */
export function singleSpender(publicKey: Uint8Array, hashMode: SingleSpender['hashMode'] = 'p2pkh'): SingleSpender {
  return { ...blankSpender(signerHash(hashMode, [publicKey])), hashMode, compressed: publicKey.length === 33 }
}

/** With no hash, this is what stands for the sponsor while the origin signs. */
export function blankSpender(signer: Uint8Array = new Uint8Array(20)): SingleSpender {
  return {
    hashMode: 'p2pkh',
    signer,
    nonce: 0n,
    fee: 0n,
    compressed: true,
    signature: new Uint8Array(SIGNATURE_LENGTH),
  }
}

/** The address that a spender has on a network. */
export function addressOf(spender: Spender, network: Pick<Network, 'mainnet'>): string {
  const [single, script] = network.mainnet ? [22, 20] : [26, 21]
  return encodeAddress(spender.hashMode === 'p2pkh' ? single : script, spender.signer)
}
