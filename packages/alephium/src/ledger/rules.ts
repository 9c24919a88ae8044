import { equalLockupScripts, groupOf, U256_MAX } from '@quoin/serialization/ralph/internal'
import type { ChainIndex, UnsignedTransaction } from '../client/transaction/types.js'
import {
  assetOutputs,
  DUST_AMOUNT,
  MAX_GAS_PER_TRANSACTION,
  MAX_TOKENS_PER_CONTRACT,
  MIN_GAS_PRICE,
  type Output,
} from '../vm/index.js'
import { amountOf, excessOf, isNothing, totalOf } from './assets.js'
import {
  MAX_ALPH,
  MAX_INPUTS,
  MAX_MESSAGE_SIZE,
  MAX_MULTISIG_KEYS,
  MAX_OUTPUTS,
  MIN_GAS_PER_TRANSACTION,
  NETWORK_ID,
} from './limits.js'

// Each check gives the node's name for the first rule that is broken, in the order in which the node tests them.

/** A transaction with what its script added to it. */
export interface Candidate {
  readonly transaction: UnsignedTransaction
  readonly chain: ChainIndex
  readonly contractInputs: readonly Output[]
  readonly generatedOutputs: readonly Output[]
}

const feeOf = ({ gasAmount, gasPrice }: UnsignedTransaction): bigint => gasPrice * BigInt(gasAmount)

/** Whether the script is handed what the inputs leave over. */
export const isPayable = ({ script }: UnsignedTransaction): boolean => script?.methods[0]?.usePreapprovedAssets === true

function outputProblem(output: Output & { readonly message?: Uint8Array }): string | undefined {
  const { amount, tokens, lockupScript } = output
  const tokensFit =
    lockupScript.kind === 'p2c'
      ? tokens.length <= MAX_TOKENS_PER_CONTRACT
      : tokens.length === 0 || (tokens.length === 1 && amount === DUST_AMOUNT)
  if (amount < DUST_AMOUNT || !tokensFit || tokens.some((token) => token.amount === 0n)) return 'InvalidOutputStats'
  if (lockupScript.kind === 'p2mpkh' && lockupScript.hashes.length > MAX_MULTISIG_KEYS) return 'TooManyKeysInMultisig'
  return (output.message?.length ?? 0) > MAX_MESSAGE_SIZE ? 'OutputDataSizeExceeded' : undefined
}

/** The rules that need no state. */
export function shapeProblem({ transaction, chain, contractInputs, generatedOutputs }: Candidate): string | undefined {
  const { inputs, gasAmount, gasPrice } = transaction
  const outputs = [...transaction.fixedOutputs, ...generatedOutputs]
  const crossesGroups = chain.from !== chain.to
  if (transaction.version !== 0) return 'InvalidTxVersion'
  if (transaction.networkId !== NETWORK_ID) return 'InvalidNetworkId'
  if (crossesGroups && contractInputs.length > 0) return 'ContractInputForInterGroupTx'
  if (inputs.length + contractInputs.length > MAX_INPUTS) return 'TooManyInputs'
  if (crossesGroups && generatedOutputs.length > 0) return 'GeneratedOutputForInterGroupTx'
  if (outputs.length === 0) return 'NoOutputs'
  if (outputs.length > MAX_OUTPUTS) return 'TooManyOutputs'
  if (gasAmount < MIN_GAS_PER_TRANSACTION || gasAmount > MAX_GAS_PER_TRANSACTION) return 'InvalidStartGas'
  if (gasPrice < MIN_GAS_PRICE || gasPrice >= MAX_ALPH) return 'InvalidGasPrice'
  const problem = outputs.map(outputProblem).find(Boolean)
  if (problem) return problem
  if (totalOf(outputs).amount > U256_MAX) return 'BalanceOverFlow'
  const strays = ({ lockupScript }: Output): boolean =>
    lockupScript.kind !== 'p2c' && groupOf(lockupScript) !== chain.from
  if (generatedOutputs.some(strays)) return 'InvalidOutputGroupIndex'
  return new Set(inputs.map(({ ref }) => ref.key)).size < inputs.length ? 'TxDoubleSpending' : undefined
}

/**
 * Whether what goes in is what comes out. Tokens may vanish, as the node has it, and a payable script that has run
 * (`mayMint`) may also burn some or issue new ones.
 */
export function balanceProblem(candidate: Candidate, spent: readonly Output[], mayMint: boolean): string | undefined {
  const { transaction, contractInputs, generatedOutputs } = candidate
  const given = totalOf([...spent, ...contractInputs])
  const made = totalOf([...transaction.fixedOutputs, ...generatedOutputs])
  const paid = made.amount + feeOf(transaction)
  if (paid > U256_MAX) return 'BalanceOverFlow'
  if (paid !== given.amount) return 'InvalidAlphBalance'
  if ([...given.tokens, ...made.tokens].some(({ amount }) => amount > U256_MAX)) return 'BalanceOverFlow'
  const balances = made.tokens.every(({ id, amount }) => {
    const available = amountOf(given.tokens, id)
    return mayMint ? available === 0n || available >= amount : available === amount
  })
  return balances ? undefined : 'InvalidTokenBalance'
}

/** The outputs that would give the senders their assets back if the script failed; `undefined` if there can be none. */
export function refundsOf(transaction: UnsignedTransaction, spent: readonly Output[]): Output[] | undefined {
  if (!isPayable(transaction)) return []
  const owners = spent
    .map((output) => output.lockupScript)
    .filter((owner, index, all) => all.findIndex((other) => equalLockupScripts(other, owner)) === index)
  const refunds: Output[] = []
  let ownedOutputs = 0
  for (const [index, owner] of owners.entries()) {
    const isOwned = (output: Output): boolean => equalLockupScripts(output.lockupScript, owner)
    const fixed = transaction.fixedOutputs.filter(isOwned)
    const given = totalOf(spent.filter(isOwned))
    const taken = totalOf([...fixed, { amount: index === 0 ? feeOf(transaction) : 0n, tokens: [] }])
    const isCovered =
      isNothing(excessOf(taken, given)) && taken.tokens.every(({ id }) => amountOf(given.tokens, id) > 0n)
    const outputs = isCovered && assetOutputs(owner, excessOf(given, taken))
    if (!outputs) return undefined
    refunds.push(...outputs)
    ownedOutputs += fixed.length
  }
  return ownedOutputs === transaction.fixedOutputs.length ? refunds : undefined
}
