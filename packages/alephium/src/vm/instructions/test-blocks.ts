import { ByteWriter, toHex } from '@quoin/serialization'
import { type DevOp, equalValues, hash } from '@quoin/serialization/ralph/internal'
import { type FailureCause, fail } from '../failures.js'
import type { Frame } from '../frame.js'
import { MAINNET, TESTNET } from '../limits.js'
import { address, contractAddress, i256, u256 } from '../values.js'
import { popErrorCode } from './control.js'
import { entry, type Family } from './entry.js'

/** "Random" bytes follow from the transaction's id, so a failing test fails again. */
function draw({ execution }: Frame): Uint8Array {
  return hash(
    new ByteWriter()
      .bytes(execution.transaction.id)
      .u64(BigInt(execution.randomDraws++))
      .finish(),
  )
}

const drawInteger = (frame: Frame): bigint => BigInt(`0x${toHex(draw(frame))}`)

/** Checks do not nest: the node gives up with an internal error. */
function openCheck(frame: Frame, id: number, expectedCode?: number): void {
  const { execution } = frame
  const isNested = execution.testCheck !== undefined
  execution.testCheck = isNested ? undefined : { frame, id, expectedCode, caught: undefined }
  if (isNested) fail('InvalidTestCheckInstr')
}

function closeCheck({ execution }: Frame): void {
  const { id, expectedCode, caught } = execution.testCheck ?? fail('InvalidTestCheckInstr')
  execution.testCheck = undefined
  if (!caught) fail('ExpectedAnExeFailure', id)
  if (expectedCode !== undefined && caught.errorCode !== expectedCode) {
    fail('NotExpectedErrorInTest', expectedCode, caught.errorCode ?? caught.message, id)
  }
}

const ACTIONS: Readonly<Record<DevOp, (frame: Frame) => void>> = {
  TestCheckStart: (frame) => openCheck(frame, popErrorCode(frame)),
  TestErrorStart: (frame) => openCheck(frame, popErrorCode(frame), popErrorCode(frame)),
  TestCheckEnd: closeCheck,
  TestEqual: (frame) => {
    const id = popErrorCode(frame)
    const right = frame.pop()
    const left = frame.pop()
    if (!equalValues(left, right)) fail('NotEqualInTest', left, right, id)
  },
  RandomU256: (frame) => frame.push(u256(drawInteger(frame))),
  RandomI256: (frame) => frame.push(i256(BigInt.asIntN(256, drawInteger(frame)))),
  RandomContractAddress: (frame) => frame.push(contractAddress(draw(frame))),
  RandomAssetAddress: (frame) => frame.push(address({ kind: 'p2pkh', hash: draw(frame) })),
}

/**
 * Takes a failure inside `testFail!` or `testError!`. Nothing is undone. The call that opened the check goes on at the
 * check's end; any other is abandoned, and its caller carries on as if it had returned nothing.
 */
export function catchInCheck(frame: Frame, cause: FailureCause): 'uncaught' | 'resumed' | 'abandoned' {
  const check = frame.execution.testCheck
  if (!check) return 'uncaught'
  check.caught ??= cause
  if (check.frame !== frame) return 'abandoned'
  const end = frame.callee.method.instructions.findIndex(
    (instruction, index) =>
      index >= frame.next && instruction.op === 'DevInstr' && instruction.action === 'TestCheckEnd',
  )
  frame.next = end < 0 ? fail('InvalidTestCheckInstr') : end
  return 'resumed'
}

export const testBlocks = {
  DevInstr: entry(0, (frame, { action }) => {
    const { networkId } = frame.execution.block
    if (networkId === MAINNET || networkId === TESTNET) fail('DevInstrIsOnlySupportedOnDevnet')
    ACTIONS[action](frame)
  }),
} satisfies Family
