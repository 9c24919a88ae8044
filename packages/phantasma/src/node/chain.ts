import { contractAddress } from '@quoin/serialization/phantasma/internal'
import { MAIN_CHAIN } from '../client/transaction.js'
import { PROTOCOL } from '../language/live-chain.js'
import { type Block, NEXUS } from '../ledger/ledger.js'
import { found, type Methods, type Node, onMain, wholeNumber } from './parameters.js'
import { blockReply, contractReply, tokenReply, transactionReply } from './replies.js'

/** A method whose first parameter names the chain. */
function ofChain(method: Methods[string]): Methods[string] {
  return (node, chain = '', ...params) => {
    onMain(chain)
    return method(node, ...params)
  }
}

function blockOf({ ledger }: Node, hash: string): Block {
  const wanted = hash.toUpperCase()
  return found(
    'Block',
    ledger.blocks.items.findLast(({ id }) => id === wanted),
  )
}

const contractsOf = ({ ledger }: Node) =>
  [...ledger.state.contracts.entries()].map(([, contract]) => contract).sort((a, b) => (a.name < b.name ? -1 : 1))

const chainReply = (node: Node): object => ({
  name: MAIN_CHAIN,
  address: contractAddress(MAIN_CHAIN),
  height: node.ledger.head.height,
  contracts: contractsOf(node).map(({ name }) => name),
})

export const CHAIN_METHODS: Methods = {
  getNexus(node) {
    const { state } = node.ledger
    const tokens = state.allTokens().map((token) => tokenReply(state, token))
    return { name: NEXUS, protocol: PROTOCOL, tokens, chains: [chainReply(node)] }
  },
  getChain: ofChain(chainReply),
  getChains: (node) => [chainReply(node)],

  getBlockHeight: ofChain(({ ledger }) => ledger.head.height),
  getLatestBlock: ofChain(({ ledger }) => blockReply(ledger.state, ledger.head)),
  getBlockByHeight: ofChain(({ ledger }, height = '') =>
    blockReply(ledger.state, found('Block', ledger.blocks.items[wholeNumber('height', height, 0) - 1])),
  ),
  getBlockByHash: (node, hash = '') => blockReply(node.ledger.state, blockOf(node, hash)),
  getBlockTransactionCountByHash: ofChain((node, hash = '') => blockOf(node, hash).entries.length),
  getTransactionByBlockHashAndIndex: ofChain((node, hash = '', index = '') =>
    transactionReply(
      node.ledger.state,
      found('Transaction', blockOf(node, hash).entries[wholeNumber('index', index, 0)]),
    ),
  ),

  getContract: ofChain(({ ledger }, name = '') => contractReply(found('Contract', ledger.state.contracts.get(name)))),
  getContractByAddress: ofChain(({ ledger }, address = '') =>
    contractReply(found('Contract', ledger.state.contractAt(address))),
  ),
  getContracts: ofChain((node) => contractsOf(node).map(contractReply)),
}
