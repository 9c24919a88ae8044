import { ByteReader } from '../bytes.js'
import { readInt, readList } from './compact.js'
import { readBool } from './framing.js'
import { type Method, PAY_TO_CONTRACT_ONLY } from './method.js'

/** Everything of a method before the count of its instructions. */
export function readMethodHeader(reader: ByteReader): Omit<Method, 'instructions'> {
  const isPublic = readBool(reader)
  const modifier = reader.u8()
  if (modifier > 7) throw reader.fail(`unknown asset modifier ${modifier}`)
  const assets = modifier & 3
  return {
    isPublic,
    usePreapprovedAssets: assets === 1 || assets === 3,
    useContractAssets: assets === 1 || assets === 2,
    usePayToContractOnly: modifier >= PAY_TO_CONTRACT_ONLY,
    argsLength: readInt(reader),
    localsLength: readInt(reader),
    returnLength: readInt(reader),
  }
}

const METHOD_SELECTOR = 0xd3

/**
 * The selector of each method of a contract's code, where it is public and begins with one. It steps from method to
 * method by the contract's own list, and so needs no table of instructions.
 */
export function readSelectors(bytecode: Uint8Array): (number | undefined)[] {
  const reader = new ByteReader(bytecode)
  // The count of fields.
  readInt(reader)
  return readList(reader, readInt).map((end, index, ends) => {
    const method = new ByteReader(reader.bytes(end - (ends[index - 1] ?? 0)))
    const hasOne = readMethodHeader(method).isPublic && readInt(method) > 0 && method.u8() === METHOD_SELECTOR
    return hasOne ? method.u32() | 0 : undefined
  })
}
