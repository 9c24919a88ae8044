import { createDevnet } from '@quoin/test-kit'
import { deployToken } from '../projects/token/generated/index.js'
import { amountAt, recipientAt } from './inputs.js'

/** A new Stacks devnet with the token on it: by default, in the epoch that clarinet-sdk runs it in. */
export async function startToken(options: { readonly epoch?: '3.3' } = { epoch: '3.3' }) {
  const devnet = await createDevnet('stacks', options)
  const sender = devnet.account('alice')
  const token = await deployToken(sender)
  return {
    devnet,
    sender,
    token,
    /** With a post-condition, which clarinet-sdk does not have to check. */
    transfer(index: number, recipient = recipientAt(index)) {
      const amount = amountAt(index)
      const allow = [{ from: sender, asset: token.assets.tok, atMost: amount }]
      return token.write.transfer({ amount, sender, recipient, memo: null }, { allow })
    },
    async balance(index: number) {
      const result = await token.read.getBalance({ who: recipientAt(index) })
      return result.ok ? result.value : result.error
    },
  }
}
