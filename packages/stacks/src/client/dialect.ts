import type { Dialect } from '@quoin/core/adapter'
import { QuoinError, quote } from '@quoin/serialization'
import { canonicalPrincipal } from '@quoin/serialization/clarity/internal'

export const STX = 'STX'

export const dialect: Dialect = {
  chain: 'stacks',
  nativeAsset: STX,
  options: { read: ['sender'] },

  parseAddress(text, contract) {
    if (contract && !text.includes('.'))
      throw new QuoinError('INVALID_ADDRESS', `${quote(text)} is not a contract's id: ADDRESS.name`, {})
    return canonicalPrincipal(text)
  },

  assetOf: (address, name) => `${address}::${name}`,
}
