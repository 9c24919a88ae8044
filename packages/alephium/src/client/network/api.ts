import { createTransport, type HttpOptions, isRecord } from '@quoin/core/adapter'
import { QuoinError, quote } from '@quoin/serialization'

/** JSON from a node. Each part is checked as it is read, and a wrong one is named by its path. */
export class Reply {
  readonly json: unknown
  readonly #path: string

  constructor(json: unknown, path: string) {
    this.json = json
    this.#path = path
  }

  invalid(expected: string): QuoinError {
    return new QuoinError('INVALID_RESPONSE', `The node's ${this.#path} is not ${expected}`, { path: this.#path })
  }

  get(key: string): Reply {
    return new Reply(isRecord(this.json) ? this.json[key] : undefined, `${this.#path}.${key}`)
  }

  text(pattern = /^/): string {
    if (typeof this.json === 'string' && pattern.test(this.json)) return this.json
    throw this.invalid('text of the expected form')
  }

  hex(): string {
    return this.text(/^[\da-f]*$/)
  }

  big(): bigint {
    return BigInt(this.text(/^-?\d+$/))
  }

  int(): number {
    if (Number.isSafeInteger(this.json)) return Number(this.json)
    throw this.invalid('a whole number')
  }

  bool(): boolean {
    if (typeof this.json === 'boolean') return this.json
    throw this.invalid('a boolean')
  }

  list(): Reply[] {
    if (Array.isArray(this.json)) return this.json.map((item, index) => new Reply(item, `${this.#path}[${index}]`))
    throw this.invalid('a list')
  }

  /** The node leaves some empty lists out. */
  listIfAny(): Reply[] {
    return this.json === undefined || this.json === null ? [] : this.list()
  }
}

interface Request {
  readonly body?: unknown
  readonly signal?: AbortSignal | undefined
}

export interface Api {
  readonly pollingInterval: number | undefined
  /** The release hash of each debug code that has been deployed or called from here. */
  readonly codeIds: Map<string, string>
  /** The reply, or the node's reason for refusing. */
  ask(path: string, request?: Request): Promise<Reply | string>
  /** Throws `NODE_REFUSED` for a refusal. */
  get(path: string, request?: Request): Promise<Reply>
  networkId(signal?: AbortSignal): Promise<number>
}

export function refused(detail: string): QuoinError {
  return new QuoinError('NODE_REFUSED', `The node refused: ${quote(detail, 600)}`, { detail })
}

/** A node answers a failed script or an unknown contract with a 500 too. Unlike a fault, that is not worth retrying. */
function refusalIn({ status, body }: { readonly status: number; readonly body: unknown }): string | undefined {
  const { detail } = Object(body)
  const isAnswer =
    [400, 404, 500].includes(status) && typeof detail === 'string' && !/^Internal server error/i.test(detail)
  return isAnswer ? detail : undefined
}

export function createApi(options: HttpOptions): Api {
  const transport = createTransport(options)
  let networkId: number | undefined
  const api: Api = {
    pollingInterval: options.pollingInterval,
    codeIds: new Map(),
    async ask(path, request) {
      const reply = await transport({ path, ...request, accept: (answer) => refusalIn(answer) !== undefined })
      return refusalIn(reply) ?? new Reply(reply.body, `reply to ${path}`)
    },
    async get(path, request) {
      const reply = await api.ask(path, request)
      if (typeof reply === 'string') throw refused(reply)
      return reply
    },
    async networkId(signal) {
      networkId ??= (await api.get('/infos/chain-params', { signal })).get('networkId').int()
      return networkId
    },
  }
  return api
}
