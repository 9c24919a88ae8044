import type { ByteWriter } from '../bytes.js'
import { writeInt } from './compact.js'
import type { Instruction } from './instruction.js'

/** A function's bytecode. Counts are of flattened values, and the locals include the arguments. */
export interface Method<Item = Instruction> {
  readonly isPublic: boolean
  readonly usePreapprovedAssets: boolean
  readonly useContractAssets: boolean
  readonly usePayToContractOnly: boolean
  readonly argsLength: number
  readonly localsLength: number
  readonly returnLength: number
  readonly instructions: readonly Item[]
}

export const PAY_TO_CONTRACT_ONLY = 4

/** Everything of a method before its instructions, their count included. A script template puts its own after it. */
export function writeMethodHeader(writer: ByteWriter, method: Method<unknown>): void {
  // The order is historical: 1 was "payable", which allowed both kinds of assets.
  const assets = method.usePreapprovedAssets ? (method.useContractAssets ? 1 : 3) : method.useContractAssets ? 2 : 0
  writer.u8(method.isPublic ? 1 : 0).u8(assets | (method.usePayToContractOnly ? PAY_TO_CONTRACT_ONLY : 0))
  writeInt(writer, method.argsLength)
  writeInt(writer, method.localsLength)
  writeInt(writer, method.returnLength)
  writeInt(writer, method.instructions.length)
}
