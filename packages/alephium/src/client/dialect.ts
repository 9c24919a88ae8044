import { type Dialect, nameRevert } from '@quoin/core/adapter'
import { formatAddress, type Value } from '@quoin/serialization/ralph/internal'
import { contractIdBytes, contractIdOf, lockupOf } from './addresses.js'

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
  options: { read: ['sender', 'attach'] },
  nameRevert,
}
