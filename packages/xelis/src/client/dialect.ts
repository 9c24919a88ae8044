import { checkMapOrUnion, type Dialect } from '@quoin/core/adapter'
import { unsupported } from '@quoin/serialization'
import { formatAddress, parseAddress, type SilexValue } from '@quoin/serialization/silex/internal'
import { isHash, parseHash, XEL } from './names.js'

/** `fire_rpc_event` has `data`. `emit_event` has `args`, which only a devnet can show. */
export interface EventPayload {
  readonly id: bigint
  readonly data?: SilexValue
  readonly args?: readonly SilexValue[]
}

export const dialect: Dialect = {
  chain: 'xelis',
  nativeAsset: XEL,
  nativeSymbol: 'XEL',
  options: { read: [] },
  checkMapOrUnion,

  parseAddress: (text, contract) => ((contract ?? isHash(text)) ? parseHash(text) : formatAddress(parseAddress(text))),

  assetOf() {
    throw unsupported('Naming an asset in an ABI on XELIS', 'use assetOf(contract, id)')
  },
}
