import { fromHex, toHex } from '@quoin/serialization'
import { decodeScript, formatAddress, groupOf } from '@quoin/serialization/ralph/internal'
import { groupOfId } from '../../ledger/contracts.js'
import { chainOfHash } from '../../ledger/history.js'
import { NETWORK_ID } from '../../ledger/index.js'
import {
  ALPH_ID,
  type CallSetting,
  type ContractEvent,
  type ContractState,
  callContract,
  callScript,
  DEBUG_MESSAGE,
  describeFailure,
  type Halted,
  inNodeOrder,
  type Outcome,
  type Success,
  testContract,
} from '../../vm/index.js'
import { badRequest, failed, missingContract, toApiError } from '../errors.js'
import {
  amount,
  assetAddress,
  assets,
  blockHash,
  code,
  contractId,
  hash,
  isGroup,
  timestamp,
  values,
} from '../inputs.js'
import { bytes, int, list, mapped, optional, record } from '../readers.js'
import { atBlock, type Node, type Routes, requireBlock } from '../request.js'
import { contractAddress, contractView, eventView, generatedOutputsView, valueView } from '../views.js'

const MAX_CALLS = 20
const DEFAULT_ASSETS = { amount: 10n ** 18n, tokens: [] }

const inputAssets = optional(
  list(
    mapped(record({ address: assetAddress, asset: assets }), (input) => ({
      lockupScript: input.address,
      ...input.asset,
    })),
  ),
)

const fixture = mapped(
  record({ address: contractId, bytecode: code, codeHash: hash, immFields: values, mutFields: values, asset: assets }),
  (state) => ({
    id: state.address,
    code: state.bytecode,
    immutableFields: state.immFields,
    mutableFields: state.mutFields,
    assets: state.asset,
  }),
)

const unitTest = record({
  group: optional(int),
  blockHash: optional(blockHash),
  blockTimeStamp: optional(timestamp),
  txId: optional(hash),
  address: optional(contractId),
  callerContractAddress: optional(contractId),
  bytecode: code,
  initialImmFields: optional(values),
  initialMutFields: optional(values),
  initialAsset: optional(assets),
  methodIndex: optional(int),
  args: optional(values),
  existingContracts: optional(list(fixture)),
  inputAssets,
  dustAmount: optional(amount),
})

const CALL_FIELDS = {
  group: int,
  worldStateBlockHash: optional(blockHash),
  txId: optional(hash),
  interestedContracts: optional(list(contractId)),
  inputAssets,
}
const scriptCall = record({ ...CALL_FIELDS, bytecode: bytes, callerAddress: optional(assetAddress) })
const contractCall = record({
  ...CALL_FIELDS,
  address: contractId,
  callerAddress: optional(contractId),
  methodIndex: int,
  args: optional(values),
})

type Call = Omit<ReturnType<typeof scriptCall>, 'bytecode' | 'callerAddress'>

/** Where the events of a run are said to have happened, and how many pages of events each contract had by then. */
interface Place {
  readonly blockHash: string
  readonly timestamp: number
  readonly pageCount: (contractId: string) => number
}

function debugMessagesOf(events: readonly ContractEvent[]) {
  return events.flatMap(({ contractId: id, index, fields: [message] }) =>
    index === DEBUG_MESSAGE && message?.type === 'ByteVec'
      ? {
          contractAddress: contractAddress(id),
          message: new TextDecoder('utf-8', { ignoreBOM: true }).decode(message.value),
        }
      : [],
  )
}

function succeeded<T extends Success>(outcome: T | Halted, place: Place): T {
  if (outcome.ok) return outcome
  const debug = debugMessagesOf(inNodeOrder(outcome.events, place.pageCount))
  const lines = debug.map((line) => `> Contract @ ${line.contractAddress} - ${line.message}\n`)
  throw failed(lines.join('') + describeFailure(outcome))
}

function resultView(outcome: Success, contracts: readonly object[], txId: Uint8Array, { pageCount, ...block }: Place) {
  const events = inNodeOrder(outcome.events, pageCount)
  return {
    returns: outcome.returns.map(valueView),
    gasUsed: outcome.gasUsed,
    contracts,
    txInputs: outcome.contractInputs.map(({ id }) => contractAddress(id)),
    txOutputs: generatedOutputsView(outcome.generatedOutputs, txId),
    events: events.filter(({ index }) => index !== DEBUG_MESSAGE).map((event) => ({ ...block, ...eventView(event) })),
    debugMessages: debugMessagesOf(events),
  }
}

/** `party` is the address whose group the call's must be. */
function checkGroup(
  { group, worldStateBlockHash }: Call,
  party?: { readonly address: string; readonly group: number },
): void {
  if (!isGroup(group)) throw badRequest(`Invalid group ${group}`)
  if (party && party.group !== group) {
    throw badRequest(`Group mismatch: provided group is ${group}; group for ${party.address} is ${party.group}`)
  }
  const chain = worldStateBlockHash && chainOfHash(worldStateBlockHash)
  if (chain && (chain.from !== group || chain.to !== group))
    throw badRequest(`Invalid block hash ${worldStateBlockHash}`)
}

