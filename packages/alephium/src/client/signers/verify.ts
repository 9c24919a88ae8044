import { equalBytes, QuoinError } from '@quoin/serialization'
import {
  encodeWith,
  equalLockupScripts,
  formatAddress,
  groupOf,
  type LockupScript,
  scriptHint,
} from '@quoin/serialization/ralph'
import type { Assets } from '../../vm/world.js'
import type { Plan, TransferPlan } from '../plan.js'
import { groupOfHint, writeUnlockScript } from '../transaction/codec.js'
import type { AssetOutput, Owner, UnsignedTransaction } from '../transaction/types.js'

/** What a signer holds a node's transaction to. */
export interface Expectation {
  readonly owner: Owner
  readonly networkId: number
  readonly maxFee: bigint
  readonly plan: Plan
}

function refuse(problem: string): never {
  throw new QuoinError(
    'UNEXPECTED_TRANSACTION',
    `The node built another transaction than was asked for, so it was not signed: ${problem}`,
    {},
  )
}

const inGroup = (address: LockupScript, group: number): LockupScript =>
  'group' in address ? { ...address, group } : address

/** The same owner, in whichever group. */
const isSame = (left: LockupScript, right: LockupScript): boolean =>
  equalLockupScripts(inGroup(left, groupOf(right)), right)

function checkTerms(transaction: UnsignedTransaction, { owner, networkId, maxFee, plan }: Expectation): void {
  const { inputs, gasAmount, gasPrice } = transaction
  if (transaction.networkId !== networkId) refuse(`it is for network ${transaction.networkId}`)
  if (gasPrice !== plan.gasPrice) refuse(`its gas price is ${gasPrice}`)
  const fee = gasPrice * BigInt(gasAmount)
  if (fee > maxFee)
    throw new QuoinError('FEE_TOO_HIGH', `The fee would be ${fee} attoALPH, above the signer's maxFee of ${maxFee}`, {
      fee,
      maxFee,
    })
  const unlock = encodeWith(writeUnlockScript, owner.unlockScript)
  const isOwn = inputs.every(({ ref, unlockScript }, index) => {
    const unlocks =
      (index > 0 && unlockScript.kind === 'same-as-previous') ||
      equalBytes(encodeWith(writeUnlockScript, unlockScript), unlock)
    return unlocks && ref.hint === scriptHint(inGroup(owner.lockupScript, groupOfHint(ref.hint)))
  })
  if (!isOwn || inputs.length === 0) refuse("its inputs are not the signer's")
  if (transaction.fixedOutputs.some(({ lockTime, message }) => lockTime !== 0n || message.length > 0))
    refuse('it locks or marks an output')
}

function checkChange(outputs: readonly AssetOutput[], { owner }: Expectation): void {
  const stranger = outputs.find(({ lockupScript }) => !isSame(owner.lockupScript, lockupScript))
  if (stranger) refuse(`it pays ${formatAddress(stranger.lockupScript)}`)
}

/** The payment is the first output. It holds ALPH alone, or one token and its dust. */
function checkPayment(payment: AssetOutput | undefined, { destination }: TransferPlan): void {
  const sum = ({ amount, tokens }: Assets): string =>
    [amount, ...tokens.flatMap((token) => [token.id, token.amount])].join()
  const isRight =
    payment && equalLockupScripts(payment.lockupScript, destination.lockupScript) && sum(payment) === sum(destination)
  if (!isRight) refuse('its payment differs')
}

/**
 * Throws unless the transaction does what was planned, and gives all else back. Its inputs' amounts are not in it, and
 * only the node could tell them. The chain refuses outputs that do not add up, and returns what a script does not spend.
 */
export function checkTransaction(transaction: UnsignedTransaction, expectation: Expectation): void {
  const { plan } = expectation
  const { script, fixedOutputs, gasAmount, inputs } = transaction
  checkTerms(transaction, expectation)
  if (gasAmount !== (plan.gasAmount ?? gasAmount)) refuse(`its gas amount is ${gasAmount}`)
  if ('destination' in plan) {
    if (script) refuse('it has a script')
    checkPayment(fixedOutputs[0], plan)
    checkChange(fixedOutputs.slice(1), expectation)
    return
  }
  if (!script || !equalBytes(script.bytecode, plan.script.bytecode)) refuse('its script differs')
  if (inputs.some(({ ref }) => groupOfHint(ref.hint) !== groupOf(plan.sender))) refuse('it is in another group')
  checkChange(fixedOutputs, expectation)
}

/** A transaction before the real one may only move a groupless signer's assets among its own addresses. */
export function checkFunding(transaction: UnsignedTransaction, expectation: Expectation): void {
  if (transaction.script || !('group' in expectation.owner.lockupScript)) refuse('it comes with another transaction')
  checkTerms(transaction, expectation)
  checkChange(transaction.fixedOutputs, expectation)
}
