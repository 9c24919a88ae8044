// What Quoin reads of the replies of a node (/v2, /v3) and of its indexer (/extended).

interface HexValue {
  readonly hex: string
}

export interface ExecutionCost {
  readonly runtime: number
  readonly read_count: number
  readonly read_length: number
  readonly write_count: number
  readonly write_length: number
}

export interface MinedTransaction {
  readonly status: 'success' | 'abort_by_response' | 'abort_by_post_condition' | 'problematic_skipped'
  readonly fee_rate: string
  readonly block: { readonly height: number; readonly index_hash: string }
  readonly event_count: number
  readonly execution_cost: ExecutionCost
  readonly vm_error: string | null
  readonly result: HexValue
  readonly smart_contract?: { readonly contract_id: string }
}

export interface WaitingTransaction {
  readonly status: 'pending' | `dropped_${string}`
}

export interface TransactionV1 {
  readonly tx_status: string
  readonly replaced_by_tx_id?: string | null
}

export interface ContractLog {
  readonly contract_id: string
  readonly value: HexValue
}

export interface AssetEvent {
  readonly asset_identifier?: string
  readonly sender?: string
  readonly recipient?: string
  readonly amount?: string
  readonly value?: HexValue
}

export interface TransactionEvent {
  readonly event_index: number
  readonly contract_log?: ContractLog
  readonly stx_lock?: { readonly address: string; readonly amount: string }
  readonly stx_asset?: AssetEvent
  readonly ft_asset?: AssetEvent
  readonly nft_asset?: AssetEvent
}

export interface Page<Item> {
  readonly cursor: { readonly next: string | null }
  readonly results: readonly Item[]
}

interface Log {
  readonly tx_id: string
  readonly event_index: number
  readonly contract_log: ContractLog
}

/** Newest first. A cursor is `height:microblock:transaction:event`, and names the newest event of its page. */
export interface LogPage {
  readonly cursor: string | null
  /** The page of newer events, where there is a full one. */
  readonly next_cursor: string | null
  /** The page of older events. */
  readonly prev_cursor: string | null
  readonly results: readonly Log[]
}

export interface Block {
  readonly height: number
  readonly index_block_hash: string
}

export interface Nonces {
  readonly next_nonce: number
  readonly last_confirmed_nonce: number | null
  readonly mempool: { readonly missing_nonces: readonly number[] }
}

export interface Rejection {
  readonly reason: string
  readonly reason_data?: object
}

export type ReadOnlyResult =
  { readonly okay: true; readonly result: string } | { readonly okay: false; readonly cause: string }
