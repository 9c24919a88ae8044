import type { AddressInput } from '@quoin/core'

type Amount = bigint | number

interface WriteOptions {
  /** Public deposits, which the contract holds from the start of the call. `asset` is an asset's hash, or `XEL`. */
  readonly attach?: readonly { readonly asset: string; readonly amount: Amount }[]
  /** The gas to pay for in advance; what is not used comes back. The default is 50,000,000, half an XEL. */
  readonly maxGas?: Amount
  /** The contracts that the call may call in turn, whole or by chunk id. The default is none. */
  readonly permission?:
    | 'all'
    | readonly (
        | AddressInput<'xelis'>
        | { readonly contract: AddressInput<'xelis'>; readonly chunks: readonly number[] }
      )[]
  /** The transaction's own fee, apart from gas, in atomic units. The wallet estimates it unless given. */
  readonly fee?: Amount
}

/** The types that generated clients take from XELIS. */
export interface ChainTypes {
  readonly name: 'xelis'
  readonly cost: { readonly gas: number }
  readonly readOptions: Record<never, never>
  readonly writeOptions: WriteOptions
  readonly deployOptions: Record<never, never>
  readonly receipt: Record<never, never>
  readonly returnsValues: true
}
