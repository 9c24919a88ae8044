import { createTransport, type HttpOptions } from '@quoin/core/adapter'
import { QuoinError, quote } from '@quoin/serialization'
import { quoteLongIntegers, unexpected, writeJson } from './json.js'

/** One JSON-RPC call. Throws `RPC_ERROR` for the server's refusal. */
export type Rpc = (method: string, params?: object, signal?: AbortSignal) => Promise<unknown>

export function resultOf(method: string, reply: unknown): unknown {
  const { result, error }: Record<string, unknown> = Object(reply)
  if (!error && result === undefined) throw unexpected(`a result for ${method}`)
  if (!error) return result
  const { code, kind, message }: Record<string, unknown> = Object(error)
  throw new QuoinError('RPC_ERROR', `${method}: ${quote(String(message), 400)}`, { code, kind, message })
}

/** `undefined` where the server refuses with a message that says something is not there. */
export async function unlessAbsent<Result>(answer: Promise<Result>, absent: RegExp): Promise<Result | undefined> {
  try {
    return await answer
  } catch (error) {
    if (error instanceof QuoinError && error.code === 'RPC_ERROR' && absent.test(Object(error.details).message))
      return undefined
    throw error
  }
}

const NOT_FOUND = /not found|no data found|no contract (balance|module)/i

/** The daemon's answer, which is empty for something that it does not have. */
export async function find(
  rpc: Rpc,
  method: string,
  params: object,
  signal?: AbortSignal,
): Promise<Record<string, unknown>> {
  return Object(await unlessAbsent(rpc(method, params, signal), NOT_FOUND))
}

export const rootOf = (url: string): string => String(url).replace(/(\/json_rpc)?\/*$/, '')

export function createRpc(options: HttpOptions): Rpc {
  const send = options.fetch ?? ((url, init) => fetch(url, init))
  const transport = createTransport({
    ...options,
    url: rootOf(options.url),
    async fetch(url, init) {
      const response = await send(url, init)
      return new Response(quoteLongIntegers(await response.text()) || null, response)
    },
  })
  return async (method, params, signal) => {
    const content = { type: 'application/json', data: writeJson({ jsonrpc: '2.0', id: 1, method, params }) }
    const reply = await transport({
      path: '/json_rpc',
      content,
      signal,
      accept: (answer) => Object(answer.body).jsonrpc === '2.0',
    })
    return resultOf(method, reply.body)
  }
}
