import type { Halt } from '@quoin/core/engine'
import { decodeGtv, encodeGtv, type Gtv, gtvFromJson, gtvToJson, isGtvArray, isGtvDict } from '@quoin/serialization/gtv'
import { blockchainAt, type Exchange, type Routes, reject } from './route.js'

/** A failure in the words of a node, which clients take apart. */
export function describe(routine: string, { message, span }: Halt): string {
  const place = span ? `[${span.source.path}:${span.source.lineAt(span.start)}] ` : ''
  return `${place}${routine} failed: ${message}`
}

function ask(exchange: Exchange, chain: string, name: Gtv | undefined, args: Gtv | undefined): Gtv {
  const blockchain = blockchainAt(exchange, chain)
  if (typeof name !== 'string' || !isGtvDict(args)) reject(400, "Expected a query's name and a dict of arguments")
  const execution = blockchain.query(name, args, exchange.network.tracer.listener)
  if (execution.status === 'success') return execution.value
  const { halt } = execution
  return reject(400, halt.reason === 'UnknownQuery' ? `Unknown query: ${name}` : describe(`Query '${name}'`, halt))
}

/** `type` names the query, and the other entries are its arguments. */
function askFlat(exchange: Exchange, chain: string, entries: Gtv): Gtv {
  const args = new Map(isGtvDict(entries) ? entries : [])
  const name = args.get('type')
  args.delete('type')
  return ask(exchange, chain, name, args)
}

/** In a URL, what reads as an integer or a boolean is one. */
function argumentsIn({ search }: Exchange): Gtv {
  const read = (text: string): Gtv => (/^(true|false|-?(0|[1-9]\d{0,17}))$/.test(text) ? gtvFromJson(text) : text)
  return new Map(Array.from(search, ([key, text]) => [key, key === 'type' ? text : read(text)]))
}

const asJson = (gtv: Gtv): Response => new Response(gtvToJson(gtv), { headers: { 'content-type': 'application/json' } })
const asBytes = (gtv: Gtv): Response =>
  new Response(new Uint8Array(encodeGtv(gtv)), { headers: { 'content-type': 'application/octet-stream' } })

export const QUERY_ROUTES: Routes = {
  'GET /query/*': (exchange, chain) => asJson(askFlat(exchange, chain, argumentsIn(exchange))),
  'POST /query/*': (exchange, chain) =>
    asJson(askFlat(exchange, chain, gtvFromJson(new TextDecoder().decode(exchange.body)))),
  'GET /query_gtv/*': (exchange, chain) => asBytes(askFlat(exchange, chain, argumentsIn(exchange))),
  'POST /query_gtv/*'(exchange, chain) {
    const request = decodeGtv(exchange.body)
    const [name, args] = isGtvArray(request) && request.length === 2 ? request : []
    return asBytes(ask(exchange, chain, name, args))
  },
}
