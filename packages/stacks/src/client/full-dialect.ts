import { type AbiEvent, type FullDialect, nameRevert } from '@quoin/core/adapter'
import { quote } from '@quoin/serialization'
import { type BareValue, fieldOf } from '@quoin/serialization/clarity/internal'
import { abiMismatch, describeClarity, matchClarity } from './convert.js'

import { dialect } from './dialect.js'
import { splitAsset } from './transaction/rules.js'
import { fromWire } from './wire.js'

/** A printed value: as it is from a devnet, and in hex from an indexer. */
function printed(payload: unknown): BareValue {
  // Only this package's providers make payloads.
  return typeof payload === 'string' ? fromWire(payload) : (payload as BareValue)
}

/** A print has no name on chain. Its tag says most, then having just the event's fields, then the function it came from. */
function likelihood(event: AbiEvent, value: BareValue, origin: string | undefined): number {
  const surplus =
    value.kind === 'tuple' && event.type.kind === 'struct' ? value.value.length - event.type.fields.length : 0
  return (event.tag ? 1 : 0) + 1 / (1 + 2 * surplus + (event.name === origin ? 0 : 1))
}

export const fullDialect: FullDialect = {
  ...dialect,
  options: {
    ...dialect.options,
    write: ['allow', 'postConditionMode', 'fee', 'nonce', 'sponsor', 'memo'],
    deploy: ['name', 'clarityVersion'],
  },
  nameRevert,
  receiptFields: ['locks', 'poxActions'],
  parseAsset: (text) => (text === dialect.nativeAsset ? text : splitAsset(text).join('::')),

  decodeEvent(source, { payload, origin }) {
    const value = printed(payload)
    let best: { event: AbiEvent; data: unknown } | undefined
    let tagged: AbiEvent | undefined
    for (const event of source.events) {
      if (event.tag) {
        if (value.kind !== 'tuple' || fieldOf(value, event.tag.field)?.value !== event.tag.value) continue
        tagged = event
      }
      if (best && likelihood(event, value, origin) <= likelihood(best.event, value, origin)) continue
      const data = matchClarity(event.type, value)
      if (data !== undefined) best = { event, data }
    }
    if (tagged && !best) throw abiMismatch(`The event ${quote(tagged.name)}`, value)
    return best
  },

  describeEvent: (payload) => describeClarity(printed(payload)),
}
