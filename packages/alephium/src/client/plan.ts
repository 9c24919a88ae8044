import { type Invocation, type Options, type TransactionRequest, toAmount } from '@quoin/core/adapter'
import { QuoinError, unsupported } from '@quoin/serialization'
import {
  constantInstruction,
  type EntryInstruction,
  formatAddress,
  GROUP_COUNT,
  groupOf,
  type LockupScript,
} from '@quoin/serialization/ralph/internal'
import type { Assets } from '../vm/world.js'
import { assetIdOf, contractIdBytes, groupOfAddress, lockupOf } from './addresses.js'
import { ALPH_ID, DUST_AMOUNT, MIN_GAS_PRICE } from './amounts.js'
import { flatten, nativeOf, widthOf } from './convert.js'
import { invalidOption, listOfAssets, takesNoAssets, totalOf } from './options.js'
import { approvalOf, clientScript } from './transaction/scripts.js'
import type { TxScript } from './transaction/types.js'

interface Terms {
  /** In the group that the transaction is sent from. */
  readonly sender: LockupScript
  readonly gasAmount: number | undefined
  readonly gasPrice: bigint
}

export interface TransferPlan extends Terms {
  readonly destination: Assets & { readonly lockupScript: LockupScript }
}

export interface ScriptPlan extends Terms {
  readonly script: TxScript
  /** What the script is handed of the sender's. */
  readonly assets: Assets
  readonly gasMultiplier: number | undefined
}

/** A request in the chain's own terms, which a devnet and a node both build a transaction from. */
export type Plan = TransferPlan | ScriptPlan

function numberOption(options: Options, name: string, least: number, most: number, step = 1): number | undefined {
  const value = options[name]
  if (value === undefined) return undefined
  const fits =
    typeof value === 'number' && value >= least && value <= most && Math.round(value / step) / (1 / step) === value
  if (!fits) throw invalidOption(name, `expected a number from ${least} to ${most}, in steps of ${step}`)
  return value
}

/** A script runs in the group of its contracts. Only a groupless sender can choose to be there. */
function senderIn(sender: LockupScript, groups: readonly (number | undefined)[]): LockupScript {
  const [group, other] = new Set(groups.filter((each) => each !== undefined))
  if (group === undefined) return sender
  if (other === undefined && 'group' in sender) return { ...sender, group }
  if (other === undefined && groupOf(sender) === group) return sender
  const problem =
    other === undefined
      ? `${formatAddress(sender)} is in group ${groupOf(sender)} and cannot act in group ${group}: use an address of that group, or a groupless one`
      : `One transaction cannot act in both group ${group} and group ${other}`
  throw new QuoinError('WRONG_GROUP', problem, { group })
}

function invoke({ address, fn, args }: Invocation): EntryInstruction[] {
  const { index, selector } = nativeOf(fn)
  const values = flatten(fn.inputs, args, groupOfAddress(address))
  for (const count of [values.length, widthOf(fn.output)]) values.push({ type: 'U256', value: BigInt(count) })
  values.push({ type: 'ByteVec', value: contractIdBytes(address) })
  return [
    ...values.map(constantInstruction),
    selector === undefined ? { op: 'CallExternal', index } : { op: 'CallExternalBySelector', selector },
  ]
}

export type Body = Pick<ScriptPlan, 'script' | 'assets'>

