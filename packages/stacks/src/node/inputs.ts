import { ByteReader, fromHex, quote } from '@quoin/serialization'
import { type ClarityValue, MAX_ARGUMENT_DEPTH, parsePrincipal, readValue } from '@quoin/serialization/clarity/internal'
import { badRequest, type Call, parsing } from './router.js'

export function jsonBody({ contentType, body }: Call): unknown {
  if (contentType !== 'application/json') throw badRequest('Invalid content-type: expected application/json')
  return parsing('the JSON body', () => JSON.parse(new TextDecoder().decode(body)))
}

function text(what: string, input: unknown): string {
  if (typeof input !== 'string') throw badRequest(`Expected a string for ${what}`)
  return input
}

export const principalFrom = (what: string, input: unknown): string =>
  parsing(what, () => parsePrincipal(text(what, input)))

export const bytesFrom = (what: string, input: unknown): Uint8Array => parsing(what, () => fromHex(text(what, input)))

export function valueFrom(what: string, input: unknown): ClarityValue {
  const bytes = bytesFrom(what, input)
  // A node ignores whatever follows the value.
  return parsing(what, () => readValue(new ByteReader(bytes), MAX_ARGUMENT_DEPTH))
}

/** The contract in a node's path: its address, then its name. */
export const contractFrom = ([address, name]: Call['params']): string =>
  principalFrom('the contract', `${address}.${name}`)

export const isHash = (input: string): boolean => /^(?:0x)?[\da-f]{64}$/i.test(input)

/** The id of a transaction or a block, in lower case with `0x`. */
export function idFrom(input = ''): string {
  if (!isHash(input)) throw badRequest(`${quote(input)} is not 32 bytes in hex`)
  return `0x${input.slice(-64).toLowerCase()}`
}

export function integerFrom(
  query: URLSearchParams,
  name: string,
  { least = 0, most = Number.MAX_SAFE_INTEGER, usual = 0 } = {},
): number {
  const given = query.get(name)
  if (given === null) return usual
  if (!/^\d+$/.test(given) || Number(given) < least || Number(given) > most)
    throw badRequest(`${name} must be an integer from ${least} to ${most}`)
  return Number(given)
}
