import { STX } from '../client/dialect.js'
import type { ChainEvent, Print, Transfer } from '../vm/records.js'
import { prefixed, valueJson } from './outputs.js'

const actionOf = ({ from, to }: Transfer) => (from === null ? 'mint' : to === null ? 'burn' : 'transfer')

const logJson = ({ contract, value }: Pick<Print, 'contract' | 'value'>) => ({
  contract_id: contract,
  topic: 'print',
  value: valueJson(value),
})

const quantityOf = ({ token, amount }: Transfer) => (token ? { value: valueJson(token) } : { amount: String(amount) })

/** A memo's text is its printable part. */
export function memoJson(memo: Uint8Array | undefined) {
  return memo?.length
    ? {
        hex: prefixed(memo),
        repr: new TextDecoder()
          .decode(memo)
          .replace(/[\p{Cc}\ufffd]+/gu, ' ')
          .trim(),
      }
    : null
}

/** An event as the indexer's v3 routes give it. */
export function eventV3(event: ChainEvent, index: number): object {
  if (event.kind === 'print') return { event_index: index, type: 'contract_log', contract_log: logJson(event) }
  if (event.kind === 'lock') {
    const lock = {
      amount: String(event.amount),
      unlock_bitcoin_height: Number(event.unlockHeight),
      address: event.account,
    }
    return { event_index: index, type: 'stx_lock', stx_lock: lock }
  }
  const [type, action] = [`${event.kind}_asset`, actionOf(event)]
  const own =
    event.asset === STX ? action === 'transfer' && { memo: memoJson(event.memo) } : { asset_identifier: event.asset }
  return {
    event_index: index,
    type,
    [type]: {
      type: action,
      sender: event.from ?? undefined,
      recipient: event.to ?? undefined,
      ...quantityOf(event),
      ...own,
    },
  }
}

const V1_TYPES = { stx: 'stx_asset', ft: 'fungible_token_asset', nft: 'non_fungible_token_asset' }

/** An event as the indexer's v1 and v2 routes give it. */
export function eventV1(event: ChainEvent, index: number, txId: string): object {
  const place = { event_index: index, tx_id: txId }
  if (event.kind === 'print') return { ...place, event_type: 'smart_contract_log', contract_log: logJson(event) }
  if (event.kind === 'lock') {
    const lock = {
      locked_amount: String(event.amount),
      unlock_height: Number(event.unlockHeight),
      locked_address: event.account,
    }
    return { ...place, event_type: 'stx_lock', stx_lock_event: lock }
  }
  const own = event.asset === STX ? { memo: memoJson(event.memo)?.hex } : { asset_id: event.asset }
  const asset = {
    asset_event_type: actionOf(event),
    sender: event.from ?? '',
    recipient: event.to ?? '',
    ...quantityOf(event),
    ...own,
  }
  return { ...place, event_type: V1_TYPES[event.kind], asset }
}
