import type { Dialect } from '@quoin/core/adapter'
import { unsupported } from '@quoin/serialization'
import { formatAddress, parseAddress, type SilexValue } from '@quoin/serialization/silex'
import { describeSilex, matchSilex } from './convert.js'
import { isHash, parseHash, XEL } from './names.js'

/** `fire_rpc_event` has `data`. `emit_event` has `args`, which only a devnet can show. */
export interface EventPayload {
  readonly id: bigint
  readonly data?: SilexValue
  readonly args?: readonly SilexValue[]
}

// Only this package's providers make payloads.
const payloadOf = (payload: unknown): EventPayload => payload as EventPayload

export const dialect: Dialect = {
  chain: 'xelis',
  nativeAsset: XEL,
  nativeSymbol: 'XEL',
  options: { read: [], write: ['attach', 'maxGas', 'permission', 'fee'], deploy: [] },
  receiptFields: [],

  parseAddress: (text, contract) => (contract || isHash(text) ? parseHash(text) : formatAddress(parseAddress(text))),

  assetOf() {
    throw unsupported('Naming an asset in an ABI on XELIS', 'use assetOf(contract, id)')
  },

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
