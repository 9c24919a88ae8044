import { QuoinError, quote } from '@quoin/serialization'
import { quoteLongIntegers, writeJson } from '../client/network/json.js'

export type Params = Readonly<Record<string, unknown>>
export type Methods = Readonly<Record<string, (params: Params, id: unknown) => unknown>>

/** The daemon takes no more calls in one batch. */
const MAX_BATCH = 20

export const notFound = (what: string): QuoinError => new QuoinError('NOT_FOUND', `Data not found on disk: ${what}`, {})

const failure = (id: unknown, code: number, kind: string, message: string): object => ({
  jsonrpc: '2.0',
  id,
  error: { code, kind, message },
})

function answerOne(methods: Methods, request: unknown): object {
  const { jsonrpc, id: given, method, params }: Params = Object(request)
  const id = typeof given === 'string' || typeof given === 'number' ? given : null
  if (jsonrpc !== '2.0' || typeof method !== 'string')
    return failure(id, -32600, 'INVALID_JSON_REQUEST', 'Invalid JSON request')
  const run = Object.hasOwn(methods, method) ? methods[method] : undefined
  if (!run) return failure(id, -32601, 'METHOD_NOT_FOUND', `Method ${quote(method)} in request was not found`)
  try {
    return { jsonrpc, id, result: run(Object(params), id) }
  } catch (error) {
    if (!(error instanceof QuoinError)) throw error
    // The readers that a client uses on answers are used here on parameters.
    if (error.code.startsWith('INVALID_'))
      return failure(id, -32602, 'INVALID_PARAMS', `Invalid params: ${error.message}`)
    return failure(id, -32004, error.code, error.message)
  }
}

/** The reply to a call or a batch. */
export function answer(methods: Methods, text: string): string {
  let request: unknown
  try {
    request = JSON.parse(quoteLongIntegers(text))
  } catch {
    return writeJson(failure(null, -32700, 'BODY_ERROR', 'Invalid body in request'))
  }
  if (!Array.isArray(request)) return writeJson(answerOne(methods, request))
  if (request.length > MAX_BATCH)
    return writeJson(failure(null, -32600, 'BATCH_LIMIT_EXCEEDED', 'Batch limit exceeded'))
  return writeJson(request.map((each) => answerOne(methods, each)))
}
