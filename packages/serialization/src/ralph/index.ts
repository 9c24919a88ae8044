export { formatAddress, parseAddress } from './address.js'
export { toBase58 } from './base58.js'
export {
  type Contract,
  decodeContract,
  decodeMethod,
  decodeScript,
  encodeContract,
  encodeMethod,
  encodeScript,
  isWellFormed,
  type Method,
  readAssetScript,
  readContract,
  readScript,
  type Script,
  writeMethodHeader,
  writeScript,
} from './code.js'
export {
  I256_MAX,
  I256_MIN,
  readByteVec,
  readI256,
  readInt,
  readList,
  readU256,
  U256_MAX,
  writeByteVec,
  writeI256,
  writeInt,
  writeList,
  writeU256,
} from './compact.js'
export { type DecodeOptions, decodeWith, encodeWith } from './framing.js'
export { contractIdAt, hash, subContractId } from './ids.js'
export {
  constantInstruction,
  type DevOp,
  decodeInstruction,
  encodeInstruction,
  type Instruction,
  type PlainOp,
  writeInstruction,
} from './instruction.js'
export {
  decodeLockupScript,
  defaultGroup,
  djbHash,
  encodeLockupScript,
  equalLockupScripts,
  GROUP_COUNT,
  groupOf,
  type LockupScript,
  type PublicKey,
  readLockupScript,
  readPublicKey,
  scriptHint,
  writeLockupScript,
  writePublicKey,
} from './lockup-script.js'
export { isStateful, type Op, opOf } from './opcodes.js'
export {
  decodeFields,
  decodeValue,
  encodeFields,
  encodeValue,
  equalValues,
  readValue,
  type Value,
  type ValueType,
  writeValue,
} from './value.js'
