export { QuoinError } from '@quoin/serialization'
export type { Abi, AbiType, Artifact, EventSource } from './abi/model.js'
export { defineContract } from './client/contract.js'
export { ContractError } from './client/contract-error.js'
export { type Deployed, type Deployer, defineDeploy, defineScript, type Script } from './client/deploy.js'
export type { Movement } from './client/movement.js'
export { multicall } from './client/multicall.js'
export type { Address, BlockRef, Capabilities, Provider, SignedTransaction, Signer } from './client/provider.js'
export { getBalance, send, transfer } from './client/send.js'
export type { StackFrame, Trace } from './client/trace.js'
export type {
  AddressInput,
  BytesInput,
  Call,
  Contract,
  ContractEvent,
  ContractSpec,
  Definition,
  EventOf,
  IntInput,
  NamedError,
  NoArgs,
  ReadOptions,
  ReadonlyContract,
  Receipt,
  Result,
  WriteOptions,
} from './client/types.js'
export type { EventQuery, Retraction, SubscribeOptions, Subscription, WatchOptions } from './events/types.js'
export { TransactionError } from './http/confirmation.js'
export type { HttpOptions } from './http/transport.js'
