import type { EventSource } from '../abi/model.js'
import { keysOf } from '../abi/names.js'
import type { FullDialect, RawEvent } from '../client/provider.js'
import type { ContractEvent } from '../client/types.js'

/** An event's name and data. One that the source does not describe has the name `null`, and is never dropped. */
export function decodePayload(
  raw: Pick<RawEvent, 'payload' | 'origin'>,
  source: EventSource | undefined,
  dialect: FullDialect,
): Pick<ContractEvent, 'name' | 'data'> {
  try {
    const decoded = source && dialect.decodeEvent(source, raw)
    const name = decoded && keysOf(source.events)[source.events.indexOf(decoded.event)]
    if (decoded && name !== undefined) return { name, data: decoded.data }
  } catch {
    // Data of another shape than the ABI's makes it an unknown event, which the caller reports.
  }
  return { name: null, data: dialect.describeEvent(raw.payload) }
}

export function decodeEvent(raw: RawEvent, source: EventSource | undefined, dialect: FullDialect): ContractEvent {
  const { name, data } = decodePayload(raw, source, dialect)
  const { address, txId, block, index } = raw
  return { name, data, address, contract: source?.name, txId, block: { id: block.id, height: block.height }, index }
}
