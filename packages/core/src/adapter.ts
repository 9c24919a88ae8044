// For chain packages and Quoin's own tools.

export { sameValue } from './abi/equality.js'
export {
  checkFields,
  checkMapOrUnion,
  checkOptionNames,
  checkValue,
  isRecord,
  toAddress,
  toAmount,
  toRecord,
} from './abi/input.js'
export type * from './abi/model.js'
export { camelCase, keysOf } from './abi/names.js'
export { formatValue, valueFromJson, valueToJson } from './abi/values.js'
export { type Binding, namespace, publicFunctions, writeMember } from './client/contract.js'
export type { Movement } from './client/movement.js'
export { orMissing } from './client/multicall.js'
export type * from './client/provider.js'
export { dialectOf, settle } from './client/receipt.js'
export { errorsWithValue, nameRevert } from './client/sources.js'
export type * from './client/trace.js'
export type { ArgsOf, BaseReceipt, Reads, ReceiptOf, ReturnOf, Writes } from './client/types.js'
export { writer } from './client/writer.js'
export { decodePayload } from './events/decode.js'
export { EventReader } from './events/reader.js'
export type { EventRequest, EventStream } from './events/types.js'
export { confirm } from './http/confirmation.js'
export {
  createTransport,
  type HttpOptions,
  type HttpReply,
  type HttpRequest,
  octets,
  type Transport,
} from './http/transport.js'
export { checkCounts, createQueue, sleep } from './http/waiting.js'
