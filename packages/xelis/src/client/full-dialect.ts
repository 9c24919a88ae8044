import { type FullDialect, nameRevert } from '@quoin/core/adapter'
import { describeSilex, matchSilex } from './convert.js'
import { dialect, type EventPayload } from './dialect.js'
import { parseAsset } from './names.js'

// Only this package's providers make payloads.
const payloadOf = (payload: unknown): EventPayload => payload as EventPayload

export const fullDialect: FullDialect = {
  ...dialect,
  options: { ...dialect.options, write: ['attach', 'maxGas', 'permission', 'fee'], deploy: [] },
  nameRevert,
  receiptFields: [],
  parseAsset,

  decodeEvent(source, { payload }) {
    const { id, data: cell } = payloadOf(payload)
    for (const event of source.events) {
      const data = cell && event.native === String(id) ? matchSilex(event.type, cell) : undefined
      if (data !== undefined) return { event, data }
    }
    return undefined
  },

  describeEvent(payload) {
    const { id, data, args } = payloadOf(payload)
    return { id, ...(data && { data: describeSilex(data) }), ...(args && { args: args.map(describeSilex) }) }
  },
}
