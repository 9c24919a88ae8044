import {
  type Address,
  EventReader,
  type Feed,
  type FeedItem,
  orMissing,
  type Provider,
  type RawEvent,
  type Signer,
  writer,
} from '@quoin/core/adapter'
import { QuoinError, unsupported } from '@quoin/serialization'
import type { Runner } from './runner.js'

const PAGE = 256

/** A position is the number of the contract's events up to there. */
function createFeed(runner: Runner, address: string): Feed {
  const { ledger } = runner
  const page = (first: (count: number) => number): FeedItem[] =>
    runner.confirmed(() => {
      const events = ledger.events(address)
      const start = first(events.length)
      const { height } = ledger.head()
      return events.slice(start, start + PAGE).map((event, index) => {
        return { event, position: start + index + 1, confirmations: height - event.block.height + 1 }
      })
    })
  return {
    async next(after) {
      if (after === null || (Number.isSafeInteger(after) && Number(after) >= 0)) return page(() => Number(after))
      throw new QuoinError('INVALID_CURSOR', 'from: the cursor is not from a devnet in the process', {})
    },
    async latest() {
      const items = page((count) => Math.max(0, count - PAGE))
      return { items, complete: items[0] === undefined || items[0].position === 1 }
    },
    isCanonical: async ({ id, height }) => runner.confirmed(() => hasBlock(ledger.events(address), id, height)),
    onChange: (notify) => runner.onChange(notify),
  }
}

/** Whether any of the events, which are in order of height, is in a given block. */
function hasBlock(events: readonly RawEvent[], id: string, height: number): boolean {
  let low = 0
  for (let high = events.length; low < high; ) {
    const middle = (low + high) >> 1
    if ((events[middle]?.block.height ?? height) < height) low = middle + 1
    else high = middle
  }
  for (let at = low; events[at]?.block.height === height; at++) if (events[at]?.block.id === id) return true
  return false
}

export function createProvider<Chain extends string>(chain: Chain, runner: Runner): Provider<Chain> {
  const { ledger } = runner
  return {
    chain,
    dialect: ledger.dialect,
    capabilities: ledger.capabilities,
    network: async () => ({ id: 'devnet', mainnet: false }),
    async balance(address, asset, options) {
      if (options.at !== undefined) throw unsupported('A balance at an earlier block in the process')
      return runner.confirmed(() => ledger.balance(address, asset))
    },
    hasContract: async (address) => runner.confirmed(() => ledger.hasContract(address)),
    read: async (call, options) => runner.read(call, options),
    readMany: async (calls, options) =>
      calls.map((call) => {
        try {
          return runner.read(call, options)
        } catch (error) {
          return orMissing(error)
        }
      }),
    readState: async (query, options) => runner.confirmed(() => ledger.readState(query, options)),
    follow: async (request) => new EventReader(createFeed(runner, request.address), ledger.dialect, request),
  }
}

/** `address` is canonical. */
export function createSigner<Chain extends string>(
  provider: Provider<Chain>,
  runner: Runner,
  address: string,
): Signer<Chain> {
  return {
    address: address as Address<Chain>,
    provider,
    dialect: runner.ledger.dialect,
    writer,
    send: async (request, options) => runner.send(address, request, options),
    simulate: async (request, options) => runner.simulate(address, request, options),
    submit: () => Promise.reject(unsupported('Submitting signed bytes in the process', 'use devnet.serve()')),
  }
}
