import type { HttpHandler } from '@quoin/core/engine'
import type { StacksLedger } from '../ledger/ledger.js'
import type { Mempool } from '../ledger/mempool.js'
import { accountRoutes } from './account-routes.js'
import { blockRoutes } from './block-routes.js'
import { chainRoutes } from './chain-routes.js'
import { logRoutes } from './log-routes.js'
import { createRouter } from './router.js'
import { stateRoutes } from './state-routes.js'
import { transactionRoutes } from './transaction-routes.js'

export interface NodeParts {
  readonly ledger: StacksLedger
  readonly mempool: Mempool
  /** What the faucet does. */
  readonly fund: (address: string) => void
}

/** The HTTP API of a Stacks node and of its indexer, over a ledger. */
export function createNodeHandler({ ledger, mempool, fund }: NodeParts): HttpHandler {
  return createRouter({
    ...chainRoutes(ledger, mempool),
    ...stateRoutes(ledger),
    ...blockRoutes(ledger),
    ...transactionRoutes(ledger.chain, mempool),
    ...logRoutes(ledger),
    ...accountRoutes(ledger.chain, mempool, fund),
  })
}
