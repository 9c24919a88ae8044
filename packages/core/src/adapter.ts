// For chain packages and Quoin's own tools.
export type * from './abi/model.js'
export { camelCase, keysOf } from './abi/names.js'
export { balanceChange, type Movement } from './client/movement.js'
export type * from './client/provider.js'
export type * from './client/trace.js'
export type { HttpOptions } from './http/transport.js'
