import { ed25519 } from '@noble/curves/ed25519.js'
import { type Address, checkOptionNames, type Provider, type Signer, writer } from '@quoin/core/adapter'
import { fromHex, QuoinError, toHex, unsupported } from '@quoin/serialization'
import { addressOfKey, keyOfWif } from '@quoin/serialization/phantasma/internal'
import { dialect } from './dialect.js'
import { connections } from './network/provider.js'
import { submit } from './network/submit.js'
import { intentOf } from './requests.js'
import { encodeTransaction, MAIN_CHAIN, transactionId, unsignedBytes, withMinimalWork } from './transaction.js'

/** Seconds for which a signed transaction can be mined. */
const LIFETIME = 300

const keys = /* @__PURE__ */ new WeakMap<Signer, Uint8Array>()

/** The error holds no part of the key. */
function readKey(key: Uint8Array | string): Uint8Array {
  try {
    const bytes = typeof key === 'string' ? (keyOfWif(key) ?? fromHex(key)) : key
    if (bytes.length === 32) return Uint8Array.from(bytes)
  } catch {
    // Refused below, without what the decoder would quote.
  }
  throw new QuoinError('INVALID_KEY', 'A private key is 32 bytes, those in hex, or a WIF', {})
}

/** A signer that holds a private key, as bytes, hex or WIF. */
export function privateKeySigner(options: {
  readonly provider: Provider<'phantasma'>
  readonly privateKey: Uint8Array | string
}): Signer<'phantasma'> {
  checkOptionNames(options, ['provider', 'privateKey'], 'privateKeySigner')
  const { provider } = options
  const connection = connections.get(provider)
  if (!connection)
    throw new QuoinError('INVALID_OPTION', 'provider must be one from createProvider', { option: 'provider' })
  const key = readKey(options.privateKey)
  const signer: Signer<'phantasma'> = {
    address: addressOfKey(ed25519.getPublicKey(key)) as Address<'phantasma'>,
    provider,
    dialect,
    writer,
    simulate: () =>
      Promise.reject(unsupported('Simulating a transaction on a Phantasma node', 'simulate it on a devnet')),
    submit: (transaction, given) =>
      submit(connection.rpc, transaction, { ...given, pollingInterval: connection.pollingInterval }),
    async send(request, given) {
      const { script, needsWork, witnesses, address, output } = intentOf(signer.address, request, given)
      const signing = [signer, ...witnesses].map((each) => {
        const held = keys.get(each)
        if (!held)
          throw new QuoinError('INVALID_OPTION', `${each.address} does not hold its key`, { option: 'witnesses' })
        return held
      })
      const { id: nexus } = await provider.network(given)
      // There are no nonces, so two equal writes in one second would be one transaction.
      const payload = crypto.getRandomValues(new Uint8Array(12))
      const draft = {
        nexus,
        chain: MAIN_CHAIN,
        script,
        expiration: Math.floor(Date.now() / 1000) + LIFETIME,
        payload,
        signatures: [],
      }
      const unsigned = needsWork ? withMinimalWork(draft) : draft
      const signatures = signing.map((each) => ed25519.sign(unsignedBytes(unsigned), each))
      const hex = toHex(encodeTransaction({ ...unsigned, signatures }))
      const signed = { txId: transactionId(unsigned), payload: { version: 1, hex }, ...(address && { address }) }
      await given.onSigned?.(signed)
      return {
        receipt: await submit(
          connection.rpc,
          signed,
          { ...given, pollingInterval: connection.pollingInterval },
          output,
        ),
      }
    },
  }
  keys.set(signer, key)
  return signer
}
