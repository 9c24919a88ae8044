import { fromHex, QuoinError } from '@quoin/serialization'
import {
  constantInstruction,
  formatAddress,
  type Instruction,
  type LockupScript,
  type Script,
  U256_MAX,
  type Value,
} from '@quoin/serialization/ralph/internal'
import { Code } from './code.js'
import { instanceOf } from './contract-pool.js'
import type { Setting } from './execution.js'
import type { Inspector } from './inspector.js'
import { MAX_GAS_PER_TRANSACTION, MIN_GAS_PRICE } from './limits.js'
import type { Outcome } from './outcome.js'
import { execute } from './run.js'
import { u256 } from './values.js'
import { type Assets, type BlockEnvironment, newContractState, type Output, type World } from './world.js'

/** Assets that an address brings to a call. All of them are approved; the fee comes on top. */
interface CallInput extends Assets {
  readonly lockupScript: LockupScript
}

/** A run outside any transaction: with all the gas there is, no signatures, and made-up inputs. */
export interface CallSetting {
  readonly world: World
  readonly block: BlockEnvironment
  readonly txId: Uint8Array
  readonly inputs?: readonly CallInput[] | undefined
  readonly inspector?: Inspector | undefined
}

export interface ContractCall extends CallSetting {
  readonly contractId: string
  readonly methodIndex: number
  /** Flattened. */
  readonly args: readonly Value[]
  /** The id of a contract to make the call from, which need not exist. Otherwise a script makes it. */
  readonly caller?: string | undefined
  /** More ALPH of the first input's owner, not approved, from which dust and deposits are taken. */
  readonly dustAmount?: bigint | undefined
}

/** The fee that a call's first input is given, and pays. */
const CALL_FEE = MIN_GAS_PRICE * BigInt(MAX_GAS_PER_TRANSACTION)

/** The error for a call that cannot even start. Its message is the node's. */
export function invalidCall(message: string): QuoinError<'INVALID_CALL'> {
  return new QuoinError('INVALID_CALL', message, {})
}

function settingOf({ world, block, txId, inputs = [], inspector }: CallSetting, dustAmount = 0n): Setting {
  const outputs = inputs.map(({ lockupScript, amount, tokens }, index): Output => {
    const withFee = index === 0 ? amount + CALL_FEE : amount
    if (withFee > U256_MAX) throw invalidCall('ALPH amount overflow')
    return { amount: withFee, tokens, lockupScript, lockTime: 0n }
  })
  if (outputs[0] && dustAmount > 0n)
    outputs.push({ amount: dustAmount, tokens: [], lockupScript: outputs[0].lockupScript, lockTime: 0n })
  const gas = MAX_GAS_PER_TRANSACTION
  const transaction = {
    id: txId,
    inputs: outputs,
    fixedOutputs: [],
    signatures: [],
    gasPrice: MIN_GAS_PRICE,
    gasAmount: gas,
  }
  return { world, block, transaction, gas, inspector }
}

/** What the node's `call-tx-script` does: runs a script that may return values. */
export function callScript(call: CallSetting & { readonly script: Script }): Outcome {
  return execute(settingOf(call), { code: call.script, args: [], mayReturn: true, mayLeaveSignatures: false })
}

function approvals({ lockupScript, amount, tokens }: CallInput): Instruction[] {
  const owner: Instruction = { op: 'AddressConst', value: lockupScript }
  const instructions: Instruction[] = [owner, { op: 'U256Const', value: amount }, { op: 'ApproveAlph' }]
  for (const token of tokens) {
    instructions.push(
      owner,
      { op: 'BytesConst', value: fromHex(token.id) },
      { op: 'U256Const', value: token.amount },
      { op: 'ApproveToken' },
    )
  }
  return instructions
}

/** The script through which the node makes a call. Its gas is part of the call's. */
function callingScript({ world, contractId, methodIndex, args, inputs = [] }: ContractCall): Script {
  const state = world.get(contractId)
  if (!state)
    throw invalidCall(`Contract ${formatAddress({ kind: 'p2c', contractId: fromHex(contractId) })} does not exist`)
  const { methods } = state.code
  const method = methods[methodIndex]
  if (!method)
    throw invalidCall(`VM execution error: Invalid method index ${methodIndex}, method length: ${methods.length}`)
  const { argsLength, returnLength } = method
  if (args.length !== argsLength) {
    throw invalidCall('The number of parameters is different from the number specified by the target method')
  }
  const instructions: Instruction[] = []
  for (const input of inputs) instructions.push(...approvals(input))
  for (const value of args) instructions.push(constantInstruction(value))
  instructions.push(
    constantInstruction(u256(BigInt(argsLength))),
    constantInstruction(u256(BigInt(returnLength))),
    { op: 'BytesConst', value: fromHex(contractId) },
    { op: 'CallExternal', index: methodIndex & 0xff },
  )
  const main = {
    isPublic: true,
    usePreapprovedAssets: inputs.length > 0,
    useContractAssets: false,
    usePayToContractOnly: false,
    argsLength: 0,
    localsLength: 0,
    returnLength,
    instructions,
  }
  return { methods: [main] }
}

/** What the node's `call-contract` does: runs one public method. Throws `INVALID_CALL` if there is none that fits. */
export function callContract(call: ContractCall): Outcome {
  const code = callingScript(call)
  const standIn = (id: string) =>
    instanceOf(newContractState(fromHex(id), new Code({ fieldLength: 0, ...code }), [], [], { amount: 0n, tokens: [] }))
  const contract = call.caller === undefined ? undefined : standIn(call.caller)
  return execute(settingOf(call, call.dustAmount), {
    code,
    args: [],
    contract,
    mayReturn: true,
    mayLeaveSignatures: false,
  })
}
