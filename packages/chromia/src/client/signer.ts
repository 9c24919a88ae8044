import { secp256k1 } from '@noble/curves/secp256k1.js'
import { type Address, checkOptionNames, type Provider, type Signer, writer } from '@quoin/core/adapter'
import { fromHex, QuoinError, toHex, unsupported } from '@quoin/serialization'
import { toId } from './addresses.js'
import { dialect } from './dialect.js'
import { connections } from './provider.js'
import { bodyOf, cosignersOf } from './requests.js'
import { merkleVersionOf } from './rest.js'
import { submit } from './submit.js'
import { encodeTransaction, transactionRid } from './transaction.js'

const keys = /* @__PURE__ */ new WeakMap<Signer, Uint8Array>()

function keyOf(signer: Signer): Uint8Array {
  const key = keys.get(signer)
  if (key) return key
  throw new QuoinError('INVALID_OPTION', `The signer ${signer.address} is not one from privateKeySigner`, {
    option: 'signers',
  })
}

/** The error holds no part of the key. */
function readKey(key: Uint8Array | string): Uint8Array {
  const bytes = typeof key !== 'string' ? key : /^(0x)?[0-9a-fA-F]{64}$/.test(key) ? fromHex(key) : undefined
  if (bytes && secp256k1.utils.isValidSecretKey(bytes)) return Uint8Array.from(bytes)
  throw new QuoinError('INVALID_KEY', 'A private key of secp256k1 is 32 bytes, or those in hex', {})
}

/** A signer that holds a secp256k1 key. Its address is its compressed public key. */
export function privateKeySigner(options: {
  readonly provider: Provider<'chromia'>
  readonly privateKey: Uint8Array | string
}): Signer<'chromia'> {
  checkOptionNames(options, ['provider', 'privateKey'], 'privateKeySigner')
  const { provider } = options
  const connection = connections.get(provider)
  if (!connection)
    throw new QuoinError('INVALID_OPTION', 'provider must be one from createProvider', { option: 'provider' })
  const { transport, pollingInterval } = connection
  const key = readKey(options.privateKey)
  const signer: Signer<'chromia'> = {
    address: toId(secp256k1.getPublicKey(key)) as Address<'chromia'>,
    provider,
    dialect,
    writer,
    simulate: () =>
      Promise.reject(unsupported('Simulating a transaction on a Chromia node', 'simulate it on a devnet')),
    submit: (transaction, given) => submit(transport, transaction, { ...given, pollingInterval }),
    async send(request, given) {
      const body = bodyOf(signer.address, request, crypto.getRandomValues(new Uint8Array(32)))
      const signing = [key, ...cosignersOf(signer.address, request).map(keyOf)]
      // A change of configuration may change the version, so it is asked for each time.
      const rid = transactionRid(body, await merkleVersionOf(transport, toId(body.blockchainRid), given.signal))
      const signatures = signing.map((each) => secp256k1.sign(rid, each, { prehash: false }))
      const signed = {
        txId: toId(rid),
        payload: { version: 1, hex: toHex(encodeTransaction({ ...body, signatures })) },
      }
      await given.onSigned?.(signed)
      return { receipt: await signer.submit(signed, given) }
    },
  }
  keys.set(signer, key)
  return signer
}
