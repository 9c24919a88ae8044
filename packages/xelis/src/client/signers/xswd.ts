import { checkOptionNames } from '@quoin/core/adapter'
import { QuoinError, toHex } from '@quoin/serialization'
import type { XelisProvider } from '../network/provider.js'
import { resultOf } from '../network/rpc.js'
import { openSocket } from '../network/socket.js'
import { connectSigner, type WalletSigner } from './signer.js'

export interface XswdOptions {
  readonly provider: XelisProvider
  /** What the wallet shows its user. `url` must be the page's own, in a browser. */
  readonly application: { readonly name: string; readonly description: string; readonly url?: string }
  /** The default is where a wallet on this machine listens: `ws://127.0.0.1:44325/xswd`. */
  readonly url?: string
}

const PERMISSIONS = ['get_address', 'get_balance', 'get_version', 'build_transaction']

/** A signer through XSWD, by which a wallet asks its user. It resolves once the user has accepted the application. */
export async function xswdSigner(options: XswdOptions): Promise<WalletSigner & { close(): void }> {
  checkOptionNames(options, ['provider', 'application', 'url'], 'xswdSigner')
  const { provider, application, url = 'ws://127.0.0.1:44325/xswd' } = options
  const id = toHex(crypto.getRandomValues(new Uint8Array(32)))
  const pending = new Map<unknown, { resolve(reply: unknown): void; reject(error: unknown): void }>()
  let ended: unknown
  const end = (error: unknown): void => {
    ended = error
    for (const { reject } of pending.values()) reject(error)
  }
  // The answer to the registration has the application's id, or none if it is a refusal.
  const socket = await openSocket(url, { message: (reply) => pending.get(reply.id ?? id)?.resolve(reply), closed: end })
  const close = (): void => {
    end(new QuoinError('NETWORK_ERROR', 'The connection to the wallet was closed', {}))
    socket.close()
  }

  async function exchange(method: string, message: { readonly id: unknown }, signal?: AbortSignal): Promise<unknown> {
    signal?.throwIfAborted()
    if (ended) throw ended
    const abort = (): void => pending.get(message.id)?.reject(signal?.reason)
    const reply = new Promise((resolve, reject) => pending.set(message.id, { resolve, reject }))
    signal?.addEventListener('abort', abort)
    socket.send(message)
    try {
      return resultOf(method, await reply)
    } finally {
      pending.delete(message.id)
      signal?.removeEventListener('abort', abort)
    }
  }

  let count = 0
  try {
    const registration = { id, ...application, permissions: PERMISSIONS }
    await exchange('XSWD', registration)
    const signer = await connectSigner(provider, (method, params, signal) => {
      const request = { jsonrpc: '2.0', id: ++count, method: `wallet.${method}`, params }
      return exchange(method, request, signal)
    })
    return { ...signer, close }
  } catch (error) {
    close()
    throw error
  }
}
