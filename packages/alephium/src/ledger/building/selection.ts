import type { Assets, Token } from '../../vm/index.js'
import { amountOf } from '../assets.js'
import { attempt, cannotBuild, LedgerError } from '../errors.js'
import type { Utxo } from '../utxos.js'
import type { Coins } from './coins.js'
import { type GasOptions, gasEstimator, priceOf } from './pricing.js'

/** What inputs must cover before gas, and how many outputs to pay gas for. */
export interface Need extends Assets {
  readonly outputCount: number
}

export interface Selection {
  readonly utxos: readonly Utxo[]
  readonly gasAmount: number
}

const notEnough = (got: bigint, expected: bigint) => cannotBuild(`Not enough balance: got ${got}, expected ${expected}`)

/** Gathers inputs, taking more ALPH from a supply as it turns out to be needed. */
export class Basket {
  readonly #utxos = new Set<Utxo>()
  readonly #supply: Iterator<Utxo>
  amount = 0n

  constructor(supply: Iterable<Utxo>) {
    this.#supply = supply[Symbol.iterator]()
  }

  get utxos(): Utxo[] {
    return [...this.#utxos]
  }

  put(utxo: Utxo): void {
    if (this.#utxos.has(utxo)) return
    this.#utxos.add(utxo)
    this.amount += utxo.amount
  }

  #takeOne(): boolean {
    const next = this.#supply.next()
    if (!next.done) this.put(next.value)
    return !next.done
  }

  coverToken(token: Token, supply: Iterable<Utxo>): void {
    let got = 0n
    for (const utxo of supply) {
      if (got >= token.amount) return
      this.put(utxo)
      got += amountOf(utxo.tokens, token.id)
    }
    if (got < token.amount) throw notEnough(got, token.amount)
  }

  coverAlph(amount: bigint): void {
    const held = this.amount
    while (this.amount < amount) if (!this.#takeOne()) throw notEnough(this.amount - held, amount - held)
  }

  /** Covers an amount and the fee, which grows with each input. Gives the gas. */
  coverWithFee(amount: bigint, gasPrice: bigint, gasFor: (inputs: number) => number): number {
    while (this.amount < amount + gasPrice * BigInt(gasFor(this.#utxos.size))) {
      if (!this.#takeOne()) throw cannotBuild('Not enough balance for fee, maybe transfer a smaller amount')
    }
    return gasFor(this.#utxos.size)
  }
}

/** The node's second order is the first one reversed, so every output without the token comes before those with it. */
function supplyOf(coins: Coins, tokenId: string, descending: boolean): Iterable<Utxo> {
  if (!descending) return coins.of(tokenId, false)
  const others = coins.list().filter((utxo) => amountOf(utxo.tokens, tokenId) === 0n)
  return [...others.reverse(), ...coins.of(tokenId, true)]
}

/** Tokens first, since the dust beside them counts towards the ALPH. */
export function gather(coins: Coins, assets: Assets, extraAlph: bigint, descending: boolean): Basket {
  const basket = new Basket(coins.ofAnyAsset(descending))
  for (const token of assets.tokens) basket.coverToken(token, supplyOf(coins, token.id, descending))
  basket.coverAlph(assets.amount + extraAlph)
  return basket
}

/** `extraAlph` is for what a script costs: its gas, dust and deposits. */
export function selectInOrder(
  coins: Coins,
  need: Need,
  options: GasOptions,
  descending: boolean,
  extraAlph = 0n,
): Selection {
  const gasPrice = priceOf(options)
  const given = options.gasAmount
  const basket = gather(coins, need, extraAlph + gasPrice * BigInt(given ?? 0), descending)
  if (given !== undefined) return { utxos: basket.utxos, gasAmount: given }
  const estimate = gasEstimator(coins)
  const gasAmount = basket.coverWithFee(need.amount + extraAlph, gasPrice, (count) => estimate(count, need.outputCount))
  return { utxos: basket.utxos, gasAmount }
}

/** A node spends small outputs first, which keeps addresses tidy, and large ones first only if that fails. */
export function inEitherOrder<T>(select: (descending: boolean) => T): T {
  const ascending = attempt(() => select(false))
  return ascending instanceof LedgerError ? select(true) : ascending
}

export function select(coins: Coins, need: Need, options: GasOptions): Selection {
  return inEitherOrder((descending) => selectInOrder(coins, need, options, descending))
}
