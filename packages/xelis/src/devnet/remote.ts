import type { HttpOptions, Signer } from '@quoin/core'
import type { RemoteDevnet } from '@quoin/core/engine'
import { QuoinError, unsupported } from '@quoin/serialization'
import { isHash } from '../client/names.js'
import { createProvider, type XelisProvider } from '../client/network/provider.js'
import { createRpc, rootOf } from '../client/network/rpc.js'
import { createSigner, type WalletSigner } from '../client/signers/signer.js'
import { walletRpcSigner } from '../client/signers/wallet-rpc.js'
import { addressFor } from '../ledger/natives/environment.js'

/** A devnet serves a wallet for each name, and funds the account when that wallet is first asked for anything. */
export async function connectDevnet(http: HttpOptions): Promise<RemoteDevnet> {
  const daemon = createProvider(http)
  const signers = new Map<string, WalletSigner>()
  const unfunded: WalletSigner[] = []
  let funding: Promise<unknown> = Promise.resolve()
  const fund = (): Promise<unknown> => {
    const due = unfunded.splice(0)
    funding = Promise.all([funding.catch(() => {}), ...due.map((signer) => signer.balance())])
    return funding
  }
  const provider: XelisProvider = {
    ...daemon,
    balance: (address, asset, options) =>
      signers.get(address)?.balance(asset) ?? daemon.balance(address, asset, options),
  }
  return {
    provider,
    account(name) {
      const url = `${rootOf(http.url)}/wallet/${encodeURIComponent(name)}`
      const signer = createSigner(provider, createRpc({ ...http, url }), addressFor(name))
      signers.set(signer.address, signer)
      unfunded.push(signer)
      return {
        ...signer,
        send: (...call) => fund().then(() => signer.send(...call)),
        simulate: (...call) => fund().then(() => signer.simulate(...call)),
      }
    },
  }
}

/** `secret` is the URL of a wallet's RPC server, with its login: `http://user:password@127.0.0.1:8081`. */
export async function createWalletSigner({
  secret,
  ...http
}: HttpOptions & { readonly secret: string }): Promise<Signer> {
  if (isHash(secret) || /\s/.test(secret)) {
    throw unsupported(
      'Signing with a key on XELIS',
      "a transaction needs a wallet's proofs: set QUOIN_WALLET to its RPC URL",
    )
  }
  if (!URL.canParse(secret))
    throw new QuoinError('INVALID_OPTION', "QUOIN_WALLET must be the URL of a wallet's RPC server", {})
  const { origin, pathname, username, password } = new URL(secret)
  const login = username ? { username: decodeURIComponent(username), password: decodeURIComponent(password) } : {}
  return walletRpcSigner({ provider: createProvider(http), url: origin + pathname, ...login })
}
