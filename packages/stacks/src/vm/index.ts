export type { ContractCall } from './calls.js'
export type { Contract } from './contract.js'
export { type Context, type Execution, Machine } from './machine.js'
export type { ChainEvent } from './records.js'
