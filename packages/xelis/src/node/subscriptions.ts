import { QuoinError, unsupported } from '@quoin/serialization'
import { valueToJson } from '@quoin/serialization/silex/internal'
import { readHash, readU64, writeJson } from '../client/network/json.js'
import type { Block } from '../ledger/blocks.js'
import type { Chain } from '../ledger/chain.js'
import { blockJson, logJson } from './daemon.js'
import type { Methods, Params } from './json-rpc.js'

/** What a subscription is told of one block. */
type Notices = (chain: Chain, block: Block) => object[]

const executedIn = ({ history }: Chain, block: Block) => history.items.filter((executed) => executed.block === block)

function noticesFor(notify: unknown): Notices {
  if (notify === 'new_block') return (chain, block) => [blockJson(chain, block)]
  const { contract_event, contract_invoke }: Params = Object(notify)
  if (!contract_event && !contract_invoke)
    throw unsupported('A subscription other than new_block, contract_event or contract_invoke on a devnet')
  const { contract: hash, id: given }: Params = Object(contract_event ?? contract_invoke)
  const [contract, wanted] = [
    readHash(hash, 'contract'),
    given === undefined || given === null ? undefined : readU64(given, 'id'),
  ]
  return (chain, block) =>
    executedIn(chain, block).flatMap(({ origin, result }): object[] => {
      const place = { topoheight: block.height, block_hash: block.id }
      if (contract_invoke) {
        const intent = origin.transaction?.intent
        const matches = intent?.kind === 'invoke' && intent.contract === contract
        return matches ? [{ ...place, tx_hash: origin.id, contract_logs: result?.logs.map(logJson) }] : []
      }
      return (result?.emissions ?? []).flatMap(({ address, id, data }) => {
        return data && address === contract && id === (wanted ?? id)
          ? [{ ...place, event_id: id, data: valueToJson(data) }]
          : []
      })
    })
}

/** The subscriptions of one socket. `flush` sends what has been mined since it last ran. */
export function createSubscriptions(chain: Chain, send: (text: string) => void): { methods: Methods; flush(): void } {
  const active = new Map<string, { readonly id: unknown; readonly event: unknown; readonly notices: Notices }>()
  let seen: Block | undefined = chain.head
  const keyOf = (notify: unknown): string => noticesFor(notify) && writeJson(notify)
  return {
    methods: {
      subscribe({ notify: event }, id) {
        if (active.has(keyOf(event)))
          throw new QuoinError('EVENT_ALREADY_SUBSCRIBED', 'Event is already subscribed', {})
        active.set(keyOf(event), { id, event, notices: noticesFor(event) })
        return true
      },
      unsubscribe({ notify }) {
        if (active.delete(keyOf(notify))) return true
        throw new QuoinError('EVENT_NOT_SUBSCRIBED', 'Event is not subscribed', {})
      },
    },
    flush() {
      const { items } = chain.blocks
      // After a revert or a reorganisation, it goes on from the last block that still stands.
      while (seen && items[seen.height] !== seen) seen = seen.parent
      const fresh = items.slice((seen?.height ?? 0) + 1)
      seen = chain.head
      for (const { id, event, notices } of active.values()) {
        for (const notice of fresh.flatMap((block) => notices(chain, block)))
          send(writeJson({ jsonrpc: '2.0', id, result: { event, ...notice } }))
      }
    },
  }
}
