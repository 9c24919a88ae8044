import type { Failure, RawReceipt } from '@quoin/core/adapter'
import { unsupported } from '@quoin/serialization'
import type { ReceiptFields } from '../chain-types.js'
import { announced, CONTRACT_CREATED, CONTRACT_DESTROYED, declaredEvents } from '../events.js'
import type { Api } from './api.js'
import { keepsEvents, withoutEventLog } from './event-log.js'
import { payloadIn } from './json.js'
import { codeIdAt, heightOf } from './lookups.js'
import { netMovements } from './movements.js'

/** A signed transaction, as the node takes it. */
export type Signed = { readonly txId: string; readonly unsignedTx: string; readonly signature: string }

const FAILED_IN_BLOCK: Failure = {
  kind: 'halt',
  reason: 'ExecutionFailed',
  message: 'its script failed when it was mined, so it only paid its fee. A node does not keep the cause',
}

/** `eventGroup` is where the transaction calls or creates contracts, if it does. No other has events. */
export async function receiptOf(
  api: Api,
  signed: Signed,
  eventGroup: number | null,
  blockHash: string,
  signal: AbortSignal,
): Promise<RawReceipt & ReceiptFields> {
  const { txId } = signed
  const [height, rich, logged] = await Promise.all([
    heightOf(api, blockHash, signal),
    // Only a node that indexes outputs can say what the inputs held.
    api.ask(`/transactions/rich-details/${txId}`, { signal }),
    api.get(`/events/tx-id/${txId}`, { signal }),
  ])
  const details = typeof rich === 'string' ? await api.get(`/transactions/details/${txId}`, { signal }) : rich
  const gasAmount = details.get('unsigned').get('gasAmount').int()
  const gasPrice = details.get('unsigned').get('gasPrice').big()
  const fee = gasPrice * BigInt(gasAmount)
  const movements = typeof rich === 'string' ? undefined : netMovements(rich, fee)

  const events = logged
    .get('events')
    .list()
    .map((event) => ({ ...payloadIn(event), address: event.get('contractAddress').text(/^\w+$/) }))
  const emitters = new Set(events.filter(({ index }) => index >= 0).map(({ address }) => address))
  const codeIds = new Map(
    await Promise.all([...emitters].map(async (address) => [address, await codeIdAt(api, address, signal)] as const)),
  )
  const succeeded = details.get('scriptExecutionOk').bool()
  const isKnown = !succeeded || events.length > 0 || eventGroup === null || (await keepsEvents(api, eventGroup, signal))
  const known = (): typeof events => {
    if (isKnown) return events
    throw withoutEventLog("Reading a transaction's events")
  }
  const block = { id: blockHash, height }
  return {
    ...signed,
    block,
    failure: succeeded ? undefined : FAILED_IN_BLOCK,
    cost: { gas: gasAmount },
    gasAmount,
    gasPrice,
    fee,
    get events() {
      return declaredEvents(known(), { txId, block }, ({ address }) => ({ address, codeId: codeIds.get(address) }))
    },
    get created() {
      return announced(known(), CONTRACT_CREATED)
    },
    get destroyed() {
      return announced(known(), CONTRACT_DESTROYED)
    },
    get movements() {
      if (movements) return movements
      throw unsupported(
        "Reading a transaction's movements from this node",
        'it needs alephium.node.indexes.tx-output-ref-index = true',
      )
    },
  }
}
