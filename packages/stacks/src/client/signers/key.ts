import type { Provider, Signer } from '@quoin/core'
import { checkOptionNames } from '@quoin/core/adapter'
import { invalidOption, u64Option } from '../options.js'
import { buildTransaction, withSponsor } from '../transaction/build.js'
import { keyPairOf, type PrivateKey } from '../transaction/keys.js'
import { signWith } from '../transaction/sign.js'
import { addressOf, singleSpender } from '../transaction/spender.js'
import { DEFAULT_MAX_FEE, estimateFee } from './fees.js'
import { apiOf, signerFor } from './signer.js'

export interface KeySignerOptions {
  readonly provider: Provider<'stacks'>
  /** Decides the address: `SP…` or `ST…`. A write is refused if the node serves the other kind. A devnet is a testnet. */
  readonly network: 'mainnet' | 'testnet'
  /** The most that an estimated fee may be, in micro-STX. The default is 1,000,000. */
  readonly maxFee?: bigint | number
}

/**
 * A signer that holds a private key.
 *
 * @example
 * const signer = privateKeySigner({ provider, network: 'testnet', privateKey })
 */
export function privateKeySigner(options: KeySignerOptions & { readonly privateKey: PrivateKey }): Signer<'stacks'> {
  checkOptionNames(options, ['provider', 'network', 'maxFee', 'privateKey'], 'privateKeySigner')
  const { provider, network } = options
  if (network !== 'mainnet' && network !== 'testnet') throw invalidOption('network', "expected 'mainnet' or 'testnet'")
  const api = apiOf(provider)
  const maxFee = u64Option('maxFee', options.maxFee ?? DEFAULT_MAX_FEE)
  const keys = keyPairOf(options.privateKey)
  const spender = singleSpender(keys.publicKey)

  return signerFor(provider, {
    address: addressOf(spender, { mainnet: network === 'mainnet' }),
    async sign(intent, terms) {
      const fields = { ...intent, ...terms, origin: spender, sponsored: intent.sponsor !== undefined, fee: 0n }
      const fee = fields.sponsored
        ? 0n
        : (intent.fee ?? (await estimateFee(api, buildTransaction(fields), maxFee, terms.signal)))
      return signWith(buildTransaction({ ...fields, fee }), keys, 'origin')
    },
    async sponsor(transaction, given, { nonce, signal }) {
      const fee = given ?? (await estimateFee(api, transaction, maxFee, signal))
      return signWith(withSponsor(transaction, spender, { nonce, fee }), keys, 'sponsor')
    },
  })
}
