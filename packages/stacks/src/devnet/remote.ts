import type { HttpOptions, Signer } from '@quoin/core/adapter'
import type { RemoteDevnet } from '@quoin/core/engine'
import { createProvider } from '../client/network/provider.js'
import { privateKeySigner } from '../client/signers/key.js'
import { keyFromMnemonic } from '../client/signers/mnemonic.js'
import { namedKey } from './accounts.js'

/** A devnet that runs elsewhere. Each request waits until the faucet has funded every account named so far. */
export function connectDevnet(options: HttpOptions): RemoteDevnet {
  const send = options.fetch ?? ((url, init) => fetch(url, init))
  const unfunded = new Set<string>()
  const faucet = `${options.url?.replace(/\/+$/, '')}/extended/v1/faucets/stx`
  const provider = createProvider({
    ...options,
    async fetch(url, init) {
      for (const address of unfunded) {
        // The faucet funds an account once, however often it is asked. Its refusal is retried or reported as the request's.
        const reply = await send(`${faucet}?address=${address}`, { ...init, method: 'POST', body: null })
        if (!reply.ok) return reply
        await reply.arrayBuffer()
        unfunded.delete(address)
      }
      return send(url, init)
    },
  })
  return {
    provider,
    account(name) {
      const signer = privateKeySigner({ provider, network: 'testnet', privateKey: namedKey(name) })
      unfunded.add(signer.address)
      return signer
    },
  }
}

/** A signer on whichever network the node serves. */
export async function createSigner({ secret, ...http }: HttpOptions & { readonly secret: string }): Promise<Signer> {
  const privateKey = /\s/.test(secret.trim()) ? keyFromMnemonic(secret) : secret.trim()
  const provider = createProvider(http)
  const { mainnet } = await provider.network()
  return privateKeySigner({ provider, network: mainnet ? 'mainnet' : 'testnet', privateKey })
}
