import type { HttpHandler } from '@quoin/core/engine'
import { ByteWriter, unsupported } from '@quoin/serialization'
import { hash } from '@quoin/serialization/ralph'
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

interface Match {
  readonly route: Route
  readonly parameters: ReadonlyMap<string, string>
}

function matcher(): (method: string, path: string) => Match {
  const table = FAMILIES.flatMap((routes) => Object.entries(routes)).map(([key, route]) => {
    const [method, path = ''] = key.split(' ')
    return { method, route, pattern: new RegExp(`^${path.replace(/\{(\w+)\}/g, '(?<$1>[^/]+)')}/?$`) }
  })
  return (method, path) => {
    const candidates = table.filter(({ pattern }) => pattern.test(path))
    const found = candidates.find((candidate) => candidate.method === method)
    if (found) {
      // Of all that is escaped in a URL, only the colon of a groupless address can be part of a valid parameter.
      const groups = found.pattern.exec(path.replace(/%3A/gi, ':'))?.groups ?? {}
      return { route: found.route, parameters: new Map(Object.entries(groups)) }
    }
    const [, feature, hint] = LEFT_OUT.find(([pattern]) => pattern.test(path)) ?? []
    if (feature) throw unsupported(feature, hint)
    throw candidates.length > 0 ? new ApiError(405, `${path} does not take ${method}`) : notFound(`Route ${path}`)
  }
}

/**
 * The HTTP API of node v4.6.0 over a ledger. Clients judge lock times by their own clock, so the ledger follows `clock`
 * from here on.
 */
export function createNodeHandler(flow: BlockFlow, clock: () => number = Date.now): HttpHandler {
  flow.clock = clock
  const match = matcher()
  let serial = 0
  const freshHash = (): Uint8Array => hash(new ByteWriter().u32(serial++).finish())
  const node: Node = { flow, archive: new Archive(flow.history), freshHash }
  return async (request) => {
    try {
      const url = new URL(request.url)
      const { route, parameters } = match(request.method, url.pathname)
      const body = await request.text()
      if (body.length > MAX_BODY_LENGTH)
        throw new ApiError(413, `The body is longer than ${MAX_BODY_LENGTH} characters`)
      return Response.json(await route(new ApiRequest(url, parameters, body), node))
    } catch (error) {
      const { message: detail, details } = toApiError(error)
      return Response.json({ resource: details.resource, detail }, { status: details.status })
    }
  }
}
