import type { BlockRef, RawEvent } from '@quoin/core/adapter'
import { formatAddress } from '@quoin/serialization/ralph/internal'
import type { EventPayload } from './dialect.js'

/** The event indexes that the chain keeps for itself. */
export const CONTRACT_CREATED = -1
export const CONTRACT_DESTROYED = -2
/** Its one field is the message, in UTF-8. A script's is emitted under the zero id. */
export const DEBUG_MESSAGE = -3

/** The id under which a group's creations or destructions are emitted. */
export function systemEmitter(index: number, group: number): string {
  return (((index & 0xff) << 8) | group).toString(16).padStart(64, '0')
}

/** The text of a Debug event, and nothing for any other. */
export function debugMessageOf({ index, fields: [text] }: EventPayload): string | undefined {
  return index === DEBUG_MESSAGE && text?.type === 'ByteVec' ? new TextDecoder().decode(text.value) : undefined
}

/** Debug code also reports each change of a map, for the official SDK to track it. Users did not write those. */
export function debugMessagesOf(events: readonly EventPayload[]): string[] {
  return events
    .map(debugMessageOf)
    .filter((text): text is string => text !== undefined && !/^(insert|remove) at map path: [\da-f]+$/.test(text))
}

/** The addresses that the chain announced as created, or as destroyed. */
export function announced(events: readonly EventPayload[], kind: number): string[] {
  return events.flatMap(({ index, fields: [first] }) =>
    index === kind && first?.type === 'Address' ? formatAddress(first.value) : [],
  )
}

/** The events that contracts declare. Each keeps its place among all of the transaction's. */
export function declaredEvents<Event extends EventPayload>(
  events: readonly Event[],
  { txId, block }: { readonly txId: string; readonly block: BlockRef },
  emitterOf: (event: Event) => Pick<RawEvent, 'address' | 'codeId'>,
): RawEvent[] {
  return events.flatMap((payload, index) =>
    payload.index < 0 ? [] : { ...emitterOf(payload), payload, txId, block, index },
  )
}
