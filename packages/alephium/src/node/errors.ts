import { QuoinError } from '@quoin/serialization'

/** An answer other than 200. Its text is the node's wherever the node has one. */
export class ApiError extends QuoinError<'API_ERROR', { readonly status: number; readonly resource?: string }> {
  constructor(status: number, detail: string, resource?: string) {
    super('API_ERROR', detail, { status, resource })
  }
}

export const badRequest = (detail: string): ApiError => new ApiError(400, detail)
export const notFound = (resource: string): ApiError => new ApiError(404, `${resource} not found`, resource)
/** The node answers 500 for much that is the caller's doing, such as a failed assertion or a lack of funds. */
export const failed = (detail: string): ApiError => new ApiError(500, detail)

/** The SDK tells that a contract does not exist by the `KeyNotFound` in this text. */
export function missingContract(id: string, store = 'CachedKV'): ApiError {
  const cause = `org.alephium.util.AppException: Key ContractId(hex"${id}") not found in ${store}.get`
  return failed(`Failed in IO: org.alephium.io.IOError$KeyNotFound: ${cause}`)
}

const STATUS_BY_CODE: Readonly<Record<string, number>> = {
  INVALID_BYTES: 400,
  INVALID_KEY: 400,
  INVALID_REQUEST: 400,
  INVALID_VALUE: 400,
  CANNOT_BUILD: 500,
  INVALID_CALL: 500,
  UNSUPPORTED: 501,
}

/** Throws whatever is a fault of Quoin's rather than of the request. */
export function toApiError(error: unknown): ApiError {
  if (error instanceof ApiError) return error
  const status = error instanceof QuoinError ? STATUS_BY_CODE[error.code] : undefined
  if (!(error instanceof QuoinError) || status === undefined) throw error
  return new ApiError(status, error.message)
}
