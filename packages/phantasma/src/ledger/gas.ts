import { NULL_ADDRESS } from '@quoin/serialization/phantasma/internal'
import { STAKE_METHODS } from '../language/live-chain.js'
import { halt, MAX_GAS, pastLimit } from '../vm/limits.js'
import type { Runtime } from './runtime.js'
import { ENTRY, FUEL, isSystem, isUser } from './state.js'

/** What a payer has put aside for a transaction's fee. */
export interface Escrow {
  readonly payer: string
  readonly target: string
  readonly price: bigint
  readonly limit: number
  /** The gas that was used when the script paid. */
  spent?: number
}

function allowGas(runtime: Runtime): void {
  const [payer, target, price, limit] = [runtime.address(), runtime.address(), runtime.number(), runtime.number()]
  if (runtime.escrow) halt('InvalidGas', 'AllowGas was called twice')
  if (runtime.context !== ENTRY) halt('InvalidGas', 'only the script of a transaction calls AllowGas')
  if (!isUser(payer)) halt('InvalidGas', `only a user pays for gas, and ${payer} is none`)
  if (target !== NULL_ADDRESS && !isSystem(target))
    halt('InvalidGas', `the gas target must be a contract, not ${target}`)
  if (price <= 0n || limit <= 0n) halt('InvalidGas', 'the gas price and the gas limit must be above zero')
  if (limit > MAX_GAS) pastLimit('The gas limit', MAX_GAS)
  runtime.requireWitness(payer)
  runtime.state.credit(payer, FUEL, -price * limit)
  runtime.escrow = { payer, target, price, limit: Number(limit) }
  runtime.machine.limitGas(Number(limit))
}

function spendGas(runtime: Runtime): void {
  const { escrow, machine } = runtime
  if (runtime.address() !== escrow?.payer || escrow.spent !== undefined)
    halt('InvalidGas', 'SpendGas has no AllowGas of this address before it')
  escrow.spent = machine.meter.used
}

/** Calls one of the chain's own contracts, of which the devnet has only `gas`. */
export function callNative(runtime: Runtime, contract: string, method: string): void {
  const name = `${contract}.${method}`
  if (name === 'gas.AllowGas') allowGas(runtime)
  else if (name === 'gas.SpendGas') spendGas(runtime)
  else if (STAKE_METHODS.has(name)) halt('Unsupported', `${name} is not supported on the devnet`)
  else halt('Unavailable', `${name} is unavailable on the live chain`)
}

const BY_NAMESPACE: Readonly<Record<string, number>> = { Nexus: 1000, Account: 100 }

/** The reference VM's prices. The live chain's are configuration, and may differ. */
export function interopGas(name: string): number {
  return name.endsWith('()') ? 10 : (BY_NAMESPACE[name.slice(0, name.indexOf('.'))] ?? 50)
}
