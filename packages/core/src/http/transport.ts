import { QuoinError, quote } from '@quoin/serialization'
import { checkOptionNames } from '../abi/input.js'
import { checkCounts, createQueue, linkedController, sleep } from './waiting.js'

export interface HttpOptions {
  readonly url: string
  readonly apiKey?: string
  readonly headers?: Readonly<Record<string, string>>
  /** Milliseconds for one attempt. The default is 30,000. */
  readonly timeout?: number
  /** Further attempts after a network failure, a time-out, a 429 or a 5xx. The default is 10. */
  readonly retries?: number
  /** Milliseconds before the first retry, doubling up to 64 times that. The default is 100. */
  readonly retryDelay?: number
  /** Requests in flight at once. The default is 8. */
  readonly concurrency?: number
  /** At most this many requests start in any 60 seconds. */
  readonly requestsPerMinute?: number
  /** Milliseconds between checks of a pending transaction. By default they start at once and slow down to 4,000. */
  readonly pollingInterval?: number
  readonly fetch?: (url: string, init: RequestInit) => Promise<Response>
}

interface Content {
  readonly type: string
  readonly data: BodyInit
}

/** Bytes as the `content` of a request. */
export const octets = (bytes: Uint8Array): Content => ({
  type: 'application/octet-stream',
  data: new Uint8Array(bytes),
})

export interface HttpRequest {
  /** With its query. Whatever a user gave must have been through `encodeURIComponent`. */
  readonly path: string
  /** Makes it a POST, of JSON. A retry sends the same body again. */
  readonly body?: unknown
  /** Makes it a POST of a body that is encoded already. */
  readonly content?: Content
  /** Reads the body of a 2xx reply that is not JSON. */
  readonly read?: (response: Response) => Promise<unknown>
  readonly signal?: AbortSignal | undefined
  /** Whether a reply that is not 2xx is an answer, to be returned rather than retried or thrown. */
  readonly accept?: (reply: HttpReply) => boolean
}

export interface HttpReply {
  readonly status: number
  /** The parsed JSON, or the text of an error that is not JSON. */
  readonly body: unknown
}

/** Throws `NETWORK_ERROR` once the retries are spent, and `HTTP_ERROR` for a refusal. */
export type Transport = (request: HttpRequest) => Promise<HttpReply>

const COUNTS = { timeout: 1, retries: 0, retryDelay: 0, concurrency: 1, requestsPerMinute: 1, pollingInterval: 1 }
/** A server that asks for a longer wait has its answer passed on. */
const MAX_RETRY_AFTER = 300_000

function retryAfter(header: string | null): number {
  return (header && (/^\d+$/.test(header) ? Number(header) * 1000 : Date.parse(header) - Date.now())) || 0
}

export function createTransport(options: HttpOptions): Transport {
  checkOptionNames(options, ['url', 'apiKey', 'headers', 'fetch', ...Object.keys(COUNTS)], 'createProvider')
  checkCounts(options, COUNTS)
  const { url, apiKey, timeout = 30_000, retries = 10, retryDelay = 100, requestsPerMinute } = options
  if (!URL.canParse(url) || !/^https?:\/\/[^/@?#]+(\/[^?#]*)?$/i.test(url)) {
    throw new QuoinError('INVALID_OPTION', 'url must be http(s), without a login or a query', { option: 'url' })
  }
  // Errors show the origin alone, since some hosts put a key in the path.
  const { origin } = new URL(url)
  const queue = createQueue(options.concurrency ?? 8)
  const starts: number[] = []
  let pausedUntil = 0

  async function attempt({ path, body, content, read, signal }: HttpRequest): Promise<HttpReply & { wait: number }> {
    const now = Date.now()
    const freed = requestsPerMinute && starts.length >= requestsPerMinute ? (starts.shift() ?? 0) + 60_000 : 0
    const start = Math.max(now, pausedUntil, freed)
    if (requestsPerMinute) starts.push(start)
    if (start > now) await sleep(start - now, signal)
    const controller = linkedController(signal)
    sleep(timeout, controller.signal).then(
      () => controller.abort(new Error(`no answer in ${timeout} ms`)),
      () => {},
    )
    const sent = body === undefined ? content : { type: 'application/json', data: JSON.stringify(body) }
    try {
      const response = await (options.fetch ?? fetch)(url.replace(/\/+$/, '') + path, {
        method: sent ? 'POST' : 'GET',
        body: sent?.data,
        headers: {
          ...(sent && { 'content-type': sent.type }),
          ...(apiKey && { 'x-api-key': apiKey }),
          ...options.headers,
        },
        // A redirect would hand the key to another host.
        redirect: apiKey || options.headers ? 'manual' : 'follow',
        signal: controller.signal,
      })
      const reply = { status: response.status, wait: retryAfter(response.headers.get('retry-after')) }
      if (read && response.ok) return { ...reply, body: await read(response) }
      const text = await response.text()
      try {
        return { ...reply, body: JSON.parse(text) }
      } catch {
        if (response.ok) throw new Error(`the reply is not JSON: ${quote(text)}`)
        return { ...reply, body: text }
      }
    } finally {
      controller.abort()
    }
  }

  return async (request) => {
    const { path, signal, accept } = request
    for (let retry = 0; ; retry++) {
      let reply: (HttpReply & { wait: number }) | undefined
      let cause: unknown
      try {
        reply = await queue(() => attempt(request))
      } catch (error) {
        signal?.throwIfAborted()
        cause = error
      }
      const status = reply?.status ?? 0
      if (reply && ((status >= 200 && status < 300) || accept?.(reply))) return reply
      const wait = reply?.wait ?? 0
      const passing = !reply || status === 408 || status === 429 || (status >= 500 && status !== 501)
      if (!passing || retry >= retries || wait > MAX_RETRY_AFTER) {
        const said = typeof reply?.body === 'string' ? reply.body : JSON.stringify(reply?.body)
        const why = reply ? `${status} ${quote(said, 400)}` : String(Object(cause).cause ?? cause)
        const details = { status: reply?.status, body: reply?.body, attempts: retry + 1 }
        throw new QuoinError(passing ? 'NETWORK_ERROR' : 'HTTP_ERROR', `${origin}${path}: ${why}`, details, { cause })
      }
      // Retry-After holds for every request to this server, not only for the one that was told.
      pausedUntil = Math.max(pausedUntil, Date.now() + wait)
      await sleep(retryDelay * 2 ** Math.min(retry, 6) * (0.5 + Math.random() / 2), signal)
    }
  }
}
