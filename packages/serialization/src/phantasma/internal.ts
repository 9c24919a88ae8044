// For Quoin's own packages. What users may rely on is in index.ts.
export {
  type ContractEvent,
  type ContractInterface,
  type ContractMethod,
  decodeInterface,
  encodeInterface,
} from './abi.js'
export { addressOfKey, contractAddress, formatAddress, keyOfWif, NULL_ADDRESS, parseAddress } from './address.js'
export {
  asAddress,
  asBool,
  asBytes,
  asNumber,
  asString,
  cast,
  defaultOf,
  equalObjects,
  formatHash,
  fromRawBytes,
} from './casts.js'
export { isObject } from './checked.js'
export { decodeObject, encodeObject, readObject, readType } from './codec.js'
export { fromSignedBytes, toMinimalBytes, toPaddedBytes } from './integers.js'
export {
  itemsOf,
  keyOf,
  MAX_DEPTH,
  NONE,
  type Struct,
  VM_TYPES,
  type VMObject,
  type VMType,
  vmAddress,
  vmArray,
  vmBool,
  vmBytes,
  vmNumber,
  vmString,
  vmStruct,
} from './objects.js'
export {
  decodeWith,
  encodeWith,
  readUint,
  readVarBytes,
  readVarInt,
  readVarString,
  utf8,
  writeUint,
  writeVarBytes,
  writeVarInt,
  writeVarString,
} from './wire.js'
