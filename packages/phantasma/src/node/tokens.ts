import { asString, vmNumber } from '@quoin/serialization/phantasma/internal'
import { MAIN_CHAIN } from '../client/transaction.js'
import type { Ledger } from '../ledger/ledger.js'
import { has, type Nft, type Token } from '../ledger/state.js'
import { checked, found, type Methods, type Node, onMain, pageOf, refuse, refuseCarbonIds } from './parameters.js'
import { balanceReply, hex, seriesReply, tokenReply } from './replies.js'

/** What each `get…` of its series says of an NFT. */
function propertiesOf(ledger: Ledger, symbol: string, { id, seriesId }: Nft): object[] {
  const series = { ...ledger.state.seriesOf(symbol, seriesId), name: `${symbol}#${seriesId}` }
  const getters = series.abi.methods.filter(
    ({ name, parameters: [first] }) => name.startsWith('get') && (!first || first.name === 'tokenID'),
  )
  return getters.map(({ name }) => {
    let value = ''
    const { halt } = ledger.read((runtime) => {
      const [result] = runtime.call(series, name, [vmNumber(id)]) ?? []
      value = result ? asString(result) : ''
    })
    return halt ? refuse(`${name} failed: ${halt.message}`) : { key: name.slice(3), value }
  })
}

function getNFT({ ledger }: Node, symbol = '', id = '', extended = ''): object {
  const nft = found('NFT', ledger.state.nfts.get(`${symbol} ${id}`))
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
    properties: extended === 'true' ? propertiesOf(ledger, symbol, nft) : [],
  }
}

const tokenOf = ({ ledger }: Node, symbol: string): Token => found('Token', ledger.state.tokens.get(symbol))

/** The token of a symbol, or without one all. */
const tokensOf = (node: Node, symbol: string): Token[] =>
  symbol ? [tokenOf(node, symbol)] : node.ledger.state.allTokens()

function heldBy(node: Node, address: string, symbol = ''): Token[] {
  checked(address)
  return tokensOf(node, symbol).filter((token) => node.ledger.state.balance(address, token.symbol) > 0n)
}

function getAccount(node: Node, address = ''): object {
  const { state } = node.ledger
  return {
    address,
    name: state.contractAt(address)?.name ?? 'anonymous',
    stakes: { amount: '0', time: 0, unclaimed: '0' },
    stake: '0',
    unclaimed: '0',
    validator: 'Invalid',
    storage: { available: 0, used: 0, avatar: '', archives: [] },
    balances: heldBy(node, address).map((token) => balanceReply(state, address, token)),
  }
}

export const TOKEN_METHODS: Methods = {
  getToken(node, symbol = '', _extended = '', carbonId = '') {
    refuseCarbonIds(carbonId)
    return tokenReply(node.ledger.state, tokenOf(node, symbol))
  },
  getTokens: ({ ledger: { state } }, _extended = '', owner = '') =>
    state.allTokens().flatMap((token) => (!owner || token.owner === checked(owner) ? [tokenReply(state, token)] : [])),
  getTokenSeries(node, symbol = '', carbonId = '', size = '', cursor = '') {
    refuseCarbonIds(carbonId)
    const all = tokensOf(node, symbol).flatMap((token) => node.ledger.state.allSeries(token.symbol))
    return pageOf(all, size, cursor, seriesReply)
  },
  getTokenSeriesById({ ledger }, symbol = '', carbonId = '', id = '', carbonSeriesId = '') {
    refuseCarbonIds(carbonId, carbonSeriesId)
    return seriesReply(found('Series', ledger.state.series.get(`${symbol} ${id}`)))
  },

  getNFT,
  getNFTs: (node, symbol = '', ids = '', extended = '') =>
    ids.split(',').map((id) => getNFT(node, symbol, id, extended)),
  getTokenData: (node, symbol = '', id = '') => getNFT(node, symbol, id),

  getAccount,
  getAccounts: (node, addresses = '') => addresses.split(',').map((address) => getAccount(node, address)),
  getTokenBalance(node, address = '', symbol = '', chain = '') {
    onMain(chain)
    return balanceReply(node.ledger.state, checked(address), tokenOf(node, symbol))
  },
  getAccountFungibleTokens(node, address = '', symbol = '', carbonId = '', size = '', cursor = '') {
    refuseCarbonIds(carbonId)
    const tokens = heldBy(node, address, symbol).filter((token) => has(token, 'Fungible'))
    return pageOf(tokens, size, cursor, (token) => balanceReply(node.ledger.state, address, token))
  },
  getAccountNFTs(
    node,
    address = '',
    symbol = '',
    carbonId = '',
    carbonSeriesId = '',
    size = '',
    cursor = '',
    extended = '',
  ) {
    refuseCarbonIds(carbonId, carbonSeriesId)
    const owned = heldBy(node, address, symbol).flatMap((token) =>
      node.ledger.state.idsOf(address, token.symbol).map((id) => ({ ...token, id })),
    )
    return pageOf(owned, size, cursor, (nft) => getNFT(node, nft.symbol, String(nft.id), extended))
  },

  quoinFund(node, address = '') {
    node.fund(checked(address))
    return true
  },
}
