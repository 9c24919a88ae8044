import type { StacksLedger } from '../ledger/ledger.js'
import type { PrintEvent } from '../ledger/receipt.js'
import { eventV1 } from './events.js'
import { integerFrom, principalFrom } from './inputs.js'
import { badRequest, notFound, type Routes } from './router.js'
import { NO_MICROBLOCK } from './transaction-routes.js'

function placeOf({ receipt, block, index }: PrintEvent): number[] {
  return [block.height, NO_MICROBLOCK, receipt.block?.receipts.indexOf(receipt) ?? 0, index]
}

/** How many of `prints`, which are oldest first, lie at or before a cursor. */
function countUpTo(prints: readonly PrintEvent[], cursor: string): number {
  if (!/^\d+:\d+:\d+:\d+$/.test(cursor))
    throw badRequest('cursor must be block_height:microblock_sequence:tx_index:event_index')
  const bound = cursor.split(':').map(Number)
  let [low, high] = [0, prints.length]
  while (low < high) {
    const middle = (low + high) >>> 1
    const print = prints[middle]
    const order =
      print &&
      placeOf(print)
        .map((part, index) => part - (bound[index] ?? 0))
        .find(Boolean)
    if (order !== undefined && order > 0) high = middle
    else low = middle + 1
  }
  return low
}

/** The indexer's routes for a contract's prints, newest first. */
export function logRoutes(ledger: StacksLedger): Routes {
  const printsOf = (contract: string | undefined) => ledger.prints.of(principalFrom('the contract', contract))
  const limitOf = (query: URLSearchParams) => integerFrom(query, 'limit', { most: 100, usual: 20 })

  /** The `limit` newest of the first `end`. */
  function page(prints: readonly PrintEvent[], end: number, limit: number): object[] {
    const shown = prints.slice(Math.max(0, end - limit), Math.max(0, end)).reverse()
    return shown.map(({ address, payload, index, txId }) =>
      eventV1({ kind: 'print', contract: address, value: payload }, index, txId),
    )
  }

  return {
    'GET /extended/v1/contract/*/events'({ params, query }) {
      const [prints, limit, offset] = [printsOf(params[0]), limitOf(query), integerFrom(query, 'offset')]
      return { limit, offset, results: page(prints, prints.length - offset, limit) }
    },

    'GET /extended/v2/smart-contracts/*/logs'({ params, query }) {
      const [prints, limit, offset] = [
        printsOf(params[0]),
        limitOf(query),
        integerFrom(query, 'offset', { most: 1000 }),
      ]
      const cursor = query.get('cursor')
      const end = (cursor === null ? prints.length : countUpTo(prints, cursor)) - offset
      const results = page(prints, end, limit)
      if (cursor !== null && results.length === 0) throw notFound('Cursor not found')
      const cursorAt = (index: number) => {
        const print = results.length > 0 ? prints[index] : undefined
        return print ? placeOf(print).join(':') : null
      }
      // The neighbouring pages start exactly `limit` events away, so there is no next one until it is full.
      const cursors = {
        cursor: cursorAt(end - 1),
        next_cursor: cursorAt(end - 1 + limit),
        prev_cursor: cursorAt(end - 1 - limit),
      }
      return { limit, offset, total: prints.length, ...cursors, results }
    },
  }
}
