import type { ByteReader } from '@quoin/serialization'
import {
  contractIdAt,
  decodeScript,
  decodeWith,
  encodeContract,
  formatAddress,
  readContract,
  readList,
  readValue,
  type Script,
  U256_MAX,
} from '@quoin/serialization/ralph/internal'
import { withBytecode } from '../../client/transaction/codec.js'
import { deployAssets, deployScript } from '../../client/transaction/deploy-script.js'
import { KEY_TYPES } from '../../client/transaction/owners.js'
import { amountOf, exactAlph, totalOf } from '../../ledger/assets.js'
import { inTokenOrder } from '../../ledger/building/token-order.js'
import { attempt } from '../../ledger/errors.js'
import {
  type BlockFlow,
  buildGrouplessScript,
  buildScript,
  buildTransfer,
  Coins,
  type Draft,
  LedgerError,
  type ScriptRequest,
  simulate,
} from '../../ledger/index.js'
import { ALPH_ID, type Assets, CONTRACT_DEPOSIT, type Token } from '../../vm/index.js'
import { badRequest } from '../errors.js'
import { amount, assetAddress, isGroup, tokens } from '../inputs.js'
import { bytes, decimal, list, mapped, optional, type Reader, record, tagged } from '../readers.js'
import type { Routes } from '../request.js'
import { holdingView } from '../views.js'
import { BUILD_FIELDS, builtView, SENDER_FIELDS, senderOf, transfer } from './transfers.js'

const deployment = record({
  ...SENDER_FIELDS,
  bytecode: bytes,
  initialAttoAlphAmount: optional(amount),
  initialTokenAmounts: optional(tokens),
  issueTokenAmount: optional(amount),
  issueTokenTo: optional(assetAddress),
  ...BUILD_FIELDS,
})

const execution = record({
  ...SENDER_FIELDS,
  bytecode: bytes,
  attoAlphAmount: optional(amount),
  tokens: optional(tokens),
  gasEstimationMultiplier: optional(decimal),
  dustAmount: optional(amount),
  ...BUILD_FIELDS,
})

/** A built transaction and the answer about it. */
interface Built {
  readonly draft: Draft
  readonly view: object
}

/** `earlier` is given in a chain of transactions, where each may spend the outputs of those before it. */
type Builder<Body> = (flow: BlockFlow, body: Body, earlier?: readonly Draft[]) => Built

/** ALPH may also be listed among the tokens. `fallback` is its amount if it is not named at all. */
function assetsOf(alph: bigint | undefined, listed: readonly Token[] = [], fallback = 0n): Assets {
  const { tokens: totals } = totalOf([{ amount: 0n, tokens: listed }])
  const isNamed = alph !== undefined || totals.some(({ id }) => id === ALPH_ID)
  const total = isNamed ? (alph ?? 0n) + amountOf(totals, ALPH_ID) : fallback
  if (total > U256_MAX) throw badRequest('ALPH amount overflow')
  const overflowing = totals.find((token) => token.amount > U256_MAX)
  if (overflowing) throw badRequest(`Token TokenId(hex"${overflowing.id}") amount overflow`)
  const others = totals.filter(({ id }) => id !== ALPH_ID)
  return { amount: total, tokens: inTokenOrder(others, ({ id }) => id).filter((token) => token.amount > 0n) }
}

const isGroupless = ({ fromPublicKeyType = 'default' }: Pick<ReturnType<typeof execution>, 'fromPublicKeyType'>) =>
  KEY_TYPES[fromPublicKeyType].groupless !== undefined

/** Where a transfer that cannot be built is a 500, a script is a 400. */
function build(coins: Coins, request: ScriptRequest, mayFund: boolean): { draft: Draft; funding?: readonly Draft[] } {
  const built = attempt(() => (mayFund ? buildGrouplessScript(coins, request) : { draft: buildScript(coins, request) }))
  if (built instanceof LedgerError) throw badRequest(built.message)
  return built
}

function readCodeAndFields(reader: ByteReader) {
  const contract = readContract(reader)
  const immutableFields = readList(reader, readValue)
  const mutableFields = readList(reader, readValue)
  if (immutableFields.length + mutableFields.length !== contract.fieldLength) {
    const given = `${immutableFields.length} immutable fields and ${mutableFields.length} mutable fields`
    throw badRequest(`Invalid field length, expect ${contract.fieldLength}, have ${given}`)
  }
  return { bytecode: encodeContract(contract), immutableFields, mutableFields }
}

