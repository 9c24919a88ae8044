import { fromHex, toHex } from '@quoin/serialization'
import { parseAddress } from '@quoin/serialization/ralph'
import { createTransaction, decodeTransaction } from '../../packages/alephium/src/client/transaction/codec.js'
import type { AssetOutput, Input, TransactionFields } from '../../packages/alephium/src/client/transaction/types.js'
import { type Account, account, type Built, DUST, type Session } from './session.js'

type Tampering = (fields: TransactionFields) => Partial<TransactionFields>

const firstOutput =
  (change: (output: AssetOutput) => Partial<AssetOutput>): Tampering =>
  ({ fixedOutputs }) => ({
    fixedOutputs: fixedOutputs.map((output, at) => (at ? output : { ...output, ...change(output) })),
  })

const firstInput =
  (change: (input: Input) => Partial<Input>): Tampering =>
  ({ inputs }) => ({ inputs: inputs.map((input, at) => (at ? input : { ...input, ...change(input) })) })

/** Pays for more or less gas out of the last output, so that the transaction still balances. */
const withGas =
  (gasFor: (gas: number) => number): Tampering =>
  ({ gasAmount, gasPrice, fixedOutputs }) => {
    const saved = gasPrice * BigInt(gasAmount - gasFor(gasAmount))
    const adjust = (output: AssetOutput) => ({
      ...output,
      amount: output.amount + saved < 0n ? 0n : output.amount + saved,
    })
    return {
      gasAmount: gasFor(gasAmount),
      fixedOutputs: fixedOutputs.map((output) => (output === fixedOutputs.at(-1) ? adjust(output) : output)),
    }
  }

const inGroup = (group: number) => parseAddress(account('elsewhere', group).address)
const someToken = (amount: bigint) => [{ id: '77'.repeat(32), amount }]

/** Ways to make a valid transaction break a rule. A few leave some transactions valid, which is compared too. */
export const TAMPERINGS: readonly Tampering[] = [
  () => ({ version: 1 }),
  () => ({ networkId: 0 }),
  () => ({ gasAmount: 19_999 }),
  () => ({ gasAmount: 5_000_001 }),
  ({ gasAmount }) => ({ gasAmount: gasAmount + 1 }),
  () => ({ gasPrice: 99_999_999_999n }),
  () => ({ gasPrice: 10n ** 17n }),
  () => ({ inputs: [] }),
  () => ({ fixedOutputs: [] }),
  ({ inputs }) => ({ inputs: [...inputs, ...inputs] }),
  ({ fixedOutputs }) => ({ fixedOutputs: fixedOutputs.slice(1) }),
  ({ fixedOutputs }) => ({ fixedOutputs: [...fixedOutputs, ...fixedOutputs] }),
  ({ fixedOutputs }) => ({
    fixedOutputs: fixedOutputs.flatMap((output) =>
      [1, 2].map((group) => ({ ...output, lockupScript: inGroup(group) })),
    ),
  }),
  firstInput(({ ref }) => ({ ref: { ...ref, key: '55'.repeat(32) } })),
  firstInput(({ ref }) => ({ ref: { ...ref, hint: ref.hint ^ 0x0101_0000 } })),
  firstInput(({ ref }) => ({ ref: { ...ref, hint: ref.hint ^ 0x0100 } })),
  firstInput(() => ({ unlockScript: { kind: 'same-as-previous' } })),
  firstInput(() => ({ unlockScript: { kind: 'p2pk' } })),
  firstInput(() => ({ unlockScript: { kind: 'p2pkh', publicKey: new Uint8Array(33).fill(2) } })),
  firstInput(() => ({ unlockScript: { kind: 'polw', publicKey: new Uint8Array(33).fill(2) } })),
  firstOutput(({ amount }) => ({ amount: amount + 1n })),
  firstOutput(() => ({ amount: DUST - 1n })),
  firstOutput(() => ({ amount: 2n ** 256n - 1n })),
  firstOutput(() => ({ tokens: someToken(1n) })),
  firstOutput(() => ({ tokens: someToken(0n) })),
  firstOutput(({ tokens }) => ({ tokens: tokens.map(({ id, amount }) => ({ id, amount: amount + 1n })) })),
  firstOutput(() => ({ message: new Uint8Array(257) })),
  firstOutput(() => ({
    lockupScript: { kind: 'p2mpkh', hashes: new Array(17).fill(new Uint8Array(32)), threshold: 1 },
  })),
  firstOutput(() => ({ lockupScript: inGroup(3) })),
  firstOutput(() => ({ tokens: [] })),
  withGas(() => 20_000),
  withGas((gas) => gas - 9000),
]

export async function submitTampered(
  session: Session,
  built: Built,
  sender: Account,
  tamper: Tampering,
): Promise<void> {
  if (!built.unsignedTx) return
  const original = decodeTransaction(fromHex(built.unsignedTx))
  const { id, bytes } = createTransaction({ ...original, ...tamper(original) })
  await session.submit({ txId: toHex(id), unsignedTx: toHex(bytes) }, sender)
}
