import { type HttpHandler, routeFinder } from '@quoin/core/engine'
import { QuoinError, quote } from '@quoin/serialization'

/** A reply that is not 200. A node answers in plain text, and in JSON where it has details; an indexer always in JSON. */
export class Refusal extends QuoinError<'HTTP_REFUSAL', undefined> {
  readonly status: number
  readonly body: object | undefined

  constructor(status: number, message: string, body?: object) {
    super('HTTP_REFUSAL', message, undefined)
    this.status = status
    this.body = body
  }
}

export const badRequest = (message: string) => new Refusal(400, message)
export const notFound = (message: string) => new Refusal(404, message)

export interface Call {
  /** The path's `*` segments, decoded. */
  readonly params: readonly string[]
  readonly query: URLSearchParams
  readonly contentType: string
  readonly body: Uint8Array
}

/** Answers by `METHOD /path`, where `*` stands for one segment. An answer is the JSON of a 200. */
export type Routes = Readonly<Record<string, (call: Call) => unknown>>

/** The hex of the largest transaction, in JSON, fits. */
const MAX_BODY = 5 * 1024 * 1024

/** Runs a reader of what the client sent, whose complaints are then the client's fault. */
export function parsing<Parsed>(what: string, parse: () => Parsed): Parsed {
  try {
    return parse()
  } catch (error) {
    if (error instanceof QuoinError || error instanceof SyntaxError || error instanceof URIError)
      throw badRequest(`Failed to parse ${what}: ${error.message}`)
    throw error
  }
}

async function readBody(request: Request): Promise<Uint8Array> {
  const body = new Uint8Array(await request.arrayBuffer())
  if (body.length > MAX_BODY) throw new Refusal(413, `The body is larger than ${MAX_BODY} bytes`)
  return body
}

function refuse(pathname: string, { status, message, body }: Refusal): Response {
  if (body) return Response.json(body, { status })
  if (!pathname.startsWith('/extended')) return new Response(message, { status })
  return Response.json({ statusCode: status, error: status === 404 ? 'Not Found' : 'Bad Request', message }, { status })
}

export function createRouter(routes: Routes): HttpHandler {
  const find = routeFinder(routes)
  return async (request) => {
    const { pathname, searchParams: query } = new URL(request.url)
    try {
      const match = find(request.method, pathname)
      if (!match.found) {
        if (match.methods.length > 0) throw new Refusal(405, `This route takes ${match.methods.join(' or ')}`)
        throw notFound(`A Quoin devnet does not serve ${quote(pathname, 200)}`)
      }
      const params = parsing('the path', () => match.segments.map(decodeURIComponent))
      const contentType = request.headers.get('content-type')?.split(';')[0]?.trim().toLowerCase() ?? ''
      return Response.json(match.route({ params, query, contentType, body: await readBody(request) }))
    } catch (error) {
      if (error instanceof Refusal) return refuse(pathname, error)
      throw error
    }
  }
}
