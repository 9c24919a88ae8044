import { type HttpOptions, type Provider, TransactionError } from '@quoin/core'
import { confirm, type Options, type SignedTransaction } from '@quoin/core/adapter'
import { QuoinError, unsupported } from '@quoin/serialization'
import { valueFromJson, valueToJson } from '@quoin/serialization/silex'
import { dialect } from '../dialect.js'
import { isHash, parseAsset } from '../names.js'
import { stateEntry, storageKey } from '../storage-keys.js'
import { createFeed } from './feed.js'
import { readHash, readU64 } from './json.js'
import { receiptOf, type Summary } from './receipt.js'
import { createRpc, type Rpc, rootOf, unlessAbsent } from './rpc.js'

/** A provider, with the daemon's own JSON-RPC beside it. */
export interface XelisProvider extends Provider<'xelis'> {
  /** Calls any method of the daemon. Integers of more than 15 digits come as strings. */
  readonly rpc: Rpc
  submit(transaction: SignedTransaction, options: Options): Promise<ReturnType<typeof receiptOf>>
}

/** A `SignedTransaction`'s payload. */
export type Broadcast = Summary & { readonly format: 1; readonly hex: string }

const NOT_FOUND = /not found|no data found|no contract (balance|module)/i

function refuseBlock({ at }: Options): void {
  if (at !== undefined) throw unsupported('Reading at a given block through a XELIS daemon')
}

/** A provider for a XELIS daemon. `url` is the daemon's, with or without `/json_rpc`. */
export function createProvider(http: HttpOptions): XelisProvider {
  const rpc = createRpc(http)
  const find = async (method: string, params: object, signal?: AbortSignal): Promise<Record<string, unknown>> =>
    Object(await unlessAbsent(rpc(method, params, signal), NOT_FOUND))
  const noReads = (): Promise<never> =>
    Promise.reject(unsupported('Calling a function to read on XELIS', 'use contract.state'))

  async function broadcast(txId: string, hex: string, { signal }: Options): Promise<void> {
    try {
      await rpc('submit_transaction', { data: hex }, signal)
    } catch (error) {
      if (!(error instanceof QuoinError) || error.code !== 'RPC_ERROR') throw error
      // A daemon also refuses a transaction that it has already.
      if ((await find('get_transaction', { hash: txId }, signal)).hash === txId) return
      throw new TransactionError(
        'TRANSACTION_REJECTED',
        txId,
        `was rejected: ${error.message}`,
        Object(error.details),
        error,
      )
    }
  }

  return {
    chain: 'xelis',
    dialect,
    rpc,
    capabilities: { state: true, events: true, history: false, simulate: true, traces: false, batch: false },
    read: noReads,
    readMany: noReads,
    feed: (address) => createFeed(rpc, rootOf(http.url), address),

    async network(options = {}) {
      const id = String(Object(await rpc('get_info', undefined, options.signal)).network).toLowerCase()
      return { id, mainnet: !/^(testnet|stagenet|dev|devnet)$/.test(id) }
    },

    async balance(address, asset, options) {
      refuseBlock(options)
      const params = { contract: address, asset: parseAsset(asset) }
      if (!isHash(address))
        throw unsupported("Reading an account's balance from a daemon", 'it is encrypted: ask signer.balance()')
      return readU64((await find('get_contract_balance', params, options.signal)).data ?? 0, 'the balance')
    },

    async hasContract(contract, options) {
      refuseBlock(options)
      return Boolean((await find('get_contract_module', { contract }, options.signal)).data)
    },

    async readState(query, options) {
      refuseBlock(options)
      const { data } = await find(
        'get_contract_data',
        { contract: query.address, key: valueToJson(storageKey(query)) },
        options.signal,
      )
      return stateEntry(query, data ? valueFromJson(data) : undefined)
    },

    async submit({ txId, payload }, options) {
      // This package's signers wrote it.
      const sent = payload as Broadcast | null
      if (sent?.format !== 1) throw unsupported('The format of this signed transaction')
      await broadcast(txId, sent.hex, options)
      options.onSubmit?.(txId)
      const check = async (signal: AbortSignal) => {
        const { block_hash, block_topoheight } = await find('get_transaction_executor', { hash: txId }, signal)
        if (block_hash === undefined) return undefined
        const block = {
          id: readHash(block_hash, 'block_hash'),
          height: Number(readU64(block_topoheight, 'block_topoheight')),
        }
        const logs =
          sent.maxGas > 0 || (sent.contract && !sent.deploys)
            ? await rpc('get_contract_logs', { caller: txId }, signal)
            : undefined
        return receiptOf(txId, block, sent, logs)
      }
      return confirm(txId, check, { ...options, pollingInterval: http.pollingInterval })
    },
  }
}
