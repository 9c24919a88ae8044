// For Quoin's own packages. What users may rely on is in index.ts.
export { type AddressParts, addressParts, canonicalPrincipal, decodeAddress, encodeAddress } from './address.js'
export { Cl } from './checked.js'
export { type Codec, codecFor } from './codec.js'
export {
  decodeBareValue,
  decodeValue,
  MAX_ARGUMENT_DEPTH,
  readAddress,
  readContractId,
  readName,
  readValue,
} from './decode.js'
export { encodedSize, encodeValue, writeName, writePrincipal, writeValue } from './encode.js'
export * from './epoch.js'
export * from './errors.js'
export type { BareTuple, BareValue } from './factories.js'
export { displayValue, type FunctionSignature, formatTrait, formatType, formatValue, reprOf } from './format.js'
export { type ClarityJson, fromJson, toJson } from './json.js'
export { clarityName, contractName, isClarityName, isContractName, MAX_NAME_LENGTH } from './names.js'
export { parseTrait, parseType } from './parse-type.js'
export { parseValue } from './parse-value.js'
export * as prefix from './prefixes.js'
export { parsePrincipal } from './principals.js'
export { maxEncodedSize } from './sizes.js'
export { asStored, sanitize, sanitizedList, valueKey } from './storage.js'
export { admitsType, concretize, equalTypes, leastSupertype } from './subtyping.js'
export { checkedAscii, checkedUtf8 } from './text.js'
export {
  type AtomType,
  asciiType,
  type BytesType,
  boolType,
  bufferType,
  type CallableType,
  type ClarityType,
  contractType,
  type Fields,
  fieldType,
  intType,
  type ListType,
  listType,
  MAX_TYPE_DEPTH,
  MAX_VALUE_SIZE,
  noType,
  type OptionalType,
  optionalType,
  principalType,
  type ResponseType,
  responseType,
  sortedTupleType,
  sortFields,
  type TupleType,
  traitType,
  tupleType,
  type UnionType,
  uintType,
  unboundedOptionalType,
  utf8Type,
} from './types.js'
export {
  type AsciiValue,
  admits,
  asciiValue,
  type BoolValue,
  type BufferValue,
  boolValue,
  bufferValue,
  type CallableValue,
  type ClarityValue,
  callableValue,
  type ErrValue,
  entriesOf,
  equalValues,
  errValue,
  FALSE,
  fieldOf,
  type IntValue,
  intValue,
  type ListValue,
  listValue,
  MAX_INT,
  MAX_UINT,
  MIN_INT,
  NONE,
  type NoneValue,
  type OkValue,
  type OptionalValue,
  okValue,
  type PrincipalValue,
  principalValue,
  type ResponseValue,
  type SequenceValue,
  type SomeValue,
  someValue,
  TRUE,
  type TupleValue,
  tupleBuilder,
  tupleValue,
  typedList,
  typedTuple,
  typeOf,
  type UintValue,
  type Utf8Value,
  uintValue,
  utf8Value,
} from './values.js'
