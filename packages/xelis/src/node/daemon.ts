import { QuoinError, toHex } from '@quoin/serialization'
import { type SilexModule, type SilexValue, valueFromJson, valueToJson } from '@quoin/serialization/silex/internal'
import type { Exit } from '../client/exit.js'
import { readHash, readU64 } from '../client/network/json.js'
import { rejected } from '../ledger/admission.js'
import type { Block } from '../ledger/blocks.js'
import type { Chain, Executed } from '../ledger/chain.js'
import type { Log } from '../ledger/execution.js'
import { invoke } from '../ledger/invocation.js'
import { chainSyscalls } from '../ledger/natives/index.js'
import { BLOCK_TIME, BLOCK_VERSION, FEES, LIMITS } from '../release/limits.js'
import { argumentsFit } from '../vm/validation.js'
import { type Methods, notFound, type Params } from './json-rpc.js'
import { readAddress, readInvoke } from './requests.js'
import { describeTransaction, include, unpack } from './wallet.js'

/** A log as `get_contract_logs` gives it. */
export function logJson({ type, value }: Log): object {
  // The natives that write these logs put values under these keys.
  const { payload, kind } = Object(value) as { payload?: SilexValue; kind?: { block_end?: { params: SilexValue[] } } }
  if (payload) return { type, value: { ...Object(value), payload: valueToJson(payload) } }
  if (!kind?.block_end) return { type, value }
  return {
    type,
    value: {
      ...Object(value),
      kind: { block_end: { ...kind.block_end, params: kind.block_end.params.map(valueToJson) } },
    },
  }
}

export function exitJson(exit: Exit): object {
  if (exit.kind === 'error') return { type: 'Error', value: { code: exit.code, message: exit.message } }
  return exit.kind === 'code'
    ? { type: 'ExitCode', value: exit.code }
    : { type: 'Payload', value: valueToJson(exit.value) }
}

/** Without the parameter types. */
function moduleJson({ constants, chunks }: SilexModule): object {
  return {
    constants: constants.map(valueToJson),
    chunks: chunks.map(({ code, access }) => {
      const value =
        access.kind === 'hook' ? { id: access.id } : access.kind === 'internal' ? undefined : { parameters: null }
      return { instructions: toHex(code), type: access.kind === 'public' ? 'all' : access.kind, value }
    }),
    hook_chunk_ids: chunks.flatMap(({ access }, chunk) => (access.kind === 'hook' ? [[access.id, chunk]] : [])),
  }
}

export function blockJson({ history }: Chain, block: Block): object {
  const { id, height, time, parent } = block
  const hashes = history.items.flatMap(({ block: where, origin }) =>
    where === block && origin.transaction ? [origin.id] : [],
  )
  return {
    hash: id,
    topoheight: height,
    height,
    timestamp: time,
    version: BLOCK_VERSION,
    tips: parent ? [parent.id] : [],
    txs_hashes: hashes,
  }
}

function simulate(chain: Chain, params: Params): object {
  const { world, journal, head } = chain
  const call = readInvoke({ permission: 'none', ...params, max_gas: LIMITS.gas })
  const access = world.contracts.get(call.contract)?.code.module.chunks[call.chunk]?.access
  if (access?.kind !== 'entry' || !argumentsFit(access.parameters, call.args))
    throw rejected('no entry of that contract takes these arguments')
  const setting = { world, block: head, transactions: () => [], listener: undefined, syscalls: chainSyscalls() }
  const origin = { id: '0'.repeat(64), from: readAddress(params.source) }
  const { gas, exit } = journal.visit(journal.snapshot(), () => invoke(setting, call, origin))
  const burned = Math.floor((gas * FEES.burned) / 100)
  const result = {
    used_gas: gas,
    burned_gas: burned,
    fee_gas: gas - burned,
    vm_max_gas: LIMITS.gas,
    exit_value: exitJson(exit),
  }
  return { base_fee: FEES.perKilobyte, result, block_hash: head.id, topoheight: head.height }
}

