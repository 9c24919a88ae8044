import {
  type Artifact,
  checkOptionNames,
  isRecord,
  type Options,
  type TransactionRequest,
  toAmount,
} from '@quoin/core/adapter'
import { fromHex, QuoinError, toHex } from '@quoin/serialization'
import {
  constantInstruction,
  decodeScript,
  encodeInstruction,
  groupOf,
  type LockupScript,
} from '@quoin/serialization/ralph/internal'
import type { RalphCode } from '../project/code.js'
import { CONTRACT_DEPOSIT } from './amounts.js'
import { flatten } from './convert.js'
import { initialFields } from './fields.js'
import { addressOption, invalidOption, listOfAssets, totalOf } from './options.js'
import { type Body, type Plan, planWith } from './plan.js'
import { type Deployment, deployAssets, deployScript } from './transaction/deploy-script.js'

// Deploys and scripts, which a signer loads only when it is given one.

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

/** The plan of any request. On a devnet, code keeps its `emit Debug`. */
export function planOf(from: LockupScript, request: TransactionRequest, options: Options, onDevnet: boolean): Plan {
  if (!('artifact' in request)) return planWith(from, request, options)
  const bodyOf = request.kind === 'deploy' ? deployBody : scriptBody
  return planWith(from, request, options, (sender) =>
    bodyOf(sender, request.artifact, request.fields, options, onDevnet),
  )
}
