import { type ByteReader, equalBytes, QuoinError } from '@quoin/serialization'
import {
  decodeWith,
  equalLockupScripts,
  formatAddress,
  groupOf,
  hash,
  type LockupScript,
  readInt,
  readList,
  readU256,
  scriptHint,
} from '@quoin/serialization/ralph/internal'
import type { Assets } from '../../vm/world.js'
import type { Plan, TransferPlan } from '../plan.js'
import { groupOfHint, readAssetOutput, readOutputRef, UNLOCK_KINDS } from '../transaction/codec.js'
import type { AssetOutput, OutputRef, UnsignedTransaction } from '../transaction/types.js'

/** What a signer holds a node's transaction to. */
export interface Expectation {
  readonly lockupScript: LockupScript
  /** The signer's unlock script. */
  readonly unlockBytes: Uint8Array
  readonly networkId: number
  readonly maxFee: bigint
  readonly plan: Plan
}

/** A transaction whose scripts are the expected ones. */
export interface Checked extends Omit<UnsignedTransaction, 'version' | 'script' | 'inputs'> {
  readonly inputs: readonly OutputRef[]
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

/** Steps over `bytes` if they come next. A script says where it ends, so one that begins with another is that other. */
function skip(reader: ByteReader, bytes: Uint8Array): boolean {
  const found = equalBytes(reader.source.subarray(reader.offset, reader.offset + bytes.length), bytes)
  if (found) reader.offset += bytes.length
  return found
}

function readOwnInputs(reader: ByteReader, { lockupScript, unlockBytes }: Expectation): OutputRef[] {
  const asBefore = Uint8Array.of(UNLOCK_KINDS.indexOf('same-as-previous'))
  let count = 0
  const inputs = readList(reader, () => {
    const ref = readOutputRef(reader)
    const unlocks = (count++ > 0 && skip(reader, asBefore)) || skip(reader, unlockBytes)
    const isOwn = unlocks && ref.hint === scriptHint(inGroup(lockupScript, groupOfHint(ref.hint)))
    return isOwn ? ref : refuse("its inputs are not the signer's")
  })
  return count > 0 ? inputs : refuse("its inputs are not the signer's")
}

/**
 * Scripts are compared as bytes, never decoded. The rest is read strictly, so `bytes` are the one encoding of these
 * fields, and their hash is the id that the chain gives them.
 */
function readExpected(bytes: Uint8Array, script: Uint8Array | undefined, expectation: Expectation): Checked {
  const read = (reader: ByteReader): Checked => {
    // The version, which the chain checks.
    reader.u8()
    const networkId = reader.u8()
    const scriptFlag = reader.u8()
    if (!script && scriptFlag !== 0) refuse('it has a script')
    if (script && !(scriptFlag === 1 && skip(reader, script))) refuse('its script differs')
    const gasAmount = readInt(reader)
    if (gasAmount < 0) refuse(`its gas amount is ${gasAmount}`)
    const gasPrice = readU256(reader)
    const inputs = readOwnInputs(reader, expectation)
    const fixedOutputs = readList(reader, readAssetOutput)
    return { networkId, gasAmount, gasPrice, inputs, fixedOutputs, bytes, id: hash(bytes) }
  }
  const transaction = decodeWith(read, bytes)
  if (transaction.networkId !== expectation.networkId) refuse(`it is for network ${transaction.networkId}`)
  if (transaction.gasPrice !== expectation.plan.gasPrice) refuse(`its gas price is ${transaction.gasPrice}`)
  if (transaction.fixedOutputs.some(({ lockTime, message }) => lockTime !== 0n || message.length > 0))
    refuse('it locks or marks an output')
  return transaction
}

function checkFee(what: string, transactions: readonly Checked[], { maxFee }: Expectation): void {
  const fee = transactions.reduce((sum, { gasAmount, gasPrice }) => sum + gasPrice * BigInt(gasAmount), 0n)
  if (fee <= maxFee) return
  const message = `${what} would be ${fee} attoALPH, above the signer's maxFee of ${maxFee}`
  throw new QuoinError('FEE_TOO_HIGH', message, { fee, maxFee })
}

function checkChange(outputs: readonly AssetOutput[], { lockupScript: own }: Expectation): void {
  const stranger = outputs.find(({ lockupScript }) => !isSame(own, lockupScript))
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
export function checkTransaction(bytes: Uint8Array, expectation: Expectation): Checked {
  const { plan } = expectation
  const transaction = readExpected(bytes, 'script' in plan ? plan.script.bytecode : undefined, expectation)
  const { fixedOutputs, gasAmount, inputs } = transaction
  checkFee('The fee', [transaction], expectation)
  if (gasAmount !== (plan.gasAmount ?? gasAmount)) refuse(`its gas amount is ${gasAmount}`)
  if ('destination' in plan) {
    checkPayment(fixedOutputs[0], plan)
    checkChange(fixedOutputs.slice(1), expectation)
  } else {
    if (inputs.some(({ hint }) => groupOfHint(hint) !== groupOf(plan.sender))) refuse('it is in another group')
    checkChange(fixedOutputs, expectation)
  }
  return transaction
}

/**
 * Transactions before the real one may only move a groupless signer's assets among its own addresses. The node chooses
 * how many there are, so their fees are bounded together.
 */
export function checkFunding(all: readonly Uint8Array[], expectation: Expectation): Checked[] {
  if (all.length > 0 && !('group' in expectation.lockupScript)) refuse('it comes with another transaction')
  const transactions = all.map((bytes) => readExpected(bytes, undefined, expectation))
  checkFee("The fee for moving the signer's assets between groups", transactions, expectation)
  for (const { fixedOutputs } of transactions) checkChange(fixedOutputs, expectation)
  return transactions
}
