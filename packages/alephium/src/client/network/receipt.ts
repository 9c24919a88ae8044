import type { Failure, RawReceipt } from '@quoin/core/adapter'
import { unsupported } from '@quoin/serialization'
import type { ReceiptFields } from '../chain-types.js'
import { announced, CONTRACT_CREATED, CONTRACT_DESTROYED, declaredEvents } from '../events.js'
import type { Api } from './api.js'
import { codeIdAt, heightOf } from './contracts.js'
import { payloadIn } from './json.js'
import { netMovements } from './movements.js'

/** A signed transaction, as the node takes it. */
export type Signed = { readonly txId: string; readonly unsignedTx: string; readonly signature: string }

const FAILED_IN_BLOCK: Failure = {
  kind: 'halt',
  reason: 'ExecutionFailed',
  message: 'its script failed when it was mined, so it only paid its fee. A node does not keep the cause',
}

export async function receiptOf(
  api: Api,
  signed: Signed,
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
  const block = { id: blockHash, height }
  return {
    ...signed,
    block,
    failure: details.get('scriptExecutionOk').bool() ? undefined : FAILED_IN_BLOCK,
    cost: { gas: gasAmount },
    gasAmount,
    gasPrice,
    fee,
    events: declaredEvents(events, { txId, block }, ({ address }) => ({ address, codeId: codeIds.get(address) })),
    created: announced(events, CONTRACT_CREATED),
    destroyed: announced(events, CONTRACT_DESTROYED),
    get movements() {
      if (movements) return movements
      throw unsupported(
        "Reading a transaction's movements from this node",
        'it needs alephium.node.indexes.tx-output-ref-index = true',
      )
    },
  }
}
