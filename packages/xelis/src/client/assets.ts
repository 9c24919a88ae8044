import { blake3 } from '@noble/hashes/blake3.js'
import type { AddressInput } from '@quoin/core'
import { toAddress, toAmount } from '@quoin/core/adapter'
import { ByteWriter, fromHex, toHex } from '@quoin/serialization'
import { dialect } from './dialect.js'

/** The hash of the asset that a contract makes with `Asset::create(id, …)`. */
export function assetOf(contract: AddressInput<'xelis'>, id: bigint | number): string {
  const owner = fromHex(toAddress(contract, dialect, 'assetOf', true))
  return toHex(
    blake3(
      new ByteWriter()
        .bytes(owner)
        .u64(toAmount(id, 'assetOf', 64))
        .finish(),
    ),
  )
}
