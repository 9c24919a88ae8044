import type { HttpHandler, SocketHandler } from '@quoin/core/engine'
import { writeJson } from '../client/network/json.js'
import type { Chain } from '../ledger/chain.js'
import { daemonMethods } from './daemon.js'
import { answer, type Methods } from './json-rpc.js'
import { createSubscriptions } from './subscriptions.js'
import { walletMethods } from './wallet.js'

function prefixed(prefix: string, methods: Methods): Methods {
  return Object.fromEntries(Object.entries(methods).map(([name, run]) => [prefix + name, run]))
}

/** The account and the service that a path names. A bare `/xswd` is the deployer's. */
function routeOf(path: string): { readonly name: string | undefined; readonly service: string } | undefined {
  const [, name, service] = /^(?:\/wallet\/([^/]+))?\/(json_rpc|xswd)$/.exec(path) ?? []
  try {
    return service
      ? { name: name ? decodeURIComponent(name) : service === 'xswd' ? 'deployer' : undefined, service }
      : undefined
  } catch {
    return undefined
  }
}

/** XSWD's first message names the application. A devnet accepts every one that is well formed. */
function register(text: string): { readonly accepted: boolean; readonly reply: string } {
  let application: Record<string, unknown> = {}
  try {
    application = Object(JSON.parse(text))
  } catch {}
  const { id, name, description } = application
  const fits = (value: unknown, length: number): boolean => typeof value === 'string' && value.length <= length
  const accepted = typeof id === 'string' && /^[\da-f]{64}$/i.test(id) && fits(name, 32) && fits(description, 255)
  const message =
    'An application needs an id of 32 bytes in hex, a name of at most 32 characters and a description of at most 255'
  const body = accepted
    ? { id, result: { message: 'Application has been registered', success: true } }
    : { id: null, error: { code: -32004, kind: 'INVALID_APPLICATION_DATA', message } }
  return { accepted, reply: writeJson({ jsonrpc: '2.0', ...body }) }
}

/**
 * Serves the daemon at `/json_rpc`, and for each named account a wallet at `/wallet/NAME/json_rpc` and
 * `/wallet/NAME/xswd`. `account` gives a name's address, and funds it.
 */
export function createHandler(chain: Chain, account: (name: string) => string): HttpHandler {
  const daemon = daemonMethods(chain)
  const walletOf = (name: string): Methods => walletMethods(chain, account(name))

  async function handle(request: Request): Promise<Response> {
    const route = routeOf(new URL(request.url).pathname)
    if (route?.service !== 'json_rpc') return Response.json({ detail: 'Not found' }, { status: 404 })
    if (request.method !== 'POST') return Response.json({ detail: 'Send a POST, or open a WebSocket' }, { status: 405 })
    const text = await request.text()
    const reply = answer(route.name === undefined ? daemon : walletOf(route.name), text)
    return new Response(reply, { headers: { 'content-type': 'application/json' } })
  }

  function socket(path: string, send: (text: string) => void): SocketHandler | undefined {
    const route = routeOf(path)
    if (!route) return undefined
    const { name, service } = route
    const { methods, flush } = createSubscriptions(chain, send)
    const node = { ...daemon, ...methods }
    let isRegistered = service !== 'xswd'
    return {
      changed: flush,
      receive(text) {
        flush()
        if (isRegistered) {
          const wallet = name === undefined ? undefined : walletOf(name)
          const both = wallet && service === 'xswd' && { ...prefixed('node.', node), ...prefixed('wallet.', wallet) }
          return send(answer(both || wallet || node, text))
        }
        const { accepted, reply } = register(text)
        isRegistered = accepted
        send(reply)
      },
    }
  }

  return Object.assign(handle, { socket })
}
