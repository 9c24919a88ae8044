import { type FullDialect, nameRevert } from '@quoin/core/adapter'
import { assetIdOf, assetName } from './addresses.js'
import { plainValue, unflatten } from './convert.js'
import { dialect, type EventPayload } from './dialect.js'

export const fullDialect: FullDialect = {
  ...dialect,
  options: {
    ...dialect.options,
    write: ['attach', 'gasAmount', 'gasPrice', 'gasMultiplier', 'group'],
    deploy: ['issue', 'debug'],
  },
  nameRevert,
  decodeEvent(source, { payload }) {
    // Every payload of this chain is one, here and below.
    const { index, fields } = payload as EventPayload
    const event = source.events.find(({ native }) => Object(native).index === index)
    return event && { event, data: unflatten(event.type, fields, event.name) }
  },
  describeEvent(payload) {
    const { index, fields } = payload as EventPayload
    return { index, fields: fields.map(plainValue) }
  },
  parseAsset: (text) => assetName(assetIdOf(text)),
  // A groupless address that names no group stands for its owner in all four.
  isHeldBy: (holder, owner) => holder === owner || holder.startsWith(`${owner}:`),
  receiptFields: ['unsignedTx', 'signature', 'gasAmount', 'gasPrice', 'created', 'destroyed'],
}
