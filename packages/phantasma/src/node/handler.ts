import { isRecord } from '@quoin/core/adapter'
import type { HttpHandler } from '@quoin/core/engine'
import { QuoinError, quote } from '@quoin/serialization'
import { CHAIN_METHODS } from './chain.js'
import type { Node } from './parameters.js'
import { TOKEN_METHODS } from './tokens.js'
import { TRANSACTION_METHODS } from './transactions.js'

/** No method takes more. */
const MAX_PARAMS = 9

/** The node's JSON-RPC, at `/rpc` and at `/`. */
export function createHandler(node: Node): HttpHandler {
  const methods = new Map(Object.entries({ ...CHAIN_METHODS, ...TOKEN_METHODS, ...TRANSACTION_METHODS }))
  return async (request) => {
    const body: unknown = await request.json().catch(() => undefined)
    const { id = null, method, params = [] } = isRecord(body) ? body : {}
    const isPlain = (value: unknown): boolean => typeof value !== 'object' || value === null
    const reply = (status: number, fields: object): Response =>
      Response.json({ jsonrpc: '2.0', id: isPlain(id) ? id : null, ...fields }, { status })
    const fail = (status: number, code: number, message: string): Response =>
      reply(status, { error: { code, message } })
    if (!['/', '/rpc'].includes(new URL(request.url).pathname))
      return fail(404, -32600, 'The JSON-RPC endpoint is /rpc')
    if (typeof method !== 'string' || !Array.isArray(params) || !params.every(isPlain)) {
      return fail(400, -32600, 'Expected a POST of one JSON-RPC request, with a list of plain params')
    }
    const run = methods.get(method)
    if (!run) return fail(200, -32601, `The method ${quote(method)} is not supported by this devnet`)
    const { journal } = node.ledger.state
    const before = journal.snapshot()
    try {
      return reply(200, { result: run(node, ...params.slice(0, MAX_PARAMS).map((param) => String(param ?? ''))) })
    } catch (error) {
      journal.restore(before)
      if (!(error instanceof QuoinError)) throw error
      return fail(200, -32603, error.message)
    }
  }
}
