import { ByteWriter, fromHex, toHex } from '@quoin/serialization'
import { GROUP_COUNT, writeList } from '@quoin/serialization/ralph/internal'
import { allChains, type History } from '../../ledger/history.js'
import type { Block } from '../../ledger/index.js'
import { firstIndex } from '../../ledger/sorted-list.js'
import { encodeSigned, entriesOf, expand, merkleRoot, type Transaction } from '../archive.js'
import { badRequest, failed } from '../errors.js'
import { blockHash, timestamp } from '../inputs.js'
import { int } from '../readers.js'
import { type ApiRequest, asJson, invalidRange, type Node, type Routes, requireBlock } from '../request.js'
import { eventView, richTransactionView, transactionView } from '../views.js'

const NO_HASH = '0'.repeat(64)
/** The easiest target, which a devnet keeps. */
const TARGET = '20ffffff'
const LONGEST_SPAN = 1_800_000

/** The other groups' own chains, then the four chains from the block's group, each as it stood before the block. */
function depsOf(history: History, block: Block): string[] {
  const groups = Array.from({ length: GROUP_COUNT }, (_, group) => group)
  const chains = [
    ...groups.filter((group) => group !== block.from).map((group) => ({ from: group, to: group })),
    ...groups.map((to) => ({ from: block.from, to })),
  ]
  const tipOf = (chain: { from: number; to: number }) => history.chain(chain)[history.lengthBefore(chain, block) - 1]
  return chains.map((chain) => (block.height > 0 && tipOf(chain)?.hash) || NO_HASH)
}

function headerView(block: Block, { flow }: Node) {
  const { hash, timestamp, from, to, height } = block
  return { hash, timestamp, chainFrom: from, chainTo: to, height, deps: depsOf(flow.history, block) }
}

const nonceOf = (block: Block): string => block.nonce.toString(16).padStart(48, '0')

function blockView(block: Block, node: Node, show: (transaction: Transaction) => object = transactionView) {
  const transactions = entriesOf(block).map(expand)
  return {
    ...headerView(block, node),
    transactions: transactions.map(show),
    nonce: nonceOf(block),
    version: 0,
    depStateHash: NO_HASH,
    txsHash: toHex(merkleRoot(transactions)),
    target: TARGET,
    ghostUncles: [],
  }
}

function encodeBlock(block: Block, history: History): Uint8Array {
  const transactions = entriesOf(block).map(expand)
  const writer = new ByteWriter().bytes(fromHex(nonceOf(block))).u8(0)
  writeList(writer, depsOf(history, block), (_, dep) => writer.bytes(fromHex(dep)))
  writer.bytes(fromHex(NO_HASH)).bytes(merkleRoot(transactions)).u64(BigInt(block.timestamp)).bytes(fromHex(TARGET))
  writeList(writer, transactions, (_, transaction) => writer.bytes(encodeSigned(transaction)))
  return writer.finish()
}

function eventsView({ entries, timestamp }: Block) {
  return entries.flatMap(({ id, events }) => events.map((event) => ({ txId: id, timestamp, ...eventView(event) })))
}

const withEventsView = (block: Block, node: Node) => ({ block: blockView(block, node), events: eventsView(block) })

const richView = (block: Block, node: Node) => ({
  block: blockView(block, node, (transaction) => richTransactionView(transaction, node.archive)),
  events: eventsView(block),
})

type View = (block: Block, node: Node) => unknown

/** A list for each chain. */
function inInterval(request: ApiRequest, node: Node, view: View): unknown[][] {
  const from = request.query('fromTs', timestamp)
  const given = request.optionalQuery('toTs', timestamp)
  const to = given ?? BigInt(node.flow.now())
  if (from >= to) {
    const end = given === undefined ? 'None' : `Some(TimeStamp(${given}ms))`
    throw invalidRange('`fromTs` must be before `toTs`', `TimeInterval(TimeStamp(${from}ms),${end})`)
  }
  if (to - from > LONGEST_SPAN) throw badRequest(`Time span cannot be greater than Duration(${LONGEST_SPAN}ms)`)
  return allChains().map((chain) => {
    const blocks = node.flow.history.chain(chain)
    const indexOf = (time: bigint) => firstIndex(blocks.length, (index) => (blocks[index]?.timestamp ?? 0) >= time)
    return blocks.slice(indexOf(from), indexOf(to + 1n)).map((block) => view(block, node))
  })
}

function byHash(view: View, parameter = 'block_hash') {
  return (request: ApiRequest, node: Node) => view(requireBlock(node.flow, request.path(parameter, blockHash)), node)
}

export const BLOCK_ROUTES: Routes = {
  'GET /blockflow/blocks': (request, node) => ({ blocks: inInterval(request, node, blockView) }),
  'GET /blockflow/blocks-with-events': (request, node) => ({
    blocksAndEvents: inInterval(request, node, withEventsView),
  }),
  'GET /blockflow/rich-blocks': (request, node) => ({ blocksAndEvents: inInterval(request, node, richView) }),
  'GET /blockflow/blocks/{block_hash}': byHash(blockView),
  'GET /blockflow/blocks-with-events/{block_hash}': byHash(withEventsView),
  'GET /blockflow/rich-blocks/{block_hash}': byHash(richView),
  'GET /blockflow/headers/{block_hash}': byHash(headerView),
  'GET /blockflow/raw-blocks/{block_hash}': byHash((block, { flow }) => ({
    value: toHex(encodeBlock(block, flow.history)),
  })),
  'GET /events/block-hash/{blockHash}': byHash((block) => ({ events: eventsView(block) }), 'blockHash'),

  'GET /blockflow/main-chain-block-by-ghost-uncle/{ghost_uncle_hash}': byHash(({ hash }) => {
    throw failed(
      `The block ${hash} is not a ghost uncle block, you should use a ghost uncle block hash to call this endpoint`,
    )
  }, 'ghost_uncle_hash'),

  'GET /blockflow/is-block-in-main-chain': (request, { flow }) => {
    const hash = request.query('blockHash', asJson(blockHash))
    return flow.isOrphan(hash) ? false : requireBlock(flow, hash).hash === hash
  },

  'GET /blockflow/hashes': (request, { flow }) => {
    const block = flow.history.chain(request.chain())[request.query('height', int)]
    return { headers: block ? [block.hash] : [] }
  },

  'GET /blockflow/chain-info': (request, { flow }) => ({ currentHeight: flow.history.tip(request.chain()).height }),

  'POST /miners/cpu-mining/mine-one-block': (request, { flow }) => {
    flow.mine(request.chain())
    return true
  },
}
