import { toHex } from '@quoin/serialization'
import { encodeValue, type ClarityValue as Value } from '@quoin/serialization/clarity/internal'
import type { ChainEvent, Completed, Cost } from '@quoin/stacks/simnet'
import type { ClarityValue, StacksJs } from './values.js'

interface ClarityEvent {
  readonly event: string
  readonly data: { readonly raw_value?: string; readonly value?: ClarityValue; readonly [key: string]: unknown }
}

export interface ClarityCosts {
  readonly total: Cost
  readonly limit: Cost
  readonly memory: number
  readonly memory_limit: number
}

export interface ParsedTransactionResult {
  readonly result: ClarityValue
  readonly events: ClarityEvent[]
  /** `null` unless costs are tracked. */
  readonly costs: ClarityCosts | null
  readonly performance: undefined
}

export const toStacksJs = ({ Cl }: StacksJs, value: Value): ClarityValue => Cl.deserialize(encodeValue(value))

/** An event in the node's JSON, with its value decoded as well. */
function eventOf({ Cl }: StacksJs, event: ChainEvent): ClarityEvent {
  const carrying = (value: Value) => {
    const bytes = encodeValue(value)
    return { raw_value: `0x${toHex(bytes)}`, value: Cl.deserialize(bytes) }
  }
  if (event.kind === 'print') {
    return {
      event: 'print_event',
      data: { contract_identifier: event.contract, topic: 'print', ...carrying(event.value) },
    }
  }
  if (event.kind === 'lock') {
    const { contract, account, amount, unlockHeight } = event
    const lock = { locked_address: account, locked_amount: String(amount), unlock_height: String(unlockHeight) }
    return { event: 'stx_lock_event', data: { contract_identifier: contract, ...lock } }
  }
  const { kind, asset, from, to, amount, token, memo } = event
  const action = from === null ? 'mint' : to === null ? 'burn' : 'transfer'
  const data = {
    ...(token ? carrying(token) : { amount: String(amount) }),
    ...(kind !== 'stx' && { asset_identifier: asset }),
    ...(kind === 'stx' && action === 'transfer' && { memo: memo ? toHex(memo) : '' }),
    ...(to !== null && { recipient: to }),
    ...(from !== null && { sender: from }),
  }
  return { event: `${kind}_${action}_event`, data }
}

export function resultOf(
  stacks: StacksJs,
  { value, events }: Completed,
  costs: ClarityCosts | null,
): ParsedTransactionResult {
  return {
    result: toStacksJs(stacks, value),
    events: events.map((event) => eventOf(stacks, event)),
    costs,
    performance: undefined,
  }
}
