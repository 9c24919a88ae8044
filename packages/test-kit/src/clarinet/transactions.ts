import type { ClarityValue } from './values.js'

export interface DeployContractOptions {
  readonly clarityVersion?: number
}

interface Call {
  readonly contract: string
  readonly method: string
  readonly args: readonly ClarityValue[]
  readonly sender: string
}

/** One transaction of `simnet.mineBlock`. */
export type Tx =
  | { readonly callPublicFn: Call }
  | { readonly callPrivateFn: Call }
  | { readonly transferSTX: { readonly amount: number | bigint; readonly recipient: string; readonly sender: string } }
  | {
      readonly deployContract: {
        readonly name: string
        readonly content: string
        readonly options: DeployContractOptions | null
        readonly sender: string
      }
    }

/** Builds the transactions of `simnet.mineBlock`. */
export const tx = {
  callPublicFn(contract: string, method: string, args: readonly ClarityValue[], sender: string): Tx {
    return { callPublicFn: { contract, method, args, sender } }
  },
  callPrivateFn(contract: string, method: string, args: readonly ClarityValue[], sender: string): Tx {
    return { callPrivateFn: { contract, method, args, sender } }
  },
  transferSTX(amount: number | bigint, recipient: string, sender: string): Tx {
    return { transferSTX: { amount, recipient, sender } }
  },
  deployContract(name: string, content: string, options: DeployContractOptions | null, sender: string): Tx {
    return { deployContract: { name, content, options, sender } }
  },
}
