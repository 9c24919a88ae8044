import type { AddressInput, Signer } from '@quoin/core'

interface WriteOptions {
  /** The most gas that the transaction may use. What it does not use is not paid for. The default is 100,000. */
  readonly gasLimit?: bigint | number
  /** In the smallest unit of KCAL. The default is 100,000. */
  readonly gasPrice?: bigint | number
  /** A contract, which `Runtime.gasTarget()` then gives. Without one, that gives the address of the chain. */
  readonly gasTarget?: AddressInput<'phantasma'>
  /** Further accounts that sign, for contracts that ask for their witness. */
  readonly witnesses?: readonly Signer<'phantasma'>[]
}

interface DeployOptions {
  /** Replaces the code of the contract or token that has this name. Its storage stays. */
  readonly upgrade?: boolean
}

/** The types that generated clients take from Phantasma. */
export interface ChainTypes {
  readonly name: 'phantasma'
  readonly cost: { readonly gas: number }
  readonly readOptions: object
  readonly writeOptions: WriteOptions
  readonly deployOptions: DeployOptions
  readonly receipt: object
  readonly returnsValues: true
}
