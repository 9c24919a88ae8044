import { QuoinError } from '@quoin/serialization'
import { checkOptionNames } from '../abi/input.js'
import type { Abi } from '../abi/model.js'
import type { Provider } from '../client/provider.js'
import type { ContractEvent, EventHandle } from '../client/types.js'
import { checkCounts, linkedController } from '../http/waiting.js'
import { decodeCursor } from './cursor.js'
import type { EventStream, WatchOptions } from './types.js'

const SHARED = ['from', 'confirmations', 'signal', 'onError']
const WATCH = [...SHARED, 'pollingInterval', 'onRetract']

interface EventTarget {
  readonly address: string
  readonly abi: Abi
  readonly provider: Provider
}

/** The ways to read one event of a contract, or without a name all of them. */
export function eventHandle({ address, abi, provider }: EventTarget, name?: string): EventHandle<ContractEvent> {
  const open = (options: WatchOptions, known: readonly string[], live: boolean) => {
    checkOptionNames(options, known, abi.name)
    checkCounts(options, { confirmations: 1, pollingInterval: 1, limit: 1, fromBlock: 0, toBlock: 0 })
    const { from: start = live ? 'now' : 'start' } = options
    const from = start === 'now' ? undefined : start === 'start' ? ([start, []] as const) : decodeCursor(address, start)
    const controller = linkedController(options.signal)
    const stream = provider.follow({ address, abi, name, from, live, options, signal: controller.signal })
    const ready = stream.then((opened) => opened.ready)
    // Whoever reads the events meets the failure too, so it is not an unhandled one.
    ready.catch(() => {})
    return { stream, ready, stop: () => controller.abort() }
  }
  return {
    name: name ?? '',
    address,

    subscribe(options) {
      const { onEvent, onError } = options ?? {}
      if (typeof onEvent !== 'function') throw new QuoinError('INVALID_OPTION', 'subscribe needs onEvent', {})
      const { stream, ready, stop } = open(options, [...WATCH, 'onEvent'], true)
      let opened: EventStream | undefined
      const deliver = async (): Promise<void> => {
        try {
          opened = await stream
          for await (const event of opened.events()) await onEvent(event)
        } catch (error) {
          if (!onError) throw error
          await onError(error instanceof Error ? error : new Error(String(error)))
        } finally {
          stop()
        }
      }
      return {
        ready,
        closed: deliver(),
        get cursor() {
          return opened?.cursor ?? (options.from === 'now' ? undefined : options.from)
        },
        unsubscribe: stop,
      }
    },

    watch(options = {}) {
      const { stream, stop } = open(options, WATCH, true)
      const events = (async function* () {
        yield* (await stream).events()
      })()
      const end = events.return.bind(events)
      // A generator that is waiting for an event would not see `return` until one came.
      events.return = (value) => {
        stop()
        return end(value)
      }
      return events
    },

    async query(options = {}) {
      const { stream, stop } = open(options, [...SHARED, 'fromBlock', 'toBlock', 'limit'], false)
      return stream.then((opened) => opened.collect()).finally(stop)
    },
  }
}
