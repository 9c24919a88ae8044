import { Cell, Journal, Table } from '@quoin/core/engine'
import { type ContractInterface, contractAddress } from '@quoin/serialization/phantasma/internal'
import { TOKEN_FLAGS } from '../language/live-chain.js'
import type { Code } from '../vm/instructions.js'
import { halt } from '../vm/limits.js'

export interface Contract {
  readonly name: string
  readonly address: string
  readonly owner: string
  readonly code: Code
  readonly abi: ContractInterface
}

export interface Token {
  readonly symbol: string
  readonly name: string
  readonly owner: string
  readonly flags: number
  readonly decimals: number
  /** 0 for no limit. */
  readonly maxSupply: bigint
  readonly supply: bigint
  readonly burned: bigint
}

export interface Series {
  readonly symbol: string
  readonly id: bigint
  readonly creator: string
  readonly maxSupply: bigint
  readonly minted: bigint
  readonly burned: bigint
  /** Whether all of its NFTs have one ROM, which the first sets. */
  readonly duplicated: boolean
  readonly rom: Uint8Array | undefined
  readonly code: Code
  readonly abi: ContractInterface
}

export interface Nft {
  readonly id: bigint
  readonly owner: string
  readonly creator: string
  readonly seriesId: bigint
  readonly mintId: bigint
  readonly rom: Uint8Array
  readonly ram: Uint8Array
  /** Amounts of fungible tokens and ids of NFTs, which its burner gets. */
  readonly infusion: readonly { readonly symbol: string; readonly value: bigint }[]
}

/** The context of a transaction's own script. */
export const ENTRY = 'entry'

export const isUser = (address: string): boolean => address.startsWith('P')
/** A contract's address, whether or not one is there. */
export const isSystem = (address: string): boolean => address.startsWith('S')

export const FUEL = 'KCAL'
const STAKING = 'SOUL'

export const has = ({ flags }: Token, flag: keyof typeof TOKEN_FLAGS): boolean => (flags & TOKEN_FLAGS[flag]) !== 0

/** All that transactions change. Keys of several parts join them with a space, which no name or symbol holds. */
export class State {
  readonly journal = new Journal()
  readonly contracts = new Table<string, Contract>(this.journal)
  readonly contractNames = new Table<string, string>(this.journal)
  readonly fields = new Table<string, Uint8Array>(this.journal)
  readonly tokens = new Table<string, Token>(this.journal)
  readonly series = new Table<string, Series>(this.journal)
  readonly nfts = new Table<string, Nft>(this.journal)
  readonly lastUid = new Cell(this.journal, 0n)
  readonly #balances = new Table<string, bigint>(this.journal)
  readonly #collections = new Table<string, Table<string, Uint8Array>>(this.journal)
  readonly #owned = new Table<string, Table<bigint, true>>(this.journal)

  constructor() {
    const { Transferable, Fungible, Divisible, Stakable, Fuel, Burnable } = TOKEN_FLAGS
    const native = { owner: contractAddress('stake'), maxSupply: 0n, supply: 0n, burned: 0n }
    const flags = Transferable | Fungible | Divisible
    this.tokens.set(STAKING, {
      ...native,
      symbol: STAKING,
      name: 'Phantasma Stake',
      decimals: 8,
      flags: flags | Stakable,
    })
    this.tokens.set(FUEL, {
      ...native,
      symbol: FUEL,
      name: 'Phantasma Energy',
      decimals: 10,
      flags: flags | Fuel | Burnable,
    })
  }

  token(symbol: string): Token {
    return this.tokens.get(symbol) ?? halt('NoSuchToken', `there is no token ${symbol}`)
  }

  /** In the order of their symbols. */
  allTokens(): Token[] {
    return [...this.tokens.entries()].map(([, token]) => token).sort((a, b) => (a.symbol < b.symbol ? -1 : 1))
  }

  nft(symbol: string, id: bigint): Nft {
    return this.nfts.get(`${symbol} ${id}`) ?? halt('NoSuchNft', `${symbol} has no NFT ${id}`)
  }

  seriesOf(symbol: string, id: bigint): Series {
    return this.series.get(`${symbol} ${id}`) ?? halt('NoSuchSeries', `${symbol} has no series ${id}`)
  }

  /** In the order of their ids. */
  allSeries(symbol: string): Series[] {
    const all = [...this.series.entries()].flatMap(([, series]) => (series.symbol === symbol ? [series] : []))
    return all.sort((a, b) => (a.id < b.id ? -1 : 1))
  }

  setSeries(series: Series): void {
    this.series.set(`${series.symbol} ${series.id}`, series)
  }

  contractAt(address: string): Contract | undefined {
    return this.contracts.get(this.contractNames.get(address) ?? '')
  }

  /** Of an NFT, how many. */
  balance(address: string, symbol: string): bigint {
    return this.#balances.get(`${symbol} ${address}`) ?? 0n
  }

  credit(address: string, symbol: string, amount: bigint): void {
    const balance = this.balance(address, symbol) + amount
    if (balance < 0n) halt('InsufficientBalance', `${address} has ${balance - amount} ${symbol}, and needs ${-amount}`)
    this.#balances.set(`${symbol} ${address}`, balance)
  }

  addSupply(symbol: string, amount: bigint): void {
    const token = this.token(symbol)
    const supply = token.supply + amount
    if (token.maxSupply > 0n && supply > token.maxSupply)
      halt('MaxSupply', `${symbol} has a supply of at most ${token.maxSupply}`)
    this.tokens.set(symbol, { ...token, supply, burned: amount < 0n ? token.burned - amount : token.burned })
  }

  /** A map by the hex of its keys, or a list by its indexes. */
  collection(contract: string, field: string): Table<string, Uint8Array> {
    return this.#collections.get(`${contract} ${field}`) ?? this.clearCollection(contract, field)
  }

  clearCollection(contract: string, field: string): Table<string, Uint8Array> {
    const empty = new Table<string, Uint8Array>(this.journal)
    this.#collections.set(`${contract} ${field}`, empty)
    return empty
  }

  /** In order. */
  idsOf(address: string, symbol: string): bigint[] {
    const ids = [...(this.#owned.get(`${symbol} ${address}`)?.entries() ?? [])].map(([id]) => id)
    return ids.sort((a, b) => (a < b ? -1 : 1))
  }

  /** Stores an NFT, or with `undefined` removes it, and keeps its owners' lists. */
  setNft(symbol: string, id: bigint, nft: Nft | undefined): void {
    const before = this.nfts.get(`${symbol} ${id}`)
    if (before) {
      this.#owned.get(`${symbol} ${before.owner}`)?.delete(id)
      this.credit(before.owner, symbol, -1n)
      this.nfts.delete(`${symbol} ${id}`)
    }
    if (!nft) return
    const owned = this.#owned.get(`${symbol} ${nft.owner}`) ?? new Table<bigint, true>(this.journal)
    owned.set(id, true)
    this.#owned.set(`${symbol} ${nft.owner}`, owned)
    this.credit(nft.owner, symbol, 1n)
    this.nfts.set(`${symbol} ${id}`, nft)
  }
}
