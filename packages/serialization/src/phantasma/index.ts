export {
  type ContractEvent,
  type ContractInterface,
  type ContractMethod,
  decodeInterface,
  encodeInterface,
} from './abi.js'
export { addressOfKey, contractAddress, formatAddress, keyOfWif, NULL_ADDRESS, parseAddress } from './address.js'
export * from './casts.js'
export { decodeObject, encodeObject, readObject, readType } from './codec.js'
export { fromSignedBytes, toMinimalBytes, toPaddedBytes } from './integers.js'
export * from './objects.js'
export * from './wire.js'
