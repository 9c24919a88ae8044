// For Quoin's own packages. What users may rely on is in index.ts.
export { toBase58 } from '../base58.js'
export { formatAddress, parseAddress } from './address.js'
export {
  type Contract,
  decodeContract,
  decodeMethod,
  decodeScript,
  encodeContract,
  encodeMethod,
  encodeScript,
  isWellFormed,
  readAssetScript,
  readContract,
  readScript,
  type Script,
  writeScript,
} from './code.js'
export { readByteVec, readInt, readList, writeByteVec, writeInt, writeList } from './compact.js'
export { constantInstruction, type EntryInstruction, encodeEntryScript } from './entry-script.js'
export { type DecodeOptions, decodeWith, encodeWith } from './framing.js'
export { contractIdAt, hash, subContractId } from './ids.js'
export {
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
export { type Method, writeMethodHeader } from './method.js'
export { isStateful, type Op, opOf } from './opcodes.js'
export { readSelectors } from './read-method.js'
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
export { I256_MAX, I256_MIN, readI256, readU256, U256_MAX, writeI256, writeU256 } from './wide.js'
