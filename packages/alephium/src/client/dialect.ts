import type { Dialect } from '@quoin/core/adapter'
import { formatAddress, type Value } from '@quoin/serialization/ralph'
import { contractIdBytes, contractIdOf, lockupOf } from './addresses.js'
import { plainValue, unflatten } from './convert.js'

/** The payload of a `RawEvent`. */
export interface EventPayload {
  readonly index: number
  readonly fields: readonly Value[]
}

export const dialect: Dialect = {
  chain: 'alephium',
  nativeAsset: 'ALPH',
  parseAddress(text, contract) {
    if (contract) contractIdBytes(text)
    // A groupless address that names no group stays so: it stands for its owner in all four.
    return formatAddress(lockupOf(text), { group: text.includes(':') })
  },
  assetOf: (address) => contractIdOf(address),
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
  options: {
    read: ['sender', 'attach'],
    write: ['attach', 'gasAmount', 'gasPrice', 'gasMultiplier', 'group'],
    deploy: ['issue', 'debug'],
  },
  receiptFields: ['unsignedTx', 'signature', 'gasAmount', 'gasPrice', 'created', 'destroyed'],
}
