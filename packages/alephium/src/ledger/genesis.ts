import { fromHex } from '@quoin/serialization'
import { parseAddress } from '@quoin/serialization/ralph/internal'
import { createTransaction } from '../client/transaction/codec.js'
import type { UnsignedTransaction } from '../client/transaction/types.js'
import { MIN_GAS_PRICE } from '../vm/index.js'
import { MIN_GAS_PER_TRANSACTION, NETWORK_ID } from './limits.js'

export const GENESIS_TIME = 1_231_006_505_000
const LAUNCH_TIME = 1_636_379_973_000n
const NO_PREMINE_PROOF = 'd55dedab77b982ade743516f96d9c4fe85f19cc85e64d02b81b67532ce72df48'

/** The official devnet funds one address in each group. Their keys are public, in `@alephium/web3-test`. */
const FUNDED_ADDRESSES = [
  '1DrDyTr9RpRsQnDnXo2YRiPzPW4ooHX5LLoqXrqfMrpQH',
  '14UAjZ3qcmEVKdTo84Kwf4RprTQi86w2TefnnGFjov9xF',
  '15jjExDyS8q3Wqk9v29PCQ21jDqubDrD8WQdgn6VW2oi4',
  '17cBiTcWhung3WDLuc9ja5Y7BMus5Q7CD9wYBxS1r1P2R',
]

/** By group. They have the official devnet's ids, and so has every transaction that is built the same way on them. */
export function genesisTransactions(): UnsignedTransaction[] {
  return FUNDED_ADDRESSES.map((address) =>
    createTransaction({
      version: 0,
      networkId: NETWORK_ID,
      script: undefined,
      gasAmount: MIN_GAS_PER_TRANSACTION,
      gasPrice: MIN_GAS_PRICE,
      inputs: [],
      fixedOutputs: [
        {
          amount: 10n ** 24n,
          tokens: [],
          lockupScript: parseAddress(address),
          lockTime: LAUNCH_TIME,
          message: fromHex(NO_PREMINE_PROOF),
        },
      ],
    }),
  )
}
