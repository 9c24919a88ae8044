import { addressParts, formatEpoch } from '@quoin/serialization/clarity/internal'
import type { Payload, Spender, Transaction } from '../client/transaction/types.js'
import { defaultVersion } from '../language/versions.js'
import { BOOT_HINT, isBoot } from '../project/ids.js'
import { misfit } from './arguments.js'
import type { Chainstate } from './chainstate.js'
import { feeOf, type Submission } from './receipt.js'
import { Rejection } from './rejection.js'

/** How far past an account's next nonce a node lets pending transactions go: 25 chained, and one more. */
export const NONCES_AHEAD = 26n

/** The node reports whatever fails its first checks under this one name. */
export const invalid = (message: string) => new Rejection('SignatureValidation', message, { message })

/** What to do about a boot contract that is in no cache. */
export function missingContract(id: string): string {
  const hint = isBoot(id) ? `. ${BOOT_HINT}` : ''
  return `there is no contract ${id}${hint}`
}

/** Refuses the post-conditions that a later epoch brought. */
export function checkGuardEpoch(chain: Chainstate, { postConditionMode, postConditions }: Transaction): void {
  const needs = (epoch: 3.4 | 4, feature: string) => {
    if (chain.epoch < epoch) throw invalid(`${feature} needs epoch ${formatEpoch(epoch)}`)
  }
  if (postConditionMode === 'originator') needs(3.4, 'the post-condition mode originator')
  for (const condition of postConditions) {
    if (condition.kind === 'staking' || condition.kind === 'pox') needs(4, `a ${condition.kind} post-condition`)
    if (condition.kind === 'nft' && condition.condition === 'maybe-sent') needs(3.4, 'the condition maybe-sent')
  }
}

function checkNonce(chain: Chainstate, principal: string, { nonce }: Spender, isOrigin: boolean, ahead: bigint): void {
  const next = chain.accounts.get(principal).nonce
  if (nonce >= next && nonce <= next + ahead) return
  const data = { actual: Number(nonce), principal, is_origin: isOrigin }
  if (nonce < next || ahead === 0n) {
    throw new Rejection('BadNonce', `the next nonce of ${principal} is ${next}, not ${nonce}`, {
      expected: Number(next),
      ...data,
    })
  }
  const message = 'Nonce would exceed chaining limit in mempool'
  const limit = `${principal} may have nonces up to ${next + ahead} pending, not ${nonce}`
  throw new Rejection('TooMuchChaining', limit, { message, expected: Number(next + ahead), ...data })
}

function checkFunds(chain: Chainstate, principal: string, needed: bigint): void {
  const { unlocked } = chain.accounts.get(principal)
  if (unlocked >= needed) return
  const hex = (amount: bigint) => `0x${amount.toString(16).padStart(32, '0')}`
  const message = `${principal} needs ${needed} micro-STX, fee included, and has ${unlocked} unlocked`
  throw new Rejection('NotEnoughFunds', message, { expected: hex(needed), actual: hex(unlocked) })
}

/** A contract that stands on the devnet is exempt, since a project's requirements keep their mainnet addresses. */
function checkNetwork(chain: Chainstate, principal: string): void {
  const { version } = addressParts(principal)
  if ((chain.mainnet ? [20, 22] : [21, 26]).includes(version) || chain.program(principal)) return
  throw new Rejection('BadAddressVersionByte', `${principal} is not a ${chain.mainnet ? 'mainnet' : 'testnet'} address`)
}

function checkTransfer(
  chain: Chainstate,
  submission: Submission,
  { recipient, amount }: Payload & { kind: 'transfer' },
): void {
  const { sender, sponsor, transaction } = submission
  if (recipient === sender) {
    throw new Rejection('TransferRecipientCannotEqualSender', `${sender} sends to itself`, { recipient })
  }
  if (amount === 0n) throw new Rejection('TransferAmountMustBePositive', 'the amount is 0')
  checkNetwork(chain, recipient)
  checkFunds(chain, sender, amount + (sponsor === undefined ? feeOf(transaction) : 0n))
}

function checkCall(
  chain: Chainstate,
  { contract, functionName, args }: Payload & { kind: 'call' },
  anyAccess: boolean,
): void {
  const program = chain.program(contract)
  if (!program) throw new Rejection('NoSuchContract', missingContract(contract))
  const definition = program.functions.get(functionName)
  if (!definition || (definition.access !== 'public' && !anyAccess)) {
    throw new Rejection('NoSuchPublicFunction', `${contract} has no public function ${functionName}`)
  }
  const badArgument = (message: string) => new Rejection('BadFunctionArgument', message, { message })
  const { parameters } = definition
  if (parameters.length !== args.length) {
    throw badArgument(`${functionName} takes ${parameters.length} argument(s), and was given ${args.length}`)
  }
  parameters.forEach(({ name, type }, index) => {
    const value = args[index]
    const reason = value && misfit(chain, type, value)
    if (reason) throw badArgument(`${name} of ${functionName}: ${reason}`)
  })
}

function checkDeploy(chain: Chainstate, sender: string, { name, clarityVersion }: Payload & { kind: 'deploy' }): void {
  const id = `${sender}.${name}`
  if (clarityVersion !== undefined && clarityVersion > defaultVersion(chain.epoch)) {
    throw invalid(`epoch ${formatEpoch(chain.epoch)} has no Clarity ${clarityVersion}`)
  }
  if (chain.program(id)) throw new Rejection('ContractAlreadyExists', `${id} exists`, { contract_identifier: id })
}

export interface Admission {
  /** The transaction's length in bytes. */
  readonly size: number
  /** How far its nonces may be past the accounts' next. */
  readonly ahead: bigint
  /** Lets the test kit call a private function. */
  readonly anyAccess?: boolean
}

/** A mempool's checks, other than those of signatures and of the network. Throws a `Rejection`. */
export function admit(chain: Chainstate, submission: Submission, { size, ahead, anyAccess = false }: Admission): void {
  const { transaction, sender, sponsor } = submission
  const { payload } = transaction
  const fee = feeOf(transaction)
  if (fee < size) {
    const message = `the fee is ${fee} micro-STX, and its ${size} bytes cost one each`
    throw new Rejection('FeeTooLow', message, { expected: size, actual: Number(fee) })
  }
  if (sponsor !== undefined && transaction.sponsor) checkNonce(chain, sponsor, transaction.sponsor, false, ahead)
  checkNonce(chain, sender, transaction.origin, true, ahead)
  if (payload.kind === 'transfer') checkTransfer(chain, submission, payload)
  checkFunds(chain, sponsor ?? sender, fee)
  if (payload.kind === 'call') checkCall(chain, payload, anyAccess)
  if (payload.kind === 'deploy') checkDeploy(chain, sender, payload)
}
