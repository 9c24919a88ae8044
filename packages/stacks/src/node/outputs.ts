import { toHex } from '@quoin/serialization'
import { type ClarityValue, encodeValue, reprOf } from '@quoin/serialization/clarity/internal'
import type { ExecutionCost } from '../client/network/replies.js'
import type { Cost } from '../costs/index.js'
import type { Execution } from '../vm/machine.js'

export const prefixed = (bytes: Uint8Array): string => `0x${toHex(bytes)}`

export const valueHex = (value: ClarityValue): string => `0x${toHex(encodeValue(value))}`
export const valueJson = (value: ClarityValue) => ({ hex: valueHex(value), repr: reprOf(value) })

export const isoTime = (seconds: number): string => new Date(seconds * 1000).toISOString()

export function costJson(cost: Cost): ExecutionCost {
  return {
    runtime: cost.runtime,
    read_count: cost.readCount,
    read_length: cost.readLength,
    write_count: cost.writeCount,
    write_length: cost.writeLength,
  }
}

/** The indexer's older routes put a cost's dimensions among the other fields. */
export const flatCost = (cost: Cost) =>
  Object.fromEntries(Object.entries(costJson(cost)).map(([name, amount]) => [`execution_cost_${name}`, amount]))

/** The chain's name for a halt, as a node gives it, around Quoin's own explanation. */
export function haltText(execution: Execution): string | null {
  return execution.status === 'halt' ? `${execution.halt.reason}(${execution.halt.message})` : null
}
