export { formatAddress, parseAddress } from './address.js'
export {
  type Contract,
  decodeContract,
  decodeMethod,
  decodeScript,
  encodeContract,
  encodeMethod,
  encodeScript,
  type Script,
} from './code.js'
export { readInt, writeInt } from './compact.js'
export { type DecodeOptions, decodeWith, encodeWith } from './framing.js'
export { contractIdAt, hash, subContractId } from './ids.js'
export { decodeInstruction, encodeInstruction, type Instruction } from './instruction.js'
export { decodeLockupScript, encodeLockupScript, groupOf, type LockupScript } from './lockup-script.js'
export type { Method } from './method.js'
export { decodeFields, decodeValue, encodeFields, encodeValue, type Value } from './value.js'
export { readI256, readU256, writeI256, writeU256 } from './wide.js'
