import { type Failure, type HttpReply, octets, type Transport } from '@quoin/core/adapter'
import { QuoinError } from '@quoin/serialization'
import { decodeGtv, encodeGtv, type Gtv, type MerkleVersion } from '@quoin/serialization/gtv'

export const isNotFound = ({ status }: HttpReply): boolean => status === 404

export const readBytes = async (response: Response): Promise<Uint8Array> => new Uint8Array(await response.arrayBuffer())

/** The text of a node's refusal. */
export const errorOf = ({ body }: HttpReply): string => String(Object(body).error ?? body)

export const notFound = (rid: string): QuoinError =>
  new QuoinError('CONTRACT_NOT_FOUND', `This node does not run the blockchain ${rid}`, { address: rid })

/** A node gives only a text, and does not say whether a `require` or the interpreter raised it. */
export function failureOf(text: string): Failure | undefined {
  const [, message] = /^(?:\[[^\n]*?\] )?(?:Operation|Query) '[^']*' failed: (.*)$/s.exec(text) ?? []
  return message === undefined ? undefined : { kind: 'revert', error: message }
}

export async function query(
  transport: Transport,
  rid: string,
  request: readonly [name: string, args: ReadonlyMap<string, Gtv>],
  signal?: AbortSignal,
): Promise<{ readonly gtv: Gtv } | { readonly failure: Failure }> {
  const accept = ({ status }: HttpReply): boolean => status === 400 || status === 404
  const reply = await transport({
    path: `/query_gtv/${rid}`,
    content: octets(encodeGtv(request)),
    read: readBytes,
    accept,
    signal,
  })
  if (reply.body instanceof Uint8Array) return { gtv: decodeGtv(reply.body) }
  if (isNotFound(reply)) throw notFound(rid)
  const message = errorOf(reply)
  return { failure: failureOf(message) ?? { kind: 'halt', reason: 'InvalidQuery', message } }
}

/** The height of the block that comes next, or `undefined` if the node does not run the blockchain. */
export async function nextHeight(transport: Transport, rid: string, signal?: AbortSignal): Promise<number | undefined> {
  const reply = await transport({ path: `/blockchain/${rid}/height`, accept: isNotFound, signal })
  return isNotFound(reply) ? undefined : Number(Object(reply.body).blockHeight)
}

/** A node that is older than the route, or a configuration without the feature, has version 1. */
export async function merkleVersionOf(transport: Transport, rid: string, signal?: AbortSignal): Promise<MerkleVersion> {
  const { body } = await transport({ path: `/config/${rid}/features`, accept: isNotFound, signal })
  const version: unknown = Object(body).merkle_hash_version ?? 1
  if (version === 1 || version === 2) return version
  throw new QuoinError(
    'INVALID_RESPONSE',
    `The blockchain ${rid} has a merkle hash version that is neither 1 nor 2`,
    {},
  )
}
