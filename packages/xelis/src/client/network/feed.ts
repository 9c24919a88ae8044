import { EventReader, type EventRequest, type Feed, type FeedItem, type RawEvent } from '@quoin/core/adapter'
import { QuoinError, unsupported } from '@quoin/serialization'
import { valueFromJson } from '@quoin/serialization/silex/internal'
import { fullDialect } from '../full-dialect.js'
import { readHash, readU64 } from './json.js'
import { type Rpc, resultOf, unlessAbsent } from './rpc.js'
import { openSocket, type Socket } from './socket.js'

/** How many events may wait for their reader. */
const MAX_BACKLOG = 100_000
/** The ids of the two subscriptions, which their notices repeat. */
const EVENTS = 1
const BLOCKS = 2

function eventOf(address: string, notice: unknown, before: RawEvent | undefined): RawEvent {
  const { topoheight, block_hash, event_id, data }: Record<string, unknown> = Object(notice)
  const block = { id: readHash(block_hash, 'block_hash'), height: Number(readU64(topoheight, 'topoheight')) }
  const payload = { id: readU64(event_id, 'event_id'), data: valueFromJson(data) }
  // The daemon does not say which transaction fired it, so its index counts within the block.
  return { address, payload, txId: '', block, index: before?.block.id === block.id ? before.index + 1 : 0 }
}

/**
 * The daemon stores no event data: it sends each event once, to whoever is connected. So a feed starts when it is first
 * read, and ends with an error when its socket closes, since it may then have missed events.
 */
function createFeed(rpc: Rpc, url: string, address: string): Feed {
  /** Tells this feed's positions from those in a cursor that was stored earlier. */
  const session = `${Date.now()}.${Math.random()}`
  const waiting: RawEvent[] = []
  const watchers = new Set<() => void>()
  let handled = 0
  let last: RawEvent | undefined
  let socket: Promise<Socket> | undefined
  let broken: unknown

  const connect = (): Promise<Socket> =>
    new Promise((resolve, reject) => {
      const fail = (cause: unknown): void => {
        broken ??= new QuoinError('EVENTS_LOST', `Events may have been missed: ${Object(cause).message}`, {}, { cause })
        reject(cause)
      }
      const opened = openSocket(`${url}/json_rpc`, {
        message(message) {
          try {
            const result = resultOf('subscribe', message)
            const isEvent = Object(message).id === EVENTS
            if (result === true) return isEvent ? resolve(opened) : undefined
            if (waiting.length >= MAX_BACKLOG) throw new Error(`more than ${MAX_BACKLOG} wait to be handled`)
            if (isEvent) {
              last = eventOf(address, result, last)
              waiting.push(last)
            }
          } catch (error) {
            fail(error)
            opened.then((open) => open.close())
          }
          for (const notify of watchers) notify()
        },
        closed(error) {
          fail(error)
          for (const notify of watchers) notify()
        },
      })
      const params = { notify: { contract_event: { contract: address, id: null } } }
      opened.then((open) => {
        // A block without events may still confirm one, or replace the block that held it.
        open.send({ jsonrpc: '2.0', id: BLOCKS, method: 'subscribe', params: { notify: 'new_block' } })
        open.send({ jsonrpc: '2.0', id: EVENTS, method: 'subscribe', params })
      }, reject)
    })

  return {
    async latest() {
      socket ??= connect()
      await socket.catch((error) => {
        socket = broken = undefined
        throw error
      })
      return { items: [], complete: true }
    },
    async next(after, signal): Promise<FeedItem[]> {
      const [owner, count] = Array.isArray(after) ? after : [socket && session, 0]
      if (owner !== session)
        throw unsupported('Reading past events on XELIS', "its nodes keep none: subscribe from 'now'")
      waiting.splice(0, Number(count) - handled)
      handled = Number(count)
      if (waiting.length === 0 && broken) throw broken
      const top =
        waiting.length === 0 ? 0 : Number(readU64(await rpc('get_topoheight', undefined, signal), 'topoheight'))
      return waiting.slice(0, 256).map((event, index) => {
        return {
          event,
          position: [session, handled + index + 1],
          confirmations: Math.max(1, top - event.block.height + 1),
        }
      })
    },
    async isCanonical({ id, height }, signal) {
      const block = await unlessAbsent(rpc('get_block_at_topoheight', { topoheight: height }, signal), /not found/i)
      return Object(block).hash === id
    },
    onChange(notify) {
      watchers.add(notify)
      return () => {
        watchers.delete(notify)
        if (watchers.size === 0) socket?.then((open) => open.close()).catch(() => {})
      }
    },
  }
}

export const follow = (rpc: Rpc, url: string, request: EventRequest): EventReader =>
  new EventReader(createFeed(rpc, url, request.address), fullDialect, request)
