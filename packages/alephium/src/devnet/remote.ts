import { type HttpOptions, type Signer, TransactionError, transfer } from '@quoin/core'
import { createQueue, sleep } from '@quoin/core/adapter'
import type { RemoteDevnet } from '@quoin/core/engine'
import { createProvider } from '../client/network/provider.js'
import { privateKeySigner } from '../client/signers/key.js'
import { mnemonicSigner } from '../client/signers/mnemonic.js'
import { INITIAL_BALANCE, namedAccount } from './accounts.js'

/** The official devnet's genesis gives a million ALPH to each. `@alephium/web3-test` publishes them. */
const GENESIS_KEYS = [
  'a642942e67258589cd2b1822c631506632db5a12aabcf413604e785300d762a5',
  'ec8c4e863e4027d5217c382bfc67bd2638f21d6f956653505229f1d242123a9a',
  'bd7dd0c4abd3cf8ba2d169c8320a2cc8bc8ab583b0db9a32d4352d6f5b15d037',
  '93ae1392f36a592aca154ea14e51b791c248beaea1b63117c57cc46d56e5f482',
]
const FUNDING_ATTEMPTS = 20

/** Tops an account up once it has spent half, from the first genesis address that still can. */
async function fund(provider: Signer<'alephium'>['provider'], to: string, attempt = 1): Promise<void> {
  const amount = INITIAL_BALANCE - (await provider.balance(to, 'ALPH', {}))
  if (amount < INITIAL_BALANCE / 2n) return
  const faucets = GENESIS_KEYS.map((privateKey) => privateKeySigner({ provider, privateKey }))
  for (const faucet of faucets) {
    if (faucet !== faucets.at(-1) && (await provider.balance(faucet.address, 'ALPH', {})) < 2n * amount) continue
    try {
      await transfer(faucet, { to, amount })
      return
    } catch (error) {
      // Another test process has spent the same output first.
      if (!(error instanceof TransactionError) || error.code !== 'TRANSACTION_REJECTED' || attempt === FUNDING_ATTEMPTS)
        throw error
      await sleep(Math.random() * 50 * attempt)
      return fund(provider, to, attempt + 1)
    }
  }
}

/** A devnet that runs elsewhere. Each request waits until every account named so far has been funded. */
export function connectDevnet(options: HttpOptions): RemoteDevnet {
  const send = options.fetch ?? ((url, init) => fetch(url, init))
  const direct = createProvider(options)
  const inTurn = createQueue(1)
  const unfunded = new Set<string>()
  const fundAll = async (): Promise<void> => {
    for (const address of unfunded) {
      await fund(direct, address)
      unfunded.delete(address)
    }
  }
  const provider = createProvider({
    ...options,
    async fetch(url, init) {
      if (unfunded.size > 0) await inTurn(fundAll)
      return send(url, init)
    },
  })
  return {
    provider,
    account(name) {
      const { address, privateKey } = namedAccount(name)
      unfunded.add(address)
      return privateKeySigner({ provider, privateKey })
    },
  }
}

/** A signer on whichever network the node serves. */
export async function createSigner({ secret, ...http }: HttpOptions & { readonly secret: string }): Promise<Signer> {
  const provider = createProvider(http)
  const text = secret.trim()
  return /\s/.test(text)
    ? mnemonicSigner({ provider, mnemonic: text })
    : privateKeySigner({ provider, privateKey: text })
}
