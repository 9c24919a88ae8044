import { QuoinError } from '@quoin/serialization'
import type { Abi } from '../abi/model.js'
import type { Feed, FeedItem, Provider } from '../client/provider.js'
import type { ContractEvent } from '../client/types.js'
import { sleep } from '../http/waiting.js'
import { advance, decodeCursor, encodeCursor, type TrailOrEnd } from './cursor.js'
import { decodeEvent } from './decode.js'
import type { WatchOptions } from './types.js'

export interface EventTarget {
  readonly address: string
  readonly abi: Abi
  readonly provider: Provider
}

/** Follows one contract's feed. It holds one page at most, and fetches the next only when that has been taken. */
export class EventReader {
  /** Everything up to here has been handled. */
  #trail: TrailOrEnd | undefined
  readonly #target: EventTarget
  readonly #name: string | undefined
  readonly #options: WatchOptions
  readonly #signal: AbortSignal
  readonly #feed: Feed
  readonly #live: boolean
  #changed = false
  #wake: (() => void) | undefined
  readonly ready: Promise<void>

  /** Without a `name` it reads every event. Unless `live`, it ends with the events that there are. */
  constructor(
    target: EventTarget,
    name: string | undefined,
    options: WatchOptions,
    signal: AbortSignal,
    live: boolean,
  ) {
    this.#target = target
    this.#name = name
    this.#options = options
    this.#signal = signal
    this.#live = live
    this.#feed = target.provider.feed(target.address)
    const { from = live ? 'now' : 'start' } = options
    if (from !== 'now') this.#trail = from === 'start' ? from : decodeCursor(target.address, from)
    this.ready = this.#findStart()
    // Whoever reads the events awaits it; until then a failure is not an unhandled one.
    this.ready.catch(() => {})
  }

  get cursor(): string | undefined {
    return this.#trail && encodeCursor(this.#target.address, this.#trail)
  }

  async #findStart(): Promise<void> {
    while (!this.#trail && !this.#signal.aborted) {
      try {
        const { items, complete } = await this.#feed.latest(this.#signal)
        let trail: TrailOrEnd = complete ? 'start' : 'cut'
        for (const { event, position } of items) trail = advance(trail, event.block, position, false)
        this.#trail = trail
      } catch (error) {
        await this.#survive(error)
      }
    }
  }

  async #report(error: Error): Promise<void> {
    if (!this.#options.onError) throw error
    await this.#options.onError(error)
  }

  /** Waits out a failed poll, unless it is one that will not pass. */
  async #survive(error: unknown): Promise<void> {
    if (this.#signal.aborted) return
    if (!this.#live || !(error instanceof QuoinError) || /^(UNSUPPORTED|EVENTS_LOST|INVALID_CURSOR)$/.test(error.code))
      throw error
    if (this.#options.onError || error.code !== 'NETWORK_ERROR') await this.#report(error)
    await this.#pause()
  }

  async #pause(): Promise<void> {
    // An abort ends the pause early; the loop then sees it.
    await sleep(this.#options.pollingInterval ?? 4000, this.#signal).catch(() => {})
  }

  /** The next page, or `undefined` if the last block read is no longer canonical. */
  async #fetch(trail: TrailOrEnd): Promise<readonly FeedItem[] | undefined> {
    if (typeof trail === 'string') return this.#feed.next(null, this.#signal)
    // The block is checked after the page has come, so that a reorganisation in between cannot join two chains.
    // A position in a removed block may itself be why the page failed.
    const page = this.#feed.next(trail.position, this.#signal)
    await page.catch(() => {})
    return (await this.#feed.isCanonical(trail.block, this.#signal)) ? page : undefined
  }

  async #retract(trail: TrailOrEnd): Promise<void> {
    if (typeof trail === 'string') return
    const { block, delivered: count, before } = trail
    if (count > 0) {
      const retraction = { block, count, cursor: encodeCursor(this.#target.address, before) }
      const message = `Block ${block.height} was replaced, with ${count} delivered events: handle onRetract`
      await (this.#options.onRetract ?? (() => this.#report(new QuoinError('EVENTS_RETRACTED', message, retraction))))(
        retraction,
      )
    }
    this.#trail = before
  }

  async *events(): AsyncGenerator<ContractEvent & { readonly cursor: string }, void> {
    const { address, abi, provider } = this.#target
    const signal = this.#signal
    const notify = (): void => {
      this.#changed = true
      this.#wake?.()
    }
    const unlisten = this.#feed.onChange?.(notify)
    signal.addEventListener('abort', notify)
    try {
      await this.ready
      while (this.#trail && !signal.aborted) {
        let trail: TrailOrEnd = this.#trail
        if (trail === 'cut') throw new QuoinError('REORG_TOO_DEEP', 'The chain was replaced past the cursor', {})
        this.#changed = false
        let page: readonly FeedItem[] | undefined
        try {
          page = await this.#fetch(trail)
        } catch (error) {
          await this.#survive(error)
          continue
        }
        if (!page) {
          await this.#retract(trail)
          continue
        }
        let idle = page.length === 0
        for (const { event: raw, position, confirmations } of page) {
          idle = signal.aborted || confirmations < (this.#options.confirmations ?? 1)
          if (idle) break
          const event = decodeEvent(raw, abi, provider.dialect)
          const wanted = event.name !== null && event.name === (this.#name ?? event.name)
          const after: TrailOrEnd = advance(trail, event.block, position, wanted)
          const cursor = { enumerable: false, get: () => encodeCursor(address, after) }
          const withCursor = Object.defineProperty(event, 'cursor', cursor) as ContractEvent & { cursor: string }
          if (wanted) yield withCursor
          else if (event.name === null) {
            const message = `Event ${event.index} of ${event.txId} is not one of ${abi.name}'s known events`
            await this.#report(new QuoinError('UNKNOWN_EVENT', message, { event: withCursor }))
          }
          this.#trail = trail = after
        }
        if (!idle) continue
        if (!this.#live) return
        if (!unlisten) await this.#pause()
        else if (!this.#changed) {
          await new Promise<void>((resolve) => {
            this.#wake = resolve
          })
        }
      }
    } finally {
      unlisten?.()
      signal.removeEventListener('abort', notify)
    }
  }
}
