import { fromHex, toHex } from '@quoin/serialization'
import { encodeScript, formatAddress, type Value } from '@quoin/serialization/ralph'
import {
  type Assets,
  DEBUG_MESSAGE,
  debugMessageOf,
  describeFailure,
  type Fixture,
  inNodeOrder,
} from '../../packages/alephium/src/vm/index.js'
import type { Case, Replay } from './replay.js'

const addressOf = (id: string): string => formatAddress({ kind: 'p2c', contractId: fromHex(id) })

function valueJson({ type, value }: Value) {
  if (type === 'Bool') return { type, value }
  return { type, value: type === 'ByteVec' ? toHex(value) : type === 'Address' ? formatAddress(value) : String(value) }
}

function assetsJson({ amount, tokens }: Assets) {
  return {
    attoAlphAmount: String(amount),
    tokens: tokens.map((token) => ({ id: token.id, amount: String(token.amount) })),
  }
}

function fixtureJson({ id, code, immutableFields, mutableFields, assets }: Fixture) {
  return {
    address: addressOf(id),
    codeHash: code.hashHex,
    immFields: immutableFields.map(valueJson),
    mutFields: mutableFields.map(valueJson),
    asset: assetsJson(assets),
  }
}

/** The route and the body by which the node is asked. */
export function requestOf(request: Case): readonly [string, object] {
  const { block, txId, inputs = [] } = request
  const inputAssets = inputs.map((input) => ({ address: formatAddress(input.lockupScript), asset: assetsJson(input) }))
  const shared = { group: block.group, txId: toHex(txId), inputAssets }
  if ('script' in request)
    return ['/contracts/call-tx-script', { ...shared, bytecode: toHex(encodeScript(request.script)) }]
  const { address, immFields, mutFields, asset } = fixtureJson(request.contract)
  const body = {
    ...shared,
    blockHash: block.hash && toHex(block.hash),
    blockTimeStamp: block.timestamp,
    address,
    callerContractAddress: request.caller && addressOf(request.caller),
    bytecode: toHex(request.contract.code.bytecode),
    initialImmFields: immFields,
    initialMutFields: mutFields,
    initialAsset: asset,
    methodIndex: request.methodIndex,
    args: request.args.map(valueJson),
    existingContracts: request.existing?.map((other) => ({
      ...fixtureJson(other),
      bytecode: toHex(other.code.bytecode),
    })),
    dustAmount: String(request.dustAmount ?? 0n),
  }
  return ['/contracts/test-contract', body]
}

/** Drops what differs from one JVM to the next, and the decoders' own words for bad bytes. */
export function comparableText(detail: string): string {
  return detail
    .replace(/org\.alephium\.protocol\.vm\.(\w+)\$@\w+/g, '$1')
    .replace(/(while creating contract:| to address:|InvalidWebAuthnPayload).*/s, '$1')
}

/** Quoin's answer in the form of the node's, with `fromNode`. */
export function answerOf(request: Case, outcome: Replay['outcome']): unknown {
  const events = inNodeOrder(outcome.events, () => 0)
  const debugMessages = events
    .filter(({ index }) => index === DEBUG_MESSAGE)
    .map((event) => ({ contractAddress: addressOf(event.contractId), message: debugMessageOf(event) }))
  if (!outcome.ok) {
    const shown =
      'script' in request
        ? []
        : debugMessages.map((debug) => `> Contract @ ${debug.contractAddress} - ${debug.message}\n`)
    return { detail: comparableText(shown.join('') + describeFailure(outcome)) }
  }
  return {
    returns: outcome.returns.map(valueJson),
    gasUsed: outcome.gasUsed,
    contracts: ('contracts' in outcome ? outcome.contracts : []).map((state) => ({
      ...fixtureJson({
        ...state,
        code: 'contract' in request && state.id === request.contract.id ? state.code.original : state.code,
        assets: state.output,
      }),
      initialStateHash: toHex(state.initialStateHash()),
    })),
    txInputs: outcome.contractInputs.map(({ id }) => addressOf(id)),
    txOutputs: outcome.generatedOutputs.map((output) => ({
      address: formatAddress(output.lockupScript),
      ...assetsJson(output),
      ...(output.lockupScript.kind === 'p2c' ? {} : { lockTime: String(output.lockTime) }),
    })),
    events: events
      .filter(({ index }) => index !== DEBUG_MESSAGE)
      .map(({ contractId, index, fields }) => ({
        contractAddress: addressOf(contractId),
        eventIndex: index,
        fields: fields.map(valueJson),
      })),
    debugMessages,
  }
}

/** What the routes add around the VM's results. */
const NOT_FROM_THE_VM = new Set(['bytecode', 'hint', 'key', 'blockHash', 'timestamp'])

/** The VM's part of a node's response. */
export function fromNode(response: string): unknown {
  return JSON.parse(response, (key, value) => {
    if (key === 'lockTime') return String(value)
    if (key === 'detail') return comparableText(value)
    if (key === 'txOutputs')
      return value.map(({ type: _type, message: _message, ...output }: Record<string, unknown>) => output)
    if (key !== '') return NOT_FROM_THE_VM.has(key) ? undefined : value
    const { address: _address, codeHash: _codeHash, ...results } = value
    return results
  })
}
