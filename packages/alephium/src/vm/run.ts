import type { Script, Value } from '@quoin/serialization/ralph/internal'
import type { Instance } from './contract-pool.js'
import { Execution, type Setting } from './execution.js'
import { fail } from './failures.js'
import { calleeOf, Frame } from './frame.js'
import { interpret, unwind } from './interpreter.js'
import type { Failure, Outcome } from './outcome.js'

interface EntryCall {
  readonly code: Script
  readonly args: readonly Value[]
  /** The contract that the code stands in for, when a test names its caller. */
  readonly contract?: Instance | undefined
  /** Only tests and calls may return values. */
  readonly mayReturn: boolean
  /** An asset script leaves signatures for the inputs after it. */
  readonly mayLeaveSignatures: boolean
}

function open(execution: Execution, { code, args, contract }: EntryCall): Frame {
  const callee = calleeOf(contract?.state.code ?? code, contract, 0)
  const { isPublic, usePreapprovedAssets, argsLength } = callee.method
  if (!isPublic) fail('ExternalPrivateMethodCall')
  const funds = usePreapprovedAssets ? execution.treasury.openCallerFunds() : undefined
  if (args.length !== argsLength) fail('InvalidMethodArgLength', args.length, argsLength)
  return new Frame(execution, undefined, callee, funds, args)
}

/** Runs an entry method, then writes fields back and turns assets into outputs. */
export function execute(setting: Setting, call: EntryCall): Outcome {
  const execution = new Execution(setting)
  const { meter, events, contracts, treasury } = execution
  const halted = (failure: Failure): Outcome => ({ ok: false, failure, gasUsed: meter.used, events })
  try {
    const frame = open(execution, call)
    const failure = interpret(frame)
    if (failure) return halted(failure)
    if (frame.returns.length > 0 && !call.mayReturn) fail('NonEmptyReturnForMainFunction')
    contracts.writeBack()
    treasury.settle()
    const { signaturesLeft } = execution
    if (signaturesLeft > 0 && !call.mayLeaveSignatures) fail('TooManySignatures', signaturesLeft)
    return {
      ok: true,
      returns: frame.returns,
      callResults: execution.callResults,
      gasUsed: meter.used,
      events,
      transfers: execution.transfers,
      contractInputs: treasury.contractInputs,
      generatedOutputs: treasury.generatedOutputs,
      changes: contracts.changes,
      autoFunded: treasury.autoFunded,
      signaturesLeft,
    }
  } catch (error) {
    return halted(unwind(error))
  }
}

/** Runs a transaction's script. The gas for the script's size (`codeGas`) is the caller's to charge first. */
export function runScript(request: Setting & { readonly script: Script }): Outcome {
  return execute(request, {
    code: request.script,
    args: [],
    mayReturn: false,
    mayLeaveSignatures: request.estimate === true,
  })
}

const NO_CONTRACTS = { get: () => undefined }

/** Runs the script that unlocks an input, as `readAssetScript` gave it. */
export function runAssetScript(
  request: Omit<Setting, 'world'> & { readonly script: Script; readonly args: readonly Value[] },
): Outcome {
  const call = { code: request.script, args: request.args, mayReturn: false, mayLeaveSignatures: true }
  return execute({ ...request, world: NO_CONTRACTS }, call)
}
