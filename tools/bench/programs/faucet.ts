import { createDevnet } from '@quoin/test-kit'
import { deployFaucet } from '../projects/faucet/generated/index.js'
import { amountAt, FAUCET_SUPPLY } from './inputs.js'

/** A new Alephium devnet with the faucet on it. */
export async function startFaucet() {
  const devnet = await createDevnet('alephium')
  const alice = devnet.account('alice')
  // Fees and dust of many thousands of withdrawals.
  devnet.setBalance(alice, 10n ** 24n)
  const faucet = await deployFaucet(alice, { issue: FAUCET_SUPPLY })
  return { devnet, alice, faucet, withdraw: (index: number) => faucet.write.withdraw({ amount: amountAt(index) }) }
}
