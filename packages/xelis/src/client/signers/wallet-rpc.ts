import type { HttpOptions } from '@quoin/core'
import type { XelisProvider } from '../network/provider.js'
import { createRpc } from '../network/rpc.js'
import { connectSigner, type WalletSigner } from './signer.js'

/** `url` is the wallet's RPC server. */
export interface WalletRpcOptions extends HttpOptions {
  readonly provider: XelisProvider
  readonly username?: string
  readonly password?: string
}

/** A signer through the RPC server of a wallet. */
export function walletRpcSigner({
  provider,
  username,
  password = '',
  ...http
}: WalletRpcOptions): Promise<WalletSigner> {
  if (username === undefined) return connectSigner(provider, createRpc(http))
  const login = btoa(String.fromCharCode(...new TextEncoder().encode(`${username}:${password}`)))
  return connectSigner(provider, createRpc({ ...http, headers: { authorization: `Basic ${login}`, ...http.headers } }))
}
