import type { Failure } from '@quoin/core/adapter'
import { fromHex, toHex } from '@quoin/serialization'
import { formatAddress, type Value } from '@quoin/serialization/ralph/internal'
import type { Assets } from '../../vm/world.js'
import { lockupOf } from '../addresses.js'
import type { EventPayload } from '../dialect.js'
import type { Reply } from './api.js'

export function valueJson({ type, value }: Value) {
  if (type === 'Bool') return { type, value }
  return { type, value: type === 'ByteVec' ? toHex(value) : type === 'Address' ? formatAddress(value) : String(value) }
}

export function assetsJson({ amount, tokens }: Assets) {
  return {
    attoAlphAmount: String(amount),
    tokens: tokens.map((token) => ({ id: token.id, amount: String(token.amount) })),
  }
}

export function valuesIn(reply: Reply): Value[] {
  return reply.list().map((item): Value => {
    const type = item.get('type').json
    const value = item.get('value')
    if (type === 'Bool') return { type, value: value.bool() }
    if (type === 'I256' || type === 'U256') return { type, value: value.big() }
    if (type === 'ByteVec') return { type, value: fromHex(value.hex()) }
    if (type === 'Address') return { type, value: lockupOf(value.text()) }
    throw item.invalid('a value')
  })
}

export function payloadIn(event: Reply): EventPayload {
  return { index: event.get('eventIndex').int(), fields: valuesIn(event.get('fields')) }
}

/** The failure of a script, from the node's text. Nothing if the text is about something else. */
export function failureIn(detail: string): Failure | undefined {
  // Debug messages come first, and may hold any text.
  const [, said, wrapped] =
    /(?:^|\n)VM execution error: (.*)$|emulating tx script or contract: (.*)$/.exec(detail) ?? []
  const message = said ?? wrapped ?? /due to TxScriptExeFailed\((.*)\): [\da-f]*$/.exec(detail)?.[1]
  if (message === undefined) return undefined
  const [, address, code] = /^Assertion Failed in (?:Contract @ (\w+)|TxScript), Error Code: (\d+)/.exec(message) ?? []
  if (code !== undefined) return { kind: 'revert', error: BigInt(code), ...(address && { address }) }
  // The node gives the name of only those failures that it has no sentence for.
  return { kind: 'halt', reason: /^\w+(?=\(|$)/.exec(message)?.[0] ?? 'ExecutionFailed', message }
}
