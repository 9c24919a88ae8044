import { checkMapOrUnion, type FullDialect, nameRevert } from '@quoin/core/adapter'
import { QuoinError, unsupported } from '@quoin/serialization'
import type { Gtv } from '@quoin/serialization/gtv'
import { parseAddress } from './addresses.js'
import { fromWire } from './values.js'

/** The payload of an event: the arguments of `op_context.emit_event`. */
export interface Emitted {
  readonly type: string
  readonly data: Gtv
}

export const noAssets = (): QuoinError =>
  unsupported('An asset on Chromia', "the chain has none: use the dApp's own queries and operations")

export const dialect: FullDialect = {
  chain: 'chromia',
  nativeAsset: 'CHR',
  parseAddress,
  assetOf: (_, name) => name,
  decodeEvent({ events }, { payload }) {
    const { type, data } = payload as Emitted
    for (const event of events.filter(({ name }) => name === type)) {
      try {
        return { event, data: fromWire(event.type, data) }
      } catch (error) {
        // The source may emit several shapes under one name.
        if (!(error instanceof QuoinError)) throw error
      }
    }
    return undefined
  },
  describeEvent: (payload) => structuredClone(payload),
  checkMapOrUnion,
  nameRevert,
  options: { read: [], write: [], deploy: ['moduleArgs'] },
  receiptFields: [],
}
