import {
  type Artifact,
  checkOptionNames,
  type Invocation,
  isRecord,
  type Options,
  type TransactionRequest,
  toAmount,
} from '@quoin/core/adapter'
import { fromHex, QuoinError, toHex, unsupported } from '@quoin/serialization'
import {
  constantInstruction,
  decodeScript,
  encodeInstruction,
  formatAddress,
  GROUP_COUNT,
  groupOf,
  type Instruction,
  type LockupScript,
} from '@quoin/serialization/ralph'
import type { RalphCode } from '../project/code.js'
import type { Assets } from '../vm/world.js'
import { assetIdOf, contractIdBytes, groupOfAddress, lockupOf } from './addresses.js'
import { ALPH_ID, CONTRACT_DEPOSIT, DUST_AMOUNT, MIN_GAS_PRICE } from './amounts.js'
import { flatten, nativeOf, widthOf } from './convert.js'
import { initialFields } from './fields.js'
import { addressOption, invalidOption, listOfAssets, takesNoAssets, totalOf } from './options.js'
import { withBytecode } from './transaction/codec.js'
import { approvalOf, type Deployment, deployAssets, deployScript } from './transaction/deploy-script.js'
import { entryScript } from './transaction/owners.js'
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

export function ralphCodeOf<Kind extends RalphCode['kind']>(
  { abi, code }: Artifact,
  kind: Kind,
): Extract<RalphCode, { kind: Kind }> {
  // It is checked by its version and kind.
  if (isRecord(code) && code.version === 1 && code.kind === kind) return code as Extract<RalphCode, { kind: Kind }>
  throw new QuoinError(
    'INVALID_ARTIFACT',
    `${abi.name} is not a Ralph ${kind} of format 1: generate its client again`,
    {},
  )
}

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

function invoke({ address, fn, args }: Invocation): Instruction[] {
  const { index, selector } = nativeOf(fn)
  const values = flatten(fn.inputs, args, groupOfAddress(address))
  for (const count of [values.length, widthOf(fn.output)]) values.push({ type: 'U256', value: BigInt(count) })
  values.push({ type: 'ByteVec', value: contractIdBytes(address) })
  return [
    ...values.map(constantInstruction),
    selector === undefined ? { op: 'CallExternal', index } : { op: 'CallExternalBySelector', selector },
  ]
}

type Body = Pick<ScriptPlan, 'script' | 'assets'>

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
  const instructions: Instruction[] = []
  for (const [index, call] of calls.entries()) {
    const own = attached.filter((item) => item.call === index)
    if (own.length > 0) instructions.push(...approvalOf(sender, totalOf(own)))
    instructions.push(...invoke(call))
  }
  // A contract that spends its assets mostly pays the caller a token, whose dust is then there at the first attempt.
  const dust = calls.some((call) => nativeOf(call.fn).useContractAssets) ? [{ id: ALPH_ID, amount: DUST_AMOUNT }] : []
  return { script: withBytecode(entryScript(instructions, true)), assets: totalOf([...attached, ...dust]) }
}

function issueOf(issue: unknown, group: number): Deployment['issue'] {
  if (issue === undefined) return undefined
  const { amount, to } = isRecord(issue) ? issue : { amount: issue, to: undefined }
  if (isRecord(issue)) checkOptionNames(issue, ['amount', 'to'], 'issue')
  const recipient = to === undefined ? undefined : addressOption(to, 'issue.to', group)
  if (recipient?.kind === 'p2c') throw invalidOption('issue.to', 'a token cannot be issued to another contract')
  return { amount: toAmount(amount, 'issue'), to: recipient }
}

function deployBody(
  sender: LockupScript,
  artifact: Artifact,
  fields: readonly unknown[],
  options: Options,
  onDevnet: boolean,
): Body {
  const { debug = onDevnet } = options
  if (typeof debug !== 'boolean') throw invalidOption('debug', 'expected a boolean')
  const code = ralphCodeOf(artifact, 'contract')
  const { amount, tokens } = totalOf(listOfAssets(options.attach))
  const deployment = {
    bytecode: fromHex(((debug && code.debug) || code).bytecode),
    ...initialFields(artifact.abi, fields, groupOf(sender)),
    // biome-ignore lint/complexity/useMathMinMax: Math.max takes no bigints
    assets: { amount: amount > CONTRACT_DEPOSIT ? amount : CONTRACT_DEPOSIT, tokens },
    issue: issueOf(options.issue, groupOf(sender)),
  }
  return { script: deployScript(sender, deployment), assets: deployAssets(deployment) }
}

function scriptBody(
  sender: LockupScript,
  artifact: Artifact,
  fields: readonly unknown[],
  { attach }: Options,
  onDevnet: boolean,
): Body {
  const code = ralphCodeOf(artifact, 'script')
  const pushes = flatten(artifact.abi.fields, fields, groupOf(sender)).map((value) =>
    toHex(encodeInstruction(constantInstruction(value))),
  )
  const { template } = (onDevnet && code.debug) || code
  const bytecode = fromHex(template.replace(/\{(\d+)\}/g, (hole, index) => pushes[index] ?? hole))
  const script = { ...decodeScript(bytecode), bytecode }
  const attached = listOfAssets(attach)
  if (attached.length > 0 && !script.methods[0]?.usePreapprovedAssets) {
    throw invalidOption('attach', `${artifact.abi.name} takes no assets: it has @using(preapprovedAssets = false)`)
  }
  return { script, assets: totalOf(attached) }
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

/** Checks a write's options. On a devnet, code keeps its `emit Debug`. */
export function planOf(from: LockupScript, request: TransactionRequest, options: Options, onDevnet: boolean): Plan {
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
  const { script, assets } =
    request.kind === 'deploy'
      ? deployBody(sender, request.artifact, request.fields, options, onDevnet)
      : request.kind === 'script'
        ? scriptBody(sender, request.artifact, request.fields, options, onDevnet)
        : callsBody(sender, callsOf(request), options)
  return { sender, gasAmount, gasPrice, gasMultiplier, script, assets }
}
