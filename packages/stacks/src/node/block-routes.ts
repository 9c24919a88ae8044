import { type Cost, DIMENSIONS, NO_COST } from '../costs/index.js'
import { contractInterface } from '../language/interface.js'
import { type Block, burnHeaderHash } from '../ledger/block.js'
import type { StacksLedger } from '../ledger/ledger.js'
import { SERVER_VERSION } from './chain-routes.js'
import { idFrom, isHash, principalFrom } from './inputs.js'
import { flatCost, isoTime, prefixed } from './outputs.js'
import { badRequest, notFound, type Routes } from './router.js'

/** Stands for the parent of the first block, and for transactions that a devnet has no need of. */
const NO_HASH = `0x${'00'.repeat(32)}`

function costOf({ receipts }: Block): Cost {
  const total = { ...NO_COST }
  for (const { cost } of receipts) for (const dimension of DIMENSIONS) total[dimension] += cost[dimension]
  return total
}

function blockJson(block: Block): object {
  const { height, time, tenureHeight, burnHeight, burnTime, parent } = block.header
  return {
    canonical: true,
    height,
    hash: prefixed(block.headerHash),
    index_block_hash: block.id,
    parent_block_hash: parent ? prefixed(parent.headerHash) : NO_HASH,
    parent_index_block_hash: parent?.id ?? NO_HASH,
    block_time: time,
    block_time_iso: isoTime(time),
    tenure_height: tenureHeight,
    burn_block_height: burnHeight,
    burn_block_hash: prefixed(burnHeaderHash(burnHeight)),
    burn_block_time: burnTime,
    burn_block_time_iso: isoTime(burnTime),
    miner_txid: NO_HASH,
    tx_count: block.receipts.length,
    ...flatCost(costOf(block)),
  }
}

/** The indexer's routes for its status, blocks and contracts. */
export function blockRoutes({ chain, deploys }: StacksLedger): Routes {
  const { blocks } = chain

  function byHash(hash: string): Block | undefined {
    const known = blocks.byId(hash)
    if (known) return known
    let block: Block | undefined = blocks.head
    while (block && prefixed(block.headerHash) !== hash) block = block.header.parent
    return block
  }

  function find(name: string): Block | undefined {
    if (name === 'latest') return blocks.head
    if (isHash(name)) return byHash(idFrom(name))
    if (!/^\d+$/.test(name)) throw badRequest('Expected a height, a hash or latest')
    return Number(name) <= blocks.head.height ? blocks.at(Number(name)) : undefined
  }

  return {
    'GET /extended'() {
      const { height, headerHash, id, header } = blocks.head
      const tip = {
        block_height: height,
        block_hash: prefixed(headerHash),
        index_block_hash: id,
        burn_block_height: header.burnHeight,
      }
      return { server_version: SERVER_VERSION, status: 'ready', chain_tip: tip }
    },

    'GET /extended/v2/blocks/*'({ params: [name = ''] }) {
      const block = find(name)
      if (!block) throw notFound('Block not found')
      return blockJson(block)
    },

    'GET /extended/v1/contract/*'({ params }) {
      const id = principalFrom('the contract', params[0])
      const program = chain.program(id)
      if (!program) throw notFound(`cannot find contract by ID ${id}`)
      const deploy = deploys.get(id)
      return {
        contract_id: id,
        tx_id: deploy?.txId ?? NO_HASH,
        block_height: deploy?.block?.height ?? 0,
        canonical: true,
        clarity_version: program.version,
        source_code: program.source.text,
        abi: JSON.stringify(contractInterface(program)),
      }
    },
  }
}
