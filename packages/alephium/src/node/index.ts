import { type HttpHandler, routeFinder } from '@quoin/core/engine'
import { ByteWriter, unsupported } from '@quoin/serialization'
import { hash } from '@quoin/serialization/ralph/internal'
import type { BlockFlow } from '../ledger/index.js'
import { Archive } from './archive.js'
import { ApiError, notFound, toApiError } from './errors.js'
import { ApiRequest, type Node, type Route } from './request.js'
import { ADDRESS_ROUTES } from './routes/addresses.js'
import { BLOCK_ROUTES } from './routes/blocks.js'
import { CALL_ROUTES } from './routes/calls.js'
import { COMPILE_ROUTES } from './routes/compile.js'
import { CONTRACT_ROUTES } from './routes/contracts.js'
import { INFO_ROUTES } from './routes/infos.js'
import { MULTISIG_ROUTES } from './routes/multisig.js'
import { SCRIPT_ROUTES } from './routes/scripts.js'
import { TRANSACTION_ROUTES } from './routes/transactions.js'
import { TRANSFER_ROUTES } from './routes/transfers.js'

const FAMILIES = [
  ADDRESS_ROUTES,
  BLOCK_ROUTES,
  CALL_ROUTES,
  COMPILE_ROUTES,
  CONTRACT_ROUTES,
  INFO_ROUTES,
  MULTISIG_ROUTES,
  SCRIPT_ROUTES,
  TRANSACTION_ROUTES,
  TRANSFER_ROUTES,
]

const MAX_BODY_LENGTH = 8 * 1024 * 1024

/** Parts of the node's API that a devnet with one miner and no peers or wallets lacks. */
const LEFT_OUT: readonly [path: RegExp, feature: string, hint: string][] = [
  [/^\/wallets/, 'A node wallet', 'sign with a private key or a mnemonic'],
  [
    /^\/miners|hashrate$/,
    'Proof of work',
    'the devnet mines each transaction, and on /miners/cpu-mining/mine-one-block',
  ],
  [/^\/mempool/, 'Managing the mempool', 'the devnet mines each transaction at once'],
  [
    /^\/(infos\/(discovery|misbehaviors)|utils\/check-hash-indexing|export-blocks|metrics|ws)$/,
    'Node administration',
    '',
  ],
]

function missingRoute(method: string, path: string, others: readonly string[]): Error {
  const [, feature, hint] = LEFT_OUT.find(([pattern]) => pattern.test(path)) ?? []
  if (feature) return unsupported(feature, hint)
  return others.length > 0 ? new ApiError(405, `${path} does not take ${method}`) : notFound(`Route ${path}`)
}

/**
 * The HTTP API of node v4.6.0 over a ledger. Clients judge lock times by their own clock, so the ledger follows `clock`
 * from here on.
 */
export function createNodeHandler(flow: BlockFlow, clock: () => number = Date.now): HttpHandler {
  flow.clock = clock
  const find = routeFinder<Route>(Object.assign({}, ...FAMILIES))
  let serial = 0
  const freshHash = (): Uint8Array => hash(new ByteWriter().u32(serial++).finish())
  const node: Node = { flow, archive: new Archive(flow.history), freshHash }
  return async (request) => {
    try {
      const url = new URL(request.url)
      // Of all that is escaped in a URL, only the colon of a groupless address can be part of a valid parameter.
      const match = find(request.method, url.pathname.replace(/%3A/gi, ':'))
      if (!match.found) throw missingRoute(request.method, url.pathname, match.methods)
      const body = await request.text()
      if (body.length > MAX_BODY_LENGTH)
        throw new ApiError(413, `The body is longer than ${MAX_BODY_LENGTH} characters`)
      return Response.json(await match.route(new ApiRequest(url, match.named, body), node))
    } catch (error) {
      const { message: detail, details } = toApiError(error)
      return Response.json({ resource: details.resource, detail }, { status: details.status })
    }
  }
}
