import { type Invocation, type Options, type RawReceipt, type TransactionRequest, toRecord } from '@quoin/core/adapter'
import { contractIdAt, groupOf } from '@quoin/serialization/ralph/internal'
import { contractAddressOf, lockupOf } from '../client/addresses.js'
import { ALPH_ID } from '../client/amounts.js'
import { planOf, ralphCodeOf } from '../client/artifact-plan.js'
import { unflatten } from '../client/convert.js'
import { withMoreDust } from '../client/dust.js'
import { debugMessagesOf } from '../client/events.js'
import { callsOf, type Plan, type ScriptPlan, type TransferPlan } from '../client/plan.js'
import type { Owner } from '../client/transaction/types.js'
import { unsentReceipt } from '../client/unsent.js'
import {
  buildGrouplessScript,
  buildGrouplessTransfer,
  buildScript,
  buildTransfer,
  Coins,
  type Funded,
  impersonate,
  LedgerError,
} from '../ledger/index.js'
import type { Inspector, Success, Transfer } from '../vm/index.js'
import { type Account, signAs } from './accounts.js'
import type { NamedScript } from './catalog.js'
import { DevnetReceipt } from './receipt.js'
import { codeIdsOf, contractAt, failureOf, inspectorOf, methodIndexOf, type Session } from './session.js'

/** One transaction on its way. Without an account, the sender is impersonated. */
interface Sending {
  readonly session: Session
  readonly request: TransactionRequest
  readonly account: Account | undefined
  readonly owner: Owner
}

const isGroupless = ({ sender }: Plan): boolean => 'group' in sender

function submit({ session, account }: Sending, { funding, draft }: Funded, inspector?: Inspector): Success | undefined {
  const signatures = (txId: Uint8Array) => [account ? signAs(account, txId) : new Uint8Array(64)]
  for (const { transaction } of funding) session.flow.submit({ transaction, signatures })
  return session.flow.submit({ transaction: draft.transaction, signatures, inspector }).outcome
}

const signerOf = ({ account }: Sending) => account && ((txId: Uint8Array) => signAs(account, txId))

function pay(sending: Sending, plan: TransferPlan, group: unknown): DevnetReceipt {
  const { flow } = sending.session
  const { sender: from, destination, gasAmount, gasPrice } = plan
  const built =
    isGroupless(plan) && group === undefined && gasAmount === undefined
      ? buildGrouplessTransfer(flow, sending.owner, [destination], gasPrice)
      : { funding: [], draft: buildTransfer(new Coins(flow, sending.owner), [destination], { gasAmount, gasPrice }) }
  submit(sending, built)
  const paid = [{ id: ALPH_ID, amount: destination.amount }, ...destination.tokens]
  const transfers = paid.map(({ id, amount }): Transfer => ({ token: id, from, to: destination.lockupScript, amount }))
  const { transaction } = built.draft
  return new DevnetReceipt({
    transaction,
    gas: transaction.gasAmount,
    sign: signerOf(sending),
    events: [],
    transfers,
    codeIds: new Map(),
  })
}

/** A plain call's script stays out of its trace, which then begins with the function. */
function nameOf(request: TransactionRequest, { script }: ScriptPlan): NamedScript | undefined {
  if (request.kind === 'batch') return { script, frame: { contract: 'TxScript', function: 'main', args: {} } }
  if (!('artifact' in request)) return undefined
  const { abi } = request.artifact
  const frame = { contract: abi.name, function: '(deploy)', args: toRecord(abi.fields, request.fields) }
  if (request.kind === 'deploy') return { script, frame }
  const code = ralphCodeOf(request.artifact, 'script')
  return { script, frame: { ...frame, function: 'main' }, sourceMap: (code.debug ?? code).sourceMap }
}

function resultOf(request: TransactionRequest, { callResults }: Success): unknown {
  const values = callsOf(request).map(({ abi, fn }, index) =>
    unflatten(fn.output, callResults[index] ?? [], `${abi.name}.${fn.name}`),
  )
  return request.kind === 'batch' ? values : values[0]
}

function runOnce(sending: Sending, plan: ScriptPlan): DevnetReceipt {
  const { session, request } = sending
  const { journal } = session.flow
  const coins = new Coins(session.flow, sending.owner)
  const built = isGroupless(plan) ? buildGrouplessScript(coins, plan) : { funding: [], draft: buildScript(coins, plan) }
  const inspector = session.tracer.listener && inspectorOf(session, nameOf(request, plan))
  // A listener hears only the attempt that counts, so with one the transaction is tried in silence first.
  if (inspector || built.funding.length > 0) journal.visit(journal.snapshot(), () => submit(sending, built))
  const outcome = submit(sending, built, inspector)
  if (!outcome) throw new TypeError('A transaction with a script has an outcome')
  const { transaction } = built.draft
  const createdId =
    request.kind === 'deploy' && contractIdAt(transaction.id, transaction.fixedOutputs.length, groupOf(plan.sender))
  return new DevnetReceipt({
    transaction,
    gas: transaction.gasAmount,
    sign: signerOf(sending),
    value: resultOf(request, outcome),
    events: outcome.events,
    transfers: outcome.transfers,
    codeIds: codeIdsOf(session, outcome),
    address: createdId ? contractAddressOf(createdId) : undefined,
  })
}

function run(sending: Sending, plan: ScriptPlan, attempt = 1): RawReceipt {
  try {
    return runOnce(sending, plan)
  } catch (error) {
    const script = error instanceof LedgerError && error.details.script
    if (!script) throw error
    const { halted, rerun } = script
    const richer = withMoreDust(plan, halted.failure.message, attempt)
    if (richer) return run(sending, richer, attempt + 1)
    const inspector = inspectorOf(sending.session, nameOf(sending.request, plan))
    if (inspector) rerun(inspector)
    return unsentReceipt(failureOf(sending.session, halted), halted.gasUsed, debugMessagesOf(halted.events))
  }
}

/** No script can call a private function, so for the test kit the contract has it public during one transaction. */
function exposing(session: Session, { address, fn }: Invocation, action: () => RawReceipt): RawReceipt {
  const { contracts } = session.flow
  const before = contractAt(session, address)
  const code = before.code.exposing(methodIndexOf(before, fn))
  contracts.set(before.id, { ...before, code })
  const receipt = action()
  const after = contracts.get(before.id)
  if (after?.code === code) contracts.set(before.id, { ...after, code: before.code })
  return receipt
}

/** Builds, checks and runs a transaction as a node would, but does not sign it until someone looks. */
export function transact(
  session: Session,
  from: string,
  account: Account | undefined,
  request: TransactionRequest,
  options: Options,
): RawReceipt {
  const plan = planOf(lockupOf(from), request, options, true)
  const sending = { session, request, account, owner: account?.owner ?? impersonate(plan.sender) }
  if ('destination' in plan) return pay(sending, plan, options.group)
  if (request.kind === 'deploy') session.catalog.learn(request.artifact)
  for (const { abi } of callsOf(request)) session.catalog.learnAbi(abi)
  const isPrivate = request.kind === 'call' && request.call.fn.access === 'private'
  return isPrivate ? exposing(session, request.call, () => run(sending, plan)) : run(sending, plan)
}
