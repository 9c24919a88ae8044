import { createTransport, type Failure, type HttpOptions, type Transport } from '@quoin/core/adapter'
import { QuoinError } from '@quoin/serialization'

type Signal = AbortSignal | undefined

/** A node and its indexer. Each call names a field that the reply must have, so that another kind of server is noticed. */
export interface Api {
  readonly transport: Transport
  readonly pollingInterval: number | undefined
  /** A GET, or with a `body` a POST. */
  get<Reply>(path: string, field: keyof Reply & string, signal: Signal, body?: unknown): Promise<Reply>
  /** The same, but `undefined` for a 404. */
  find<Reply>(path: string, field: keyof Reply & string, signal: Signal): Promise<Reply | undefined>
}

function expectField<Reply>(path: string, field: string, body: unknown): Reply {
  // The reply's type is the one in the route's OpenAPI description.
  if (field in Object(body)) return body as Reply
  throw new QuoinError('INVALID_RESPONSE', `The reply to ${path} has no ${field}: is this a Stacks API?`, { body })
}

export function createApi(options: HttpOptions): Api {
  const transport = createTransport(options)
  return {
    transport,
    pollingInterval: options.pollingInterval,
    get: async (path, field, signal, body) => expectField(path, field, (await transport({ path, signal, body })).body),
    async find(path, field, signal) {
      const reply = await transport({ path, signal, accept: ({ status }) => status === 404 })
      return reply.status === 404 ? undefined : expectField(path, field, reply.body)
    },
  }
}

/** A node describes a halt in Rust's notation, with the error's name inside that of its kind: `Runtime(DivisionByZero, …)`. */
export function haltOf(message: string): Failure {
  return {
    kind: 'halt',
    reason: /^(?:(?:Vm|Runtime|RuntimeCheck|Unchecked)\()*([A-Z]\w+)(?:[(,)]|$)/m.exec(message)?.[1] ?? 'Unknown',
    message,
  }
}
