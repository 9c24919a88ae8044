export { QuoinError } from '@quoin/serialization'
export type { Abi, AbiType, Artifact } from './abi/model.js'
export type { Address, Provider, Signer } from './client/provider.js'
