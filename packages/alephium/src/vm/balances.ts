import { equalLockupScripts, type LockupScript, U256_MAX } from '@quoin/serialization/ralph/internal'
import { ALPH_ID, type Assets, type Token } from './world.js'

/** The chain orders token ids by their bytes taken as signed. */
function compareTokens(left: Token, right: Token): number {
  const signedByte = (id: string, at: number): number => Number.parseInt(id.slice(at, at + 2), 16) ^ 0x80
  for (let at = 0; at < left.id.length; at += 2) {
    const difference = signedByte(left.id, at) - signedByte(right.id, at)
    if (difference !== 0) return difference
  }
  return 0
}

/** One owner's assets at one place. What can overflow or run short answers whether it went through. */
export class Purse {
  alph = 0n
  /** A token that was used up stays at zero, and still counts towards the dust that its owner is given. */
  readonly tokens = new Map<string, bigint>()
  /** How many calls it has been approved into. What is left of it goes back to a caller only if that is one or more. */
  depth = 0

  static of({ amount, tokens }: Assets): Purse {
    const purse = new Purse()
    purse.alph = amount
    for (const token of tokens) purse.tokens.set(token.id, token.amount)
    return purse
  }

  amountOf(token: string): bigint {
    return token === ALPH_ID ? this.alph : (this.tokens.get(token) ?? 0n)
  }

  #set(token: string, amount: bigint): boolean {
    if (amount < 0n || amount > U256_MAX) return false
    if (token === ALPH_ID) this.alph = amount
    else this.tokens.set(token, amount)
    return true
  }

  put(token: string, amount: bigint): boolean {
    return this.#set(token, this.amountOf(token) + amount)
  }

  take(token: string, amount: bigint): boolean {
    return (token === ALPH_ID || this.tokens.has(token)) && this.#set(token, this.amountOf(token) - amount)
  }

  putAll(other: Purse): boolean {
    if (!this.put(ALPH_ID, other.alph)) return false
    for (const [token, amount] of other.tokens) if (!this.put(token, amount)) return false
    return true
  }

  /** As an output holds them: no empty tokens, and in the chain's order. */
  toAssets(): Assets {
    const tokens: Token[] = []
    for (const [id, amount] of this.tokens) if (amount > 0n) tokens.push({ id, amount })
    return { amount: this.alph, tokens: tokens.sort(compareTokens) }
  }
}

export interface Holding {
  readonly owner: LockupScript
  purse: Purse
}

/** Purses by owner, in the order in which owners first appeared. That order becomes the order of outputs. */
export class Balances {
  holdings: Holding[] = []

  find(owner: LockupScript): Holding | undefined {
    for (const holding of this.holdings) if (equalLockupScripts(holding.owner, owner)) return holding
    return undefined
  }

  amountOf(owner: LockupScript, token: string): bigint {
    return this.find(owner)?.purse.amountOf(token) ?? 0n
  }

  put(owner: LockupScript, token: string, amount: bigint): boolean {
    let holding = this.find(owner)
    if (!holding) {
      holding = { owner, purse: new Purse() }
      this.holdings.push(holding)
    }
    return holding.purse.put(token, amount)
  }

  take(owner: LockupScript, token: string, amount: bigint): boolean {
    return this.find(owner)?.purse.take(token, amount) ?? false
  }

  /** A new owner gets this very purse, not a copy: that is how all of a contract's calls share its assets. */
  absorb(owner: LockupScript, purse: Purse): boolean {
    const holding = this.find(owner)
    if (holding) return holding.purse.putAll(purse)
    this.holdings.push({ owner, purse })
    return true
  }

  remove(owner: LockupScript): Purse | undefined {
    const holding = this.find(owner)
    this.holdings = this.holdings.filter((other) => other !== holding)
    return holding?.purse
  }

  drain(): Holding[] {
    const { holdings } = this
    this.holdings = []
    return holdings
  }
}

/** The assets of one call: what it may still spend, and what it has set aside for the next call that takes assets. */
export class Funds {
  readonly remaining = new Balances()
  readonly approved = new Balances()

  /** The funds of a callee that takes what was approved. */
  handOver(): Funds {
    const funds = new Funds()
    funds.remaining.holdings = this.approved.drain()
    for (const { purse } of funds.remaining.holdings) purse.depth++
    return funds
  }
}
