import type { HttpOptions, Signer } from '@quoin/core/adapter'
import type { RemoteDevnet } from '@quoin/core/engine'
import { createProvider } from '../client/network/provider.js'
import { createRpc } from '../client/network/rpc.js'
import { privateKeySigner } from '../client/signer.js'
import { namedKey } from './accounts.js'

/** A `quoin devnet` that runs elsewhere. Each request waits until it has funded every account named so far. */
export function connectDevnet(options: HttpOptions): RemoteDevnet {
  const direct = createRpc(options)
  const unfunded = new Set<string>()
  const provider = createProvider({
    ...options,
    async fetch(url, init) {
      await Promise.all(
        [...unfunded].map((address) => direct('quoinFund', [address]).then(() => unfunded.delete(address))),
      )
      return (options.fetch ?? fetch)(url, init)
    },
  })
  return {
    provider,
    account(name) {
      const signer = privateKeySigner({ provider, privateKey: namedKey(name) })
      unfunded.add(signer.address)
      return signer
    },
  }
}

export function createSigner({ secret, ...http }: HttpOptions & { readonly secret: string }): Signer {
  return privateKeySigner({ provider: createProvider(http), privateKey: secret.trim() })
}
