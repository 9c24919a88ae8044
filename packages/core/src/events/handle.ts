import { QuoinError } from '@quoin/serialization'
import { checkOptionNames } from '../abi/input.js'
import type { ContractEvent, EventHandle } from '../client/types.js'
import { checkCounts, linkedController } from '../http/waiting.js'
import { EventReader, type EventTarget } from './reader.js'
import type { WatchOptions } from './types.js'

const SHARED = ['from', 'confirmations', 'signal', 'onError']
const WATCH = [...SHARED, 'pollingInterval', 'onRetract']

/** The ways to read one event of a contract, or without a name all of them. */
export function eventHandle(target: EventTarget, name?: string): EventHandle<ContractEvent> {
  const open = (options: WatchOptions, known: readonly string[], live: boolean) => {
    checkOptionNames(options, known, target.abi.name)
    checkCounts(options, { confirmations: 1, pollingInterval: 1, limit: 1, fromBlock: 0, toBlock: 0 })
    const controller = linkedController(options.signal)
    const reader = new EventReader(target, name, options, controller.signal, live)
    return { reader, stop: () => controller.abort() }
  }
  return {
    name: name ?? '',
    address: target.address,

    subscribe(options) {
      const { onEvent, onError } = options ?? {}
      if (typeof onEvent !== 'function') throw new QuoinError('INVALID_OPTION', 'subscribe needs onEvent', {})
      const { reader, stop } = open(options, [...WATCH, 'onEvent'], true)
      const deliver = async (): Promise<void> => {
        try {
          for await (const event of reader.events()) await onEvent(event)
        } catch (error) {
          if (!onError) throw error
          await onError(error instanceof Error ? error : new Error(String(error)))
        } finally {
          stop()
        }
      }
      return {
        ready: reader.ready,
        closed: deliver(),
        get cursor() {
          return reader.cursor
        },
        unsubscribe: stop,
      }
    },

    watch(options = {}) {
      const { reader, stop } = open(options, WATCH, true)
      const events = reader.events()
      const end = events.return.bind(events)
      // A generator that is waiting for an event would not see `return` until one came.
      events.return = (value) => {
        stop()
        return end(value)
      }
      return events
    },

    async query(options = {}) {
      const { fromBlock = 0, toBlock = Infinity, limit = Infinity } = options
      const { reader, stop } = open(options, [...SHARED, 'fromBlock', 'toBlock', 'limit'], false)
      const found = []
      try {
        for await (const event of reader.events()) {
          if (event.block.height > toBlock) break
          if (event.block.height >= fromBlock && found.push(event) >= limit) break
        }
      } finally {
        stop()
      }
      options.signal?.throwIfAborted()
      return found
    },
  }
}
