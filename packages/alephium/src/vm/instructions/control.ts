import { toHex } from '@quoin/serialization'
import type { Instance } from '../contract-pool.js'
import { fail } from '../failures.js'
import { type Callee, calleeOf, Frame } from '../frame.js'
import { GAS } from '../gas.js'
import { fundsFor } from '../permissions.js'
import { asInt } from '../values.js'
import { type Entry, entry, type Family } from './entry.js'

/** A jump may land just past the last instruction, which returns, but never on the first. */
function jump(frame: Frame, offset: number): void {
  const target = frame.next + offset
  if (target < 1 || target > frame.callee.method.instructions.length) fail('InvalidInstrOffset')
  frame.next = target
}

function jumpIf(expected: boolean): Entry<{ readonly offset: number }> {
  return entry(GAS.mid, (frame, { offset }) => {
    const condition = frame.popBool()
    frame.execution.inspector?.branch(frame.next - 1, condition)
    if (condition === expected) jump(frame, offset)
  })
}

function call(caller: Frame, callee: Callee): Frame {
  const funds = fundsFor(caller, callee)
  return new Frame(caller.execution, caller, callee, funds, caller.popMany(callee.method.argsLength))
}

/** The caller states how many values it passes and expects, so that a contract with other code cannot shift its stack. */
function callExternal(caller: Frame, contract: Instance, index: number): Frame {
  const callee = calleeOf(contract.state.code, contract, index)
  const { argsLength, returnLength, isPublic } = callee.method
  const expected = asInt(caller.popU256()) ?? fail('InvalidReturnLength')
  if (expected !== returnLength) fail('InvalidExternalMethodReturnLength', expected, returnLength)
  const passed = asInt(caller.popU256()) ?? fail('InvalidArgLength')
  if (passed !== argsLength) fail('InvalidExternalMethodArgLength', passed, argsLength)
  if (!isPublic) fail('ExternalPrivateMethodCall')
  return call(caller, callee)
}

export const popContract = (frame: Frame): Instance => frame.execution.contracts.load(toHex(frame.popContractId()))

export function popErrorCode(frame: Frame): number {
  const code = frame.popU256()
  return asInt(code) ?? fail('InvalidErrorCode', code)
}

/** Jumps, calls and assertions. */
export const control = {
  Jump: entry(GAS.mid, (frame, { offset }) => jump(frame, offset)),
  IfTrue: jumpIf(true),
  IfFalse: jumpIf(false),

  CallLocal: entry(GAS.call, (frame, { index }) => call(frame, calleeOf(frame.callee.code, frame.contract, index))),
  CallExternal: entry(GAS.call, (frame, { index }) => callExternal(frame, popContract(frame), index)),
  CallExternalBySelector: entry(GAS.call, (frame, { selector }) => {
    const contract = popContract(frame)
    const scannedBefore = contract.scan.scanned
    const index = contract.scan.find(selector | 0)
    frame.charge(GAS.mid * (contract.scan.scanned - scannedBefore))
    return callExternal(frame, contract, index)
  }),
  /** Only a label for the scan. It is free. */
  MethodSelector: entry(0, () => {}),
  Return: entry(0, (frame) => {
    frame.deliver()
    return true
  }),

  Assert: entry(GAS.veryLow, (frame) => {
    if (!frame.popBool()) fail('AssertionFailed')
  }),
  AssertWithErrorCode: entry(GAS.veryLow, (frame) => {
    const code = popErrorCode(frame)
    if (!frame.popBool()) fail('AssertionFailedWithErrorCode', frame.contract?.id, code)
  }),
} satisfies Family