const buildDeployment: Builder<ReturnType<typeof deployment>> = (flow, body, earlier) => {
  const { issueTokenAmount, issueTokenTo, gasAmount, gasPrice } = body
  if (isGroupless(body) && body.group === undefined) {
    throw badRequest('Contract deployment using groupless address requires explicit group information')
  }
  const coins = new Coins(flow, senderOf(body, body.group), earlier)
  const assets = assetsOf(body.initialAttoAlphAmount, body.initialTokenAmounts, CONTRACT_DEPOSIT)
  if (assets.amount < CONTRACT_DEPOSIT) {
    throw badRequest(`Expect ${exactAlph(CONTRACT_DEPOSIT)} deposit to deploy a new contract`)
  }
  if (issueTokenTo && issueTokenAmount === undefined) {
    throw badRequest('`issueTokenTo` is specified, but `issueTokenAmount` is not specified')
  }
  const issue = issueTokenAmount === undefined ? undefined : { amount: issueTokenAmount, to: issueTokenTo }
  const contract = { ...decodeWith(readCodeAndFields, body.bytecode, { lenient: true }), assets, issue }
  const script = deployScript(coins.owner.lockupScript, contract)
  const request = { script, assets: deployAssets(contract), gasAmount, gasPrice }
  const { draft, funding } = build(coins, request, isGroupless(body) && !earlier)
  const { id, fixedOutputs } = draft.transaction
  const contractAddress = formatAddress({ kind: 'p2c', contractId: contractIdAt(id, fixedOutputs.length, coins.group) })
  return { draft, view: { ...builtView('DeployContract', draft, funding), contractAddress } }
}

/** The group of the first contract that a script calls by a constant id. */
function groupCalledBy({ methods }: Script): number {
  const instructions = methods.flatMap((method) => method.instructions)
  for (const [index, { op }] of instructions.entries()) {
    const callee = op === 'CallExternal' || op === 'CallExternalBySelector' ? instructions[index - 1] : undefined
    const group = callee?.op === 'BytesConst' && callee.value.length === 32 ? callee.value[31] : undefined
    if (group !== undefined && isGroup(group)) return group
  }
  throw badRequest(
    'Can not determine group: request has no explicit group and no contract address can be derived from TxScript',
  )
}

const buildExecution: Builder<ReturnType<typeof execution>> = (flow, body, earlier) => {
  const { gasAmount, gasPrice, dustAmount, gasEstimationMultiplier: gasMultiplier } = body
  const script = withBytecode(decodeScript(body.bytecode, { lenient: true }))
  const group = body.group ?? (isGroupless(body) ? groupCalledBy(script) : undefined)
  const coins = new Coins(flow, senderOf(body, group), earlier)
  const assets = assetsOf(body.attoAlphAmount, body.tokens)
  const request = { script, assets, gasAmount, gasPrice, dustAmount, gasMultiplier }
  const { draft, funding } = build(coins, request, isGroupless(body) && !earlier)
  const { contractInputs, generatedOutputs } = simulate(coins, draft, script)
  const simulationResult = {
    contractInputs: contractInputs.map(({ output }) => holdingView(output)),
    generatedOutputs: generatedOutputs.map(holdingView),
  }
  return {
    draft: { ...draft, generatedOutputs },
    view: { ...builtView('ExecuteScript', draft, funding), simulationResult },
  }
}

const buildPayment: Builder<ReturnType<typeof transfer>> = (flow, body, earlier) => {
  const draft = buildTransfer(new Coins(flow, senderOf(body, body.group), earlier), body.destinations, body)
  return { draft, view: builtView('Transfer', draft) }
}

type Link = (flow: BlockFlow, earlier: readonly Draft[]) => Built

function link<Body>(type: string, body: Reader<Body>, builder: Builder<Body>): Reader<Link> {
  return mapped(record({ value: body }), ({ value }) => (flow, earlier) => {
    const { draft, view } = builder(flow, value, earlier)
    return { draft, view: { type, value: view } }
  })
}

const chain = list(
  tagged({
    Transfer: link('Transfer', transfer, buildPayment),
    DeployContract: link('DeployContract', deployment, buildDeployment),
    ExecuteScript: link('ExecuteScript', execution, buildExecution),
  }),
)

/** Each link reads the outputs of all before it, so the work grows with the square of this. */
const MAX_LINKS = 256

export const SCRIPT_ROUTES: Routes = {
  'POST /contracts/unsigned-tx/deploy-contract': (request, { flow }) =>
    buildDeployment(flow, request.body(deployment)).view,
  'POST /contracts/unsigned-tx/execute-script': (request, { flow }) =>
    buildExecution(flow, request.body(execution)).view,

  'POST /transactions/build-chained': (request, { flow }) => {
    const links = request.body(chain)
    if (links.length > MAX_LINKS) throw badRequest(`A chain has at most ${MAX_LINKS} transactions, not ${links.length}`)
    const drafts: Draft[] = []
    return links.map((next) => {
      const { draft, view } = next(flow, drafts)
      drafts.push(draft)
      return view
    })
  },
}
