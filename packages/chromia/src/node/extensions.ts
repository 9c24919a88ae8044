import type { BlockRef, Failure, Json, RawEvent } from '@quoin/core/adapter'
import { fromHex, toHex } from '@quoin/serialization'
import { decodeGtv, encodeGtv, isGtvArray } from '@quoin/serialization/gtv'
import type { Emitted } from '../client/dialect.js'
import { failureOf } from '../ledger/blockchain.js'
import { ridOf } from '../ledger/deployment.js'
import type { Included } from '../ledger/network.js'
import { type Exchange, jsonOf, type Routes, reject, ridIn } from './route.js'

const PAGE = 256

export type DeployRequest = {
  readonly version: 1
  readonly name: string
  readonly code: Json
  /** The module arguments and the salt, as a GTV array in hex. */
  readonly settings: string
}

export interface EventReply extends Pick<RawEvent, 'address' | 'txId' | 'block' | 'index'> {
  readonly type: string
  /** GTV, in hex. */
  readonly data: string
}

export interface ReceiptReply {
  readonly block?: BlockRef
  readonly steps: number
  readonly events: readonly EventReply[]
  readonly failure?: Failure
}

export interface EventsReply {
  /** How many events came before these. */
  readonly start: number
  readonly height: number
  readonly events: readonly EventReply[]
}

const refOf = ({ id, height }: BlockRef): BlockRef => ({ id, height })

function eventReply({ address, txId, block, index, payload }: RawEvent): EventReply {
  const { type, data } = payload as Emitted
  return { address, txId, block: refOf(block), index, type, data: toHex(encodeGtv(data)) }
}

const receiptReply = ({ block, steps, events }: Included): ReceiptReply => ({
  block: refOf(block),
  steps,
  events: events.map(eventReply),
})

/** Safe to repeat: the same request names the same blockchain. */
function deploy(exchange: Exchange): ReceiptReply {
  const { network } = exchange
  const { version, name, code = null, settings } = jsonOf(exchange)
  if (version !== 1 || typeof name !== 'string') reject(400, 'Expected a deployment of format 1')
  const parts = decodeGtv(fromHex(String(settings)))
  const [moduleArgs = new Map(), salt = null] = isGtvArray(parts) ? parts : []
  // The code was parsed from JSON, and opening it checks the rest.
  const deployment = { name, code: code as Json, moduleArgs, salt }
  const earlier = network.included(ridOf(deployment))
  if (earlier) return receiptReply(earlier)
  const execution = network.start(deployment)
  if (execution.status === 'halt')
    return { steps: execution.cost.steps, events: [], failure: failureOf(execution.halt) }
  network.mine()
  return receiptReply(execution.value)
}

const countIn = (text: string): number => (/^\d{1,15}$/.test(text) ? Number(text) : reject(400, 'Expected a number'))

/** What a devnet serves beyond a node's API, for `connectDevnet` and `quoin deploy`. */
export const EXTENSION_ROUTES: Routes = {
  'GET /quoin': () => ({ devnet: 1 }),
  'POST /quoin/blockchains': deploy,
  'GET /quoin/receipts/*': ({ network }, rid) =>
    receiptReply(network.included(ridIn(rid)) ?? reject(404, `There is no transaction ${rid}`)),
  'GET /quoin/blocks/*': ({ network }, height) => network.blocks[countIn(height)]?.id ?? null,
  'GET /quoin/events/*/*'({ network }, rid, after): EventsReply {
    const all = network.events.of(ridIn(rid))
    const start = after === 'latest' ? Math.max(0, all.length - PAGE) : countIn(after)
    return { start, height: network.head.height, events: all.slice(start, start + PAGE).map(eventReply) }
  },
}
