import type { Epoch } from '@quoin/serialization/clarity'
import type { Cost } from '../../packages/stacks/src/costs/index.js'

/** What one step did, in a form that both implementations can give. */
export type Answer =
  | {
      readonly verdict: 'done'
      /** Consensus bytes in hex. A deploy has none. */
      readonly value: string
      readonly events: readonly string[]
      /** Of a deploy, only what running its top level cost: clarinet-sdk reports no more. */
      readonly cost: Cost
      /** The bytes still in memory at the end. */
      readonly memory: number
    }
  /** `reason` is the chain's name for the error. */
  | { readonly verdict: 'halted'; readonly reason: string; readonly message: string }
  /** Analysis refused the contract. */
  | { readonly verdict: 'refused'; readonly message: string }
  /** A call to a contract whose deploy failed. */
  | { readonly verdict: 'skipped' }
  /** The peer panicked, which ends its session. */
  | { readonly verdict: 'crashed'; readonly message: string }

/** One line for an event. Absent parts are empty. */
export function eventLine(parts: {
  readonly asset: string
  readonly from?: string | null | undefined
  readonly to?: string | null | undefined
  readonly what: string
  readonly memo?: string | undefined
}): string {
  return [parts.asset, parts.from ?? '', parts.to ?? '', parts.what, parts.memo ?? ''].join('|')
}

/** The parts of an answer that must agree. The peer's runtime prices for epoch 4.0 are not the chain's. */
export function essence(answer: Answer, epoch: Epoch): string {
  if (answer.verdict === 'halted') return `halted ${answer.reason}`
  if (answer.verdict !== 'done') return answer.verdict
  return JSON.stringify(epoch < 4 ? answer : { ...answer, cost: { ...answer.cost, runtime: 0 } })
}