/** The part of the daemon's JSON-RPC that a dApp uses. */
export function daemonMethods(chain: Chain): Methods {
  const { world } = chain
  const contractOf = ({ contract }: Params) => world.contracts.get(readHash(contract, 'contract'))
  const executed = (hash: unknown): Executed => {
    const id = readHash(hash, 'the hash')
    const found = chain.history.items.findLast(({ origin }) => origin.id === id)
    if (!found) throw notFound(`transaction ${id}`)
    return found
  }
  return {
    get_version: () => '1.23.0-quoin',
    get_height: () => chain.head.height,
    get_topoheight: () => chain.head.height,
    get_top_block: () => blockJson(chain, chain.head),
    count_contracts: () => world.contracts.size,
    get_nonce: ({ address }) => ({
      topoheight: chain.head.height,
      nonce: chain.nonceOf(readAddress(address)),
      previous_topoheight: null,
    }),
    simulate_contract_invoke: (params) => simulate(chain, params),
    get_contract_logs: ({ caller }) => executed(caller).result?.logs.map(logJson) ?? [],
    get_contract_assets: ({ contract }) =>
      world
        .holdingsOf(readHash(contract, 'contract'))
        .map(([asset]) => asset)
        .sort(),

    get_info() {
      const { id, height } = chain.head
      const version = { version: '1.23.0-quoin', network: 'devnet', block_version: BLOCK_VERSION }
      return {
        height,
        topoheight: height,
        top_block_hash: id,
        block_time_target: BLOCK_TIME,
        mempool_size: 0,
        ...version,
      }
    },
    get_block_at_topoheight({ topoheight }) {
      const block = chain.blocks.items[Number(readU64(topoheight, 'topoheight'))]
      if (!block) throw notFound(`block at topoheight ${topoheight}`)
      return blockJson(chain, block)
    },
    submit_transaction({ data }) {
      include(chain, unpack(chain, data))
      return true
    },
    get_transaction({ hash }) {
      const { origin, block } = executed(hash)
      if (!origin.transaction) throw notFound(`transaction ${origin.id}`)
      return {
        ...describeTransaction(origin.transaction),
        blocks: [block.id],
        executed_in_block: block.id,
        in_mempool: false,
      }
    },
    get_transaction_executor({ hash }) {
      const { id, height, time } = executed(hash).block
      return { block_topoheight: height, block_timestamp: time, block_hash: id }
    },
    get_asset(params) {
      const asset = readHash(params.asset, 'asset')
      const { name, ticker, decimals, maxSupply, mintable } = world.assets.get(asset) ?? {}
      if (name === undefined) throw notFound(`asset ${asset}`)
      return {
        asset,
        name,
        ticker,
        decimals,
        max_supply: maxSupply === undefined ? 'none' : { [mintable ? 'mintable' : 'fixed']: maxSupply },
      }
    },
    get_contract_module(params) {
      const contract = contractOf(params)
      if (!contract) throw new QuoinError('INVALID_PARAMS', 'no contract module available', {})
      return {
        topoheight: contract.deployedAt,
        previous_topoheight: null,
        data: { version: 'v1', module: moduleJson(contract.code.module) },
      }
    },
    get_contract_data(params) {
      const entry = contractOf(params)?.storage.peek(valueFromJson(params.key, 'key'))
      if (entry?.firstWrittenAt === undefined)
        throw new QuoinError('UNSPECIFIED', 'No data found with requested key', {})
      return { topoheight: entry.lastWrittenAt, data: entry.value ? valueToJson(entry.value) : null }
    },
    get_contract_balance({ contract, asset }) {
      const data = world.holding(readHash(contract, 'contract'), readHash(asset, 'asset'))
      if (data === undefined) throw new QuoinError('NO_CONTRACT_BALANCE', 'No contract balance found', {})
      return { topoheight: chain.head.height, data }
    },
  }
}