/** Each call is approved what is attached to it, and no more. The script is payable so that dust can be taken. */
function callsBody(sender: LockupScript, calls: readonly Invocation[], { attach }: Options): Body {
  const takers = calls
    .map((call, index) => (nativeOf(call.fn).usePreapprovedAssets ? index : -1))
    .filter((at) => at >= 0)
  const attached = listOfAssets(attach, 'attach', ['asset', 'amount', 'call']).map((item) => {
    if (item.call === undefined && takers.length > 1)
      throw invalidOption('attach', 'several calls take assets, so each item needs a `call`')
    const index = item.call ?? takers[0] ?? 0
    const call = typeof index === 'number' ? calls[index] : undefined
    if (!call) throw invalidOption('attach', `\`call\` is an index from 0 to ${calls.length - 1}`)
    if (!nativeOf(call.fn).usePreapprovedAssets) throw takesNoAssets(call)
    return { ...item, call: index }
  })
  const instructions: EntryInstruction[] = []
  for (const [index, call] of calls.entries()) {
    const own = attached.filter((item) => item.call === index)
    if (own.length > 0) instructions.push(...approvalOf(sender, totalOf(own)))
    instructions.push(...invoke(call))
  }
  // A contract that spends its assets mostly pays the caller a token, whose dust is then there at the first attempt.
  const dust = calls.some((call) => nativeOf(call.fn).useContractAssets) ? [{ id: ALPH_ID, amount: DUST_AMOUNT }] : []
  return { script: clientScript(instructions, true), assets: totalOf([...attached, ...dust]) }
}

function destinationOf(
  { to, asset, amount }: Extract<TransactionRequest, { kind: 'transfer' }>,
  options: Options,
): TransferPlan['destination'] {
  const misplaced = ['attach', 'gasMultiplier'].find((name) => options[name] !== undefined)
  if (misplaced) throw invalidOption(misplaced, 'a transfer runs no script')
  const lockupScript = lockupOf(to)
  if (lockupScript.kind === 'p2c')
    throw unsupported('A transfer to a contract', 'call one of its functions with `attach`')
  const id = assetIdOf(asset)
  return id === ALPH_ID
    ? { lockupScript, amount, tokens: [] }
    : { lockupScript, amount: DUST_AMOUNT, tokens: [{ id, amount }] }
}

export const callsOf = (request: TransactionRequest): readonly Invocation[] =>
  request.kind === 'call' ? [request.call] : request.kind === 'batch' ? request.calls : []

/**
 * The groups that a request names through its contracts. A script's field may be a token of another group that is never
 * called, so one field in the `wanted` group is enough. Otherwise the first decides.
 */
function groupsOf(request: TransactionRequest, wanted: number | undefined): number[] {
  if (request.kind !== 'script') return callsOf(request).map((call) => groupOfAddress(call.address))
  const groups = request.artifact.abi.fields.flatMap(({ type }, index) =>
    type.kind === 'address' && type.contract !== undefined ? groupOfAddress(String(request.fields[index])) : [],
  )
  return wanted !== undefined && groups.includes(wanted) ? [] : groups.slice(0, 1)
}

/** Checks a write's options. A deploy or a script needs `bodyFor`: see `planOf`. */
export function planWith(
  from: LockupScript,
  request: TransactionRequest,
  options: Options,
  bodyFor = (sender: LockupScript) => callsBody(sender, callsOf(request), options),
): Plan {
  if (request.kind === 'batch' && request.cosigners.length > 0) {
    throw unsupported('Several signers for one transaction on Alephium', 'a script has one caller')
  }
  const group = numberOption(options, 'group', 0, GROUP_COUNT - 1)
  const sender = senderIn(from, [group, ...groupsOf(request, 'group' in from ? group : groupOf(from))])
  const gasAmount = numberOption(options, 'gasAmount', 20_000, 5_000_000)
  const gasPrice = toAmount(options.gasPrice ?? MIN_GAS_PRICE, 'gasPrice')
  if (gasPrice < MIN_GAS_PRICE) throw invalidOption('gasPrice', `the least is ${MIN_GAS_PRICE}`)
  if (request.kind === 'transfer') return { sender, gasAmount, gasPrice, destination: destinationOf(request, options) }

  const gasMultiplier = numberOption(options, 'gasMultiplier', 1, 2, 0.01)
  if (gasMultiplier && gasAmount) throw invalidOption('gasMultiplier', 'with `gasAmount`, nothing is estimated')
  const { script, assets } = bodyFor(sender)
  return { sender, gasAmount, gasPrice, gasMultiplier, script, assets }
}
