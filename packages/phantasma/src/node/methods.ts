import { ed25519 } from '@noble/curves/ed25519.js'
import { fromHex, QuoinError } from '@quoin/serialization'
import { asString, contractAddress, parseAddress, vmNumber } from '@quoin/serialization/phantasma'
import { decodeTransaction, hasMinimalWork, MAIN_CHAIN, transactionId, unsignedBytes } from '../client/transaction.js'
import { PROTOCOL } from '../language/live-chain.js'
import { type Ledger, NEXUS, runScript } from '../ledger/ledger.js'
import { Code } from '../vm/instructions.js'
import {
  balanceReply,
  blockReply,
  contractReply,
  eventReply,
  hex,
  objectHex,
  tokenReply,
  transactionReply,
} from './replies.js'

export interface Node {
  readonly ledger: Ledger
  /** Gives an address what a named account has, once. */
  fund(address: string): void
}

const MAX_SIGNATURES = 32

function refuse(message: string): never {
  throw new QuoinError('RPC_ERROR', message, {})
}

const found = <T>(what: string, value: T | undefined): T => value ?? refuse(`${what} not found`)
const onMain = (chain: string): unknown =>
  ['', MAIN_CHAIN, contractAddress(MAIN_CHAIN)].includes(chain) || refuse('Chain not found')
const checked = (address: string): string => parseAddress(address) && address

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

function getNFT({ ledger }: Node, symbol = '', id = '', extended = ''): object {
  const { state } = ledger
  const nft = found('NFT', state.nfts.get(`${symbol} ${id}`))
  const series = found('Series', state.series.get(`${symbol} ${nft.seriesId}`))
  const getters =
    extended === 'true'
      ? series.abi.methods.filter(({ name, parameters }) => name.startsWith('get') && parameters.length === 1)
      : []
  const properties = getters.map(({ name }) => {
    let value = ''
    const { halt } = ledger.read((runtime) => {
      const [result] = runtime.call({ ...series, name: symbol }, name, [vmNumber(nft.id)]) ?? []
      value = result ? asString(result) : ''
    })
    return halt ? refuse(`${name} failed: ${halt.message}`) : { key: name.slice(3), value }
  })
  return {
    id,
    series: String(nft.seriesId),
    mint: String(nft.mintId),
    chainName: MAIN_CHAIN,
    ownerAddress: nft.owner,
    creatorAddress: nft.creator,
    rom: hex(nft.rom),
    ram: hex(nft.ram),
    status: 'Active',
    infusion: nft.infusion.map(({ symbol: key, value }) => ({ key, value: String(value) })),
    properties,
  }
}

const tokensOf = ({ ledger }: Node) =>
  [...ledger.state.tokens.entries()].sort(([a], [b]) => (a < b ? -1 : 1)).map(([, token]) => token)

/** Each takes its parameters as text. */
export const METHODS = new Map<string, (node: Node, ...params: string[]) => unknown>(
  Object.entries({
    sendRawTransaction,
    getNFT,
    invokeRawScript({ ledger }: Node, chain = '', script = '') {
      onMain(chain)
      const { halt, stack, events } = ledger.read(runScript(fromHex(script)))
      const results = halt ? refuse(halt.message) : stack.map(objectHex).reverse()
      return {
        events: events.map((event) => eventReply(ledger.state, event)),
        result: results[0] ?? '',
        results,
        oracles: [],
      }
    },
    getTransaction: ({ ledger }: Node, id = '') =>
      transactionReply(ledger.state, found('Transaction', ledger.find(id))),
    getBlockHeight: ({ ledger }: Node, chain = '') => onMain(chain) && ledger.head.height,
    getLatestBlock: ({ ledger }: Node, chain = '') => onMain(chain) && blockReply(ledger.state, ledger.head),
    getBlockByHeight: ({ ledger }: Node, chain = '', height = '') =>
      onMain(chain) && blockReply(ledger.state, found('Block', ledger.blocks.items[Number(height) - 1])),
    getBlockByHash: ({ ledger }: Node, hash = '') =>
      blockReply(
        ledger.state,
        found(
          'Block',
          ledger.blocks.items.findLast(({ id }) => id === hash.toUpperCase()),
        ),
      ),
    getContract: ({ ledger }: Node, chain = '', name = '') =>
      onMain(chain) && contractReply(found('Contract', ledger.state.contracts.get(name))),
    getContractByAddress: ({ ledger }: Node, chain = '', address = '') =>
      onMain(chain) && contractReply(found('Contract', ledger.state.contractAt(address))),
    getContracts: ({ ledger }: Node) =>
      [...ledger.state.contracts.entries()]
        .sort(([a], [b]) => (a < b ? -1 : 1))
        .map(([, contract]) => contractReply(contract)),
    getToken: ({ ledger }: Node, symbol = '') => tokenReply(found('Token', ledger.state.tokens.get(symbol))),
    getTokens: (node: Node) => tokensOf(node).map(tokenReply),
    getTokenBalance: ({ ledger: { state } }: Node, address = '', symbol = '') =>
      balanceReply(state, checked(address), found('Token', state.tokens.get(symbol))),
    getAccount(node: Node, address = '') {
      const balances = tokensOf(node).map((token) => balanceReply(node.ledger.state, checked(address), token))
      const stakes = { amount: '0', time: 0, unclaimed: '0' }
      return {
        address,
        name: 'anonymous',
        stakes,
        stake: '0',
        unclaimed: '0',
        validator: 'Invalid',
        balances: balances.filter(({ amount }) => amount !== '0'),
      }
    },
    getNexus: (node: Node) => ({ name: NEXUS, protocol: PROTOCOL, tokens: tokensOf(node).map(tokenReply) }),
    quoinFund(node: Node, address = '') {
      node.fund(checked(address))
      return true
    },
  }),
)
