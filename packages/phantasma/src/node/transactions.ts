import { ed25519 } from '@noble/curves/ed25519.js'
import { fromHex } from '@quoin/serialization'
import { parseAddress } from '@quoin/serialization/phantasma/internal'
import { decodeTransaction, hasMinimalWork, MAIN_CHAIN, transactionId, unsignedBytes } from '../client/transaction.js'
import { type Entry, NEXUS, runScript } from '../ledger/ledger.js'
import { Code } from '../vm/instructions.js'
import { checked, found, type Methods, type Node, onMain, pageSizeOf, refuse, wholeNumber } from './parameters.js'
import { eventReply, objectHex, transactionReply } from './replies.js'

const MAX_SIGNATURES = 32

function sendRawTransaction({ ledger }: Node, text = ''): string {
  const transaction = decodeTransaction(fromHex(text))
  const { nexus, chain, script, expiration, signatures } = transaction
  const id = transactionId(transaction)
  if (nexus !== NEXUS || chain !== MAIN_CHAIN) refuse(`The transaction is not for the chain ${MAIN_CHAIN} of ${NEXUS}`)
  if (ledger.find(id)) refuse('The transaction is already in a block')
  // By the clock, since the devnet's own time is made up.
  if (expiration < Date.now() / 1000) refuse('The transaction has expired')
  if (signatures.length === 0 || signatures.length > MAX_SIGNATURES)
    refuse(`A transaction has 1 to ${MAX_SIGNATURES} signatures`)
  const message = unsignedBytes(transaction)
  const witnesses = new Map<string, boolean>()
  const isSignedBy = (address: string): boolean => {
    const signs = (signature: Uint8Array): boolean =>
      signature.length === 64 && ed25519.verify(signature, message, parseAddress(address).subarray(2))
    // Checking a signature takes far longer than its gas pays for.
    if (!witnesses.has(address) && witnesses.size >= 8 * MAX_SIGNATURES)
      refuse('The transaction asks for too many witnesses')
    if (!witnesses.has(address)) witnesses.set(address, signatures.some(signs))
    return witnesses.get(address) === true
  }
  ledger.transact(
    new Code(script),
    { isSignedBy, hasMinimalWork: () => hasMinimalWork(transaction) },
    () => transaction,
  )
  ledger.mine()
  return id
}

/** Those that an address paid for or is named by an event of, the newest first. */
function entriesOf({ ledger }: Node, address: string): Entry[] {
  const names = ({ execution: { escrow, events } }: Entry): boolean =>
    escrow?.payer === address || events.some((event) => event.address === address)
  return ledger.blocks.items.flatMap(({ entries }) => entries.filter(names)).reverse()
}

export const TRANSACTION_METHODS: Methods = {
  sendRawTransaction,
  invokeRawScript({ ledger }, chain = '', script = '') {
    onMain(chain)
    const { halt, stack, events, gas } = ledger.read(runScript(fromHex(script)))
    const results = halt ? refuse(halt.message) : stack.map(objectHex).reverse()
    return {
      events: events.map((event) => eventReply(ledger.state, event)),
      result: results[0] ?? '',
      results,
      oracles: [],
      state: 'Halt',
      gas: String(gas),
    }
  },
  getTransaction: ({ ledger }, id = '') => transactionReply(ledger.state, found('Transaction', ledger.find(id))),
  getAddressTransactionCount(node, address = '', chain = '') {
    onMain(chain)
    return entriesOf(node, checked(address)).length
  },
  getAddressTransactions(node, address = '', given = '1', size = '') {
    const [page, pageSize, all] = [wholeNumber('page', given, 1), pageSizeOf(size), entriesOf(node, checked(address))]
    const txs = all
      .slice((page - 1) * pageSize, page * pageSize)
      .map((entry) => transactionReply(node.ledger.state, entry))
    return { page, pageSize, total: all.length, totalPages: Math.ceil(all.length / pageSize), result: { address, txs } }
  },
}
