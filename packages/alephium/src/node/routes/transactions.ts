import { concatBytes, toHex } from '@quoin/serialization'
import { encodeWith, writeList } from '@quoin/serialization/ralph/internal'
import { decodeTransaction } from '../../client/transaction/codec.js'
import type { UnsignedTransaction } from '../../client/transaction/types.js'
import { checkFee } from '../../ledger/building/pricing.js'
import { allChains } from '../../ledger/history.js'
import { type Block, type BlockFlow, type Entry, LedgerError } from '../../ledger/index.js'
import { encodeSigned, entriesOf, expand, type Transaction } from '../archive.js'
import { badRequest, failed, notFound } from '../errors.js'
import { hash, signature } from '../inputs.js'
import { bytes, int, isHex, list, record, text } from '../readers.js'
import { type ApiRequest, asJson, groupIndex, type Node, type Route, type Routes } from '../request.js'
import { eventView, groupsView, richTransactionView, transactionView, unsignedView } from '../views.js'

function decode(hex: string): UnsignedTransaction {
  if (!isHex(hex)) throw badRequest('Invalid hex')
  const transaction = decodeTransaction(bytes(hex))
  if (transaction.inputs.length === 0) throw badRequest('Invalid transaction: empty inputs')
  checkFee(transaction.gasAmount, transaction.gasPrice)
  return transaction
}

function submit(flow: BlockFlow, hex: string, signatures: readonly Uint8Array[]) {
  const transaction = decode(hex)
  try {
    flow.submit({ transaction, signatures })
  } catch (error) {
    if (!(error instanceof LedgerError)) throw error
    const signed = encodeWith((writer) => writeList(writer, signatures, (_, one) => writer.bytes(one)), undefined)
    throw failed(`${error.message}: ${toHex(concatBytes([transaction.bytes, signed, Uint8Array.of(0)]))}`)
  }
  flow.mine()
  return { txId: toHex(transaction.id), ...groupsView(transaction) }
}

interface Found {
  readonly block: Block
  readonly entry: Entry
  readonly index: number
}

/** A transaction is not found on another chain than the one that the query names. */
function find(request: ApiRequest, { archive }: Node, txId: string): Found | undefined {
  const from = request.optionalQuery('fromGroup', groupIndex)
  const to = request.optionalQuery('toGroup', groupIndex)
  const block = archive.blockOf(txId)
  if (!block || block.from !== (from ?? block.from) || block.to !== (to ?? block.to)) return undefined
  const position = block.entries.findIndex(({ id }) => id === txId)
  const index = position < 0 ? block.entries.length : position
  const entry = block.entries[index] ?? entriesOf(block)[index]
  return entry && { block, entry, index }
}

const status: Route = (request, node) => {
  const { history, pending } = node.flow
  const txId = request.query('txId', asJson(hash))
  if (pending.some(({ entries }) => entries.some(({ id }) => id === txId))) return { type: 'MemPooled' }
  const found = find(request, node, txId)
  if (!found) return { type: 'TxNotFound' }
  const since = (from: number, to: number): number =>
    history.chain({ from, to }).length - history.lengthBefore({ from, to }, found.block)
  const { hash: blockHash, from, to } = found.block
  return {
    type: 'Confirmed',
    blockHash,
    txIndex: found.index,
    chainConfirmations: since(from, to),
    fromGroupConfirmations: since(from, from),
    toGroupConfirmations: since(to, to),
  }
}

function byId(view: (transaction: Transaction, node: Node) => unknown): Route {
  return (request, node) => {
    const txId = request.path('txId', hash)
    const found = find(request, node, txId)
    if (!found) throw notFound(`Transaction ${txId}`)
    return view(expand(found.entry), node)
  }
}

export const TRANSACTION_ROUTES: Routes = {
  'POST /transactions/submit': (request, { flow }) => {
    const signed = request.body(record({ unsignedTx: text, signature }))
    return submit(flow, signed.unsignedTx, [signed.signature])
  },

  'POST /multisig/submit': (request, { flow }) => {
    const { unsignedTx, signatures } = request.body(record({ unsignedTx: text, signatures: list(signature) }))
    return submit(flow, unsignedTx, signatures)
  },

  'POST /transactions/decode-unsigned-tx': (request) => {
    const transaction = decode(request.body(record({ unsignedTx: text })).unsignedTx)
    return { ...groupsView(transaction), unsignedTx: unsignedView(transaction) }
  },

  'GET /transactions/status': status,
  'GET /transactions/local-status': status,
  'GET /transactions/details/{txId}': byId(transactionView),
  'GET /transactions/rich-details/{txId}': byId((transaction, { archive }) =>
    richTransactionView(transaction, archive),
  ),
  'GET /transactions/raw/{txId}': byId((transaction) => ({ value: toHex(encodeSigned(transaction)) })),

  'GET /transactions/tx-id-from-outputref': (request, { archive }) => {
    request.query('hint', int)
    const key = request.query('key', asJson(hash))
    const origin = archive.origin(key)
    if (!origin) throw notFound(`Transaction id for output ref ${key}`)
    return origin.txId
  },

  'GET /events/tx-id/{txId}': (request, { flow }) => {
    const txId = request.path('txId', hash)
    const block = flow.history.blockOf(txId)
    const events = block?.entries.find(({ id }) => id === txId)?.events ?? []
    return {
      events: events.map((event) => ({ blockHash: block?.hash, timestamp: block?.timestamp, ...eventView(event) })),
    }
  },

  'GET /mempool/transactions': (_, { flow }) =>
    allChains().flatMap(({ from, to }) => {
      const transactions = flow.pending
        .filter((block) => block.from === from && block.to === to)
        .flatMap(({ entries, timestamp }) =>
          entries.map((entry) => {
            const { unsigned, inputSignatures, scriptSignatures } = transactionView(expand(entry))
            return { unsigned, inputSignatures, scriptSignatures, seenAt: timestamp }
          }),
        )
      return transactions.length > 0 ? [{ fromGroup: from, toGroup: to, transactions }] : []
    }),
}
