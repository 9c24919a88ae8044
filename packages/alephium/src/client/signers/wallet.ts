import type { Signer } from '@quoin/core'
import { checkOptionNames } from '@quoin/core/adapter'
import { fromHex, QuoinError, quote, toHex, unsupported } from '@quoin/serialization'
import { KEY_TYPES, type KeyType } from '../transaction/owners.js'
import { type SignerOptions, signerFor } from './signer.js'

/** What Quoin uses of a `SignerProvider`, the interface of Alephium's extension, desktop and mobile wallets. */
export interface Wallet {
  getSelectedAccount(): Promise<{ readonly address: string; readonly publicKey: string; readonly keyType: KeyType }>
  signUnsignedTx(request: {
    signerAddress: string
    signerKeyType: KeyType
    unsignedTx: string
  }): Promise<{ readonly txId: string; readonly signature: string }>
}

const invalid = (problem: string): QuoinError => new QuoinError('INVALID_RESPONSE', `The wallet ${problem}`, {})

/**
 * A signer for the account that is selected in a connected wallet. The wallet only signs: the transaction is built,
 * checked and sent through `provider`, so a call that would fail never prompts the user.
 *
 * @example
 * const signer = await walletSigner({ provider, wallet })
 */
export async function walletSigner(options: SignerOptions & { readonly wallet: Wallet }): Promise<Signer<'alephium'>> {
  checkOptionNames(options, ['provider', 'maxFee', 'wallet'], 'walletSigner')
  const { wallet } = options
  const { address, publicKey, keyType } = await wallet.getSelectedAccount()
  if (!Object.hasOwn(KEY_TYPES, keyType)) throw unsupported(`The key type ${quote(String(keyType))}`)
  const signer = signerFor(options, {
    publicKey: fromHex(publicKey),
    keyType,
    async sign({ bytes, id }) {
      const { txId, signature } = await wallet.signUnsignedTx({
        signerAddress: address,
        signerKeyType: keyType,
        unsignedTx: toHex(bytes),
      })
      if (txId !== toHex(id) || !/^([\da-f]{128})+$/.test(signature))
        throw invalid('did not sign the transaction that it was given')
      return signature
    },
  })
  if (signer.address !== address.split(':')[0]) throw invalid('has an address that is not that of its public key')
  return signer
}
