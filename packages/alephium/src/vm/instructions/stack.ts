import type { Value } from '@quoin/serialization/ralph/internal'
import { fail } from '../failures.js'
import type { Frame } from '../frame.js'
import { GAS } from '../gas.js'
import { address, byteVec, FALSE, i256, TRUE, u256 } from '../values.js'
import { type Entry, entry, type Family } from './entry.js'

const constant = (value: Value): Entry => entry(GAS.base, (frame) => frame.push(value))

const LAST_INDEX = 255

function popIndex(frame: Frame, failure: 'InvalidVarIndex' | 'InvalidMutFieldIndex'): number {
  const index = frame.popU256()
  return index <= LAST_INDEX ? Number(index) : fail(failure, index, LAST_INDEX)
}

function immutableField({ contract }: Frame, index: number): Value {
  const fields = contract?.state.immutableFields
  return fields?.[index] ?? fail('InvalidImmFieldIndex', index, fields?.length ?? 0)
}

function mutableField({ contract }: Frame, index: number): Value {
  return contract?.mutableFields[index] ?? fail('InvalidMutFieldIndex', index, contract?.mutableFields.length ?? 0)
}

function storeField(frame: Frame, index: number): void {
  const value = frame.pop()
  if (mutableField(frame, index).type !== value.type) fail('InvalidMutFieldType')
  frame.requireContract().mutableFields[index] = value
}

/** Constants, the operand stack, locals and fields. */
export const stack = {
  ConstTrue: constant(TRUE),
  ConstFalse: constant(FALSE),
  I256ConstN1: constant(i256(-1n)),
  I256Const0: constant(i256(0n)),
  I256Const1: constant(i256(1n)),
  I256Const2: constant(i256(2n)),
  I256Const3: constant(i256(3n)),
  I256Const4: constant(i256(4n)),
  I256Const5: constant(i256(5n)),
  U256Const0: constant(u256(0n)),
  U256Const1: constant(u256(1n)),
  U256Const2: constant(u256(2n)),
  U256Const3: constant(u256(3n)),
  U256Const4: constant(u256(4n)),
  U256Const5: constant(u256(5n)),
  I256Const: entry(GAS.base, (frame, { value }) => frame.push(i256(value))),
  U256Const: entry(GAS.base, (frame, { value }) => frame.push(u256(value))),
  BytesConst: entry(GAS.base, (frame, { value }) => frame.push(byteVec(value))),
  AddressConst: entry(GAS.base, (frame, { value }) => frame.push(address(value))),

  Pop: entry(GAS.base, (frame) => void frame.pop()),
  Dup: entry(GAS.base, (frame) => {
    const top = frame.pop()
    frame.push(top)
    frame.push(top)
  }),
  Swap: entry(GAS.base, (frame) => {
    for (const value of frame.popMany(2).reverse()) frame.push(value)
  }),

  LoadLocal: entry(GAS.veryLow, (frame, { index }) => frame.push(frame.local(index))),
  StoreLocal: entry(GAS.veryLow, (frame, { index }) => frame.setLocal(index, frame.pop())),
  LoadLocalByIndex: entry(GAS.low, (frame) => frame.push(frame.local(popIndex(frame, 'InvalidVarIndex')))),
  StoreLocalByIndex: entry(GAS.low, (frame) => frame.setLocal(popIndex(frame, 'InvalidVarIndex'), frame.pop())),

  LoadImmField: entry(GAS.veryLow, (frame, { index }) => frame.push(immutableField(frame, index))),
  LoadMutField: entry(GAS.veryLow, (frame, { index }) => frame.push(mutableField(frame, index))),
  StoreMutField: entry(GAS.veryLow, (frame, { index }) => storeField(frame, index)),
  LoadImmFieldByIndex: entry(GAS.low, (frame) =>
    frame.push(immutableField(frame, popIndex(frame, 'InvalidMutFieldIndex'))),
  ),
  LoadMutFieldByIndex: entry(GAS.low, (frame) =>
    frame.push(mutableField(frame, popIndex(frame, 'InvalidMutFieldIndex'))),
  ),
  StoreMutFieldByIndex: entry(GAS.low, (frame) => storeField(frame, popIndex(frame, 'InvalidMutFieldIndex'))),
} satisfies Family
