import { type HttpHandler, routeFinder } from '@quoin/core/engine'
import { QuoinError, quote } from '@quoin/serialization'
import type { Network } from '../ledger/network.js'
import { EXTENSION_ROUTES } from './extensions.js'
import { QUERY_ROUTES } from './queries.js'
import { blockchainAt, type Exchange, type Routes, reject } from './route.js'
import { TRANSACTION_ROUTES } from './transactions.js'

const CHAIN_ROUTES: Routes = {
  'GET /brid/*': (exchange, chain) =>
    new Response(blockchainAt(exchange, chain).rid, { headers: { 'content-type': 'text/plain' } }),
  'GET /config/*/features': (exchange, chain) => ({
    merkle_hash_version: blockchainAt(exchange, chain).settings.merkleVersion,
  }),
  'GET /blockchain/*/height'(exchange, chain) {
    blockchainAt(exchange, chain)
    return { blockHeight: exchange.network.head.height + 1 }
  },
}

/** A node's REST API over a devnet. */
export function createHandler(network: Network): HttpHandler {
  const find = routeFinder({ ...CHAIN_ROUTES, ...QUERY_ROUTES, ...TRANSACTION_ROUTES, ...EXTENSION_ROUTES })
  const rejections = new Map<string, string>()
  const answer = (method: string, path: string, exchange: Exchange): unknown => {
    const match = find(method, path)
    if (match.found) return match.route(exchange, ...match.segments)
    return reject(404, `${quote(`${method} ${path}`)} is not supported by this devnet`)
  }
  return async (request) => {
    const { pathname, searchParams: search } = new URL(request.url)
    const body = new Uint8Array(await request.arrayBuffer())
    // No GTV starts with a brace, and clients differ in the content type that they declare.
    const isJson = body[0] === 0x7b || Boolean(request.headers.get('content-type')?.includes('json'))
    const before = network.journal.snapshot()
    try {
      const result = answer(request.method, pathname, { network, rejections, body, isJson, search })
      return result instanceof Response ? result : Response.json(result)
    } catch (error) {
      network.journal.restore(before)
      if (!(error instanceof QuoinError)) throw error
      return Response.json(
        { error: error.message },
        { status: error.code === 'HTTP_ERROR' ? error.details.status : 400 },
      )
    }
  }
}
