import type { Abi } from '../abi/model.js'
import type { BlockRef } from '../client/provider.js'
import type { ContractEvent } from '../client/types.js'
import type { Stored } from './cursor.js'

/** A block whose events were delivered, and which a reorganisation has since removed. */
export interface Retraction {
  readonly block: BlockRef
  /** How many delivered events it held. They are the last ones delivered that have not been retracted. */
  readonly count: number
  /** Store it, as an event's cursor, once the retraction is handled. */
  readonly cursor: string
}

export interface WatchOptions {
  /** `'now'` (the default), `'start'`, or a cursor to go on after. */
  readonly from?: string
  /** An event waits until its block is this deep. The default, 1, is the newest block. */
  readonly confirmations?: number
  /** Milliseconds between polls of a real network. The default is 4,000. */
  readonly pollingInterval?: number
  readonly signal?: AbortSignal
  /** Newest block first, before any event that replaces it. Without it, a retraction is the error `EVENTS_RETRACTED`. */
  readonly onRetract?: (retraction: Retraction) => unknown
  /**
   * Told of a failed poll, an event that does not decode and an unhandled retraction, after which delivery goes on.
   * Without it, failures of the network are retried and any other ends the subscription.
   */
  readonly onError?: (error: Error) => unknown
}

export interface SubscribeOptions<Event> extends WatchOptions {
  /** Awaited before the next event is fetched. If it throws, the subscription ends with its cursor before the event. */
  readonly onEvent: (event: Event & { readonly cursor: string }) => unknown
}

export interface Subscription {
  /** Resolves once the starting point is fixed, so that no later event can be missed. */
  readonly ready: Promise<void>
  /** Resolves when it has ended. Rejects with what ended it, if there is no `onError` to tell. */
  readonly closed: Promise<void>
  /** After the last event that was handled; `undefined` until `ready`. */
  readonly cursor: string | undefined
  unsubscribe(): void
}

export interface EventQuery extends Pick<WatchOptions, 'confirmations' | 'signal' | 'onError'> {
  /** `'start'` (the default), or a cursor to go on after. */
  readonly from?: string
  /** Block heights, both inclusive. */
  readonly fromBlock?: number
  readonly toBlock?: number
  readonly limit?: number
}

/** What a subscription or a query asks of a provider. Its options have been checked. */
export interface EventRequest {
  readonly address: string
  readonly abi: Abi
  /** Without one, every event is read. */
  readonly name: string | undefined
  /** Absent to start from now. */
  readonly from: Stored | undefined
  /** If not, it ends with the events that there are. */
  readonly live: boolean
  readonly options: WatchOptions & EventQuery
  /** Ends it. */
  readonly signal: AbortSignal
}

/** The answer to an `EventRequest`. */
export interface EventStream extends Pick<Subscription, 'ready' | 'cursor'> {
  events(): AsyncGenerator<ContractEvent & { readonly cursor: string }, void>
  /** The events within the request's blocks and limit. */
  collect(): Promise<(ContractEvent & { readonly cursor: string })[]>
}
