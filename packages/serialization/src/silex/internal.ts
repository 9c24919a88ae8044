// For Quoin's own packages. What users may rely on is in index.ts.
export { addressFromBytes, addressToBytes, formatAddress, parseAddress, type XelisAddress } from './address.js'
export { checkedValue } from './checked.js'
export { type ValueJson, valueFromJson, valueToJson } from './json.js'
export { type Access, type Chunk, decodeModule, encodeModule, type ParameterType, type SilexModule } from './module.js'
export {
  decodeValue,
  encodeValue,
  INT_BITS,
  INT_KINDS,
  type IntKind,
  isInt,
  isOpaqueName,
  MAX_DEPTH,
  type OpaqueName,
  opaqueSize,
  type SilexInt,
  type SilexPrimitive,
  type SilexValue,
  sizeOf,
  utf8Length,
} from './value.js'