function runCall(node: Node, call: Call, shown: readonly string[], run: (setting: CallSetting) => Outcome) {
  const { flow } = node
  const { group, worldStateBlockHash } = call
  const block = worldStateBlockHash
    ? requireBlock(flow, worldStateBlockHash)
    : flow.history.tip({ from: group, to: group })
  const environment = { networkId: NETWORK_ID, group, timestamp: flow.now(), hash: fromHex(block.hash) }
  const txId = call.txId ? fromHex(call.txId) : node.freshHash()
  const place: Place = {
    blockHash: block.hash,
    timestamp: block.timestamp,
    pageCount: (id) => flow.history.events.pageCount(id),
  }
  return atBlock(flow, worldStateBlockHash, () => {
    const world = flow.contracts.world(group)
    const outcome = succeeded(run({ world, block: environment, txId, inputs: call.inputAssets }), place)
    const contracts = shown.map((id) => {
      const contract = outcome.changes.has(id) ? outcome.changes.get(id) : world.get(id)
      if (!contract) throw missingContract(id)
      return contractView(contract)
    })
    return resultView(outcome, contracts, txId, place)
  })
}

function checkContractCall(call: ReturnType<typeof contractCall>): void {
  checkGroup(call, { address: contractAddress(call.address), group: groupOfId(call.address) })
}

/** A call that fails is still a 200. */
function answerCall(node: Node, call: ReturnType<typeof contractCall>) {
  const { address: id, methodIndex, args = [], callerAddress: caller, interestedContracts = [] } = call
  try {
    checkContractCall(call)
    const result = runCall(node, call, [...interestedContracts, id], (setting) => {
      if (!setting.world.get(id)) throw missingContract(id)
      return callContract({ ...setting, contractId: id, methodIndex, args, caller })
    })
    return { type: 'CallContractSucceeded', ...result }
  } catch (error) {
    return { type: 'CallContractFailed', error: toApiError(error).message }
  }
}

function answerTest(node: Node, test: ReturnType<typeof unitTest>) {
  const { group = 0, address: id = ALPH_ID, bytecode, methodIndex = 0 } = test
  if (!bytecode.methods[methodIndex]) throw badRequest(`Invalid method index ${methodIndex}`)
  if (!isGroup(group)) throw badRequest('Invalid group index')
  const timestamp = Number(test.blockTimeStamp ?? node.flow.now())
  const place: Place = { blockHash: test.blockHash ?? toHex(node.freshHash()), timestamp, pageCount: () => 0 }
  const run = testContract({
    block: { networkId: NETWORK_ID, group, timestamp, hash: fromHex(place.blockHash) },
    txId: test.txId ? fromHex(test.txId) : node.freshHash(),
    contract: {
      id,
      code: bytecode,
      immutableFields: test.initialImmFields ?? [],
      mutableFields: test.initialMutFields ?? [],
      assets: test.initialAsset ?? DEFAULT_ASSETS,
    },
    existing: test.existingContracts,
    methodIndex,
    args: test.args ?? [],
    caller: test.callerContractAddress,
    inputs: test.inputAssets,
    dustAmount: test.dustAmount,
  })
  const outcome = succeeded(run, place)
  // A private method was made public for the test. The hash is that of the code as it was given, unless it migrated.
  const hashOf = (contract: ContractState): string =>
    (contract.id === id ? contract.code.original : contract.code).hashHex
  const contracts = outcome.contracts.map((contract) => ({ ...contractView(contract), codeHash: hashOf(contract) }))
  const tested = outcome.contracts.find((contract) => contract.id === id)
  return {
    address: contractAddress(id),
    codeHash: tested ? hashOf(tested) : bytecode.exposing(methodIndex).hashHex,
    ...resultView(outcome, contracts, new Uint8Array(32), place),
  }
}

export const CALL_ROUTES: Routes = {
  'POST /contracts/test-contract': (request, node) => answerTest(node, request.body(unitTest)),
  'POST /contracts/call-contract': (request, node) => answerCall(node, request.body(contractCall)),

  'POST /contracts/multicall-contract': (request, node) => {
    const { calls } = request.body(record({ calls: list(contractCall) }))
    if (calls.length > MAX_CALLS) throw failed(`The number of contract calls exceeds the maximum limit(${MAX_CALLS})`)
    calls.forEach(checkContractCall)
    return { results: calls.map((call) => answerCall(node, call)) }
  },

  'POST /contracts/call-tx-script': (request, node) => {
    const { bytecode, callerAddress: caller, ...call } = request.body(scriptCall)
    const script = decodeScript(bytecode, { lenient: true })
    checkGroup(call, caller && { address: formatAddress(caller), group: groupOf(caller) })
    return runCall(node, call, call.interestedContracts ?? [], (setting) => {
      const outcome = callScript({ ...setting, script })
      // Unlike the other routes, this one shows no Debug messages with a failure.
      return outcome.ok ? outcome : { ...outcome, events: [] }
    })
  },
}
