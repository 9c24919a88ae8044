import { QuoinError } from '@quoin/serialization'
import type { Feed, FeedItem, FullDialect } from '../client/provider.js'
import type { ContractEvent } from '../client/types.js'
import { sleep } from '../http/waiting.js'
import { decodeEvent } from './decode.js'
import { advance, encodeCursor, type TrailOrEnd, trailOf } from './trail.js'
import type { EventRequest, EventStream } from './types.js'

/** Follows one contract's feed. It holds one page at most, and fetches the next only when that has been taken. */
export class EventReader implements EventStream {
  /** Everything up to here has been handled. */
  #trail: TrailOrEnd | undefined
  readonly #feed: Feed
  readonly #dialect: FullDialect
  readonly #request: EventRequest
  #changed = false
  #wake: (() => void) | undefined
  readonly ready: Promise<void>

  constructor(feed: Feed, dialect: FullDialect, request: EventRequest) {
    this.#feed = feed
    this.#dialect = dialect
    this.#request = request
    this.#trail = request.from && trailOf(request.from)
    this.ready = this.#findStart()
    // Whoever reads the events awaits it; until then a failure is not an unhandled one.
    this.ready.catch(() => {})
  }

  get cursor(): string | undefined {
    return this.#trail && encodeCursor(this.#request.address, this.#trail)
  }

  async #findStart(): Promise<void> {
    const { signal } = this.#request
    while (!this.#trail && !signal.aborted) {
      try {
        const { items, complete } = await this.#feed.latest(signal)
        let trail: TrailOrEnd = complete ? 'start' : 'cut'
        for (const { event, position } of items) trail = advance(trail, event.block, position, false)
        this.#trail = trail
      } catch (error) {
        await this.#survive(error)
      }
    }
  }

  async #report(error: Error): Promise<void> {
    const { options } = this.#request
    if (!options.onError) throw error
    await options.onError(error)
  }

  /** Waits out a failed poll, unless it is one that will not pass. */
  async #survive(error: unknown): Promise<void> {
    const { live, options, signal } = this.#request
    if (signal.aborted) return
    if (!live || !(error instanceof QuoinError) || /^(UNSUPPORTED|EVENTS_LOST|INVALID_CURSOR)$/.test(error.code))
      throw error
    if (options.onError || error.code !== 'NETWORK_ERROR') await this.#report(error)
    await this.#pause()
  }

  async #pause(): Promise<void> {
    const { options, signal } = this.#request
    // An abort ends the pause early; the loop then sees it.
    await sleep(options.pollingInterval ?? 4000, signal).catch(() => {})
  }

  /** The next page, or `undefined` if the last block read is no longer canonical. */
  async #fetch(trail: TrailOrEnd): Promise<readonly FeedItem[] | undefined> {
    const { signal } = this.#request
    if (typeof trail === 'string') return this.#feed.next(null, signal)
    // The block is checked after the page has come, so that a reorganisation in between cannot join two chains.
    // A position in a removed block may itself be why the page failed.
    const page = this.#feed.next(trail.position, signal)
    await page.catch(() => {})
    return (await this.#feed.isCanonical(trail.block, signal)) ? page : undefined
  }

  async #retract(trail: TrailOrEnd): Promise<void> {
    if (typeof trail === 'string') return
    const { address, options } = this.#request
    const { block, delivered: count, before } = trail
    if (count > 0) {
      const retraction = { block, count, cursor: encodeCursor(address, before) }
      const message = `Block ${block.height} was replaced, with ${count} delivered events: handle onRetract`
      await (options.onRetract ?? (() => this.#report(new QuoinError('EVENTS_RETRACTED', message, retraction))))(
        retraction,
      )
    }
    this.#trail = before
  }

  async collect(): Promise<(ContractEvent & { readonly cursor: string })[]> {
    const { fromBlock = 0, toBlock = Infinity, limit = Infinity, signal } = this.#request.options
    const found = []
    for await (const event of this.events()) {
      if (event.block.height > toBlock) break
      if (event.block.height >= fromBlock && found.push(event) >= limit) break
    }
    signal?.throwIfAborted()
    return found
  }

  async *events(): AsyncGenerator<ContractEvent & { readonly cursor: string }, void> {
    const { address, abi, name, live, options, signal } = this.#request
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
          idle = signal.aborted || confirmations < (options.confirmations ?? 1)
          if (idle) break
          const event = decodeEvent(raw, abi, this.#dialect)
          const wanted = event.name !== null && event.name === (name ?? event.name)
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
        if (!live) return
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
