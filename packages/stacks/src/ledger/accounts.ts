import { Cell, type Journal, Table } from '@quoin/core/engine'
import type { Epoch } from '@quoin/serialization/clarity/internal'
import type { StxAccount } from '../vm/host.js'

export interface Account extends StxAccount {
  readonly nonce: bigint
  /** The epoch that retires the PoX contract which holds the lock, and so releases it early. */
  readonly lockedUntil: number
}

const EMPTY: Account = { unlocked: 0n, locked: 0n, unlockHeight: 0n, nonce: 0n, lockedUntil: 0 }

/** The moment by which locks expire. */
export interface Clock {
  readonly epoch: Epoch
  readonly burnHeight: number
}

/** STX balances, locks and nonces. Callers check that an account can afford what they take from it. */
export class Accounts {
  readonly #accounts: Table<string, Account>
  readonly #supply: Cell<bigint>
  readonly #clock: Clock

  constructor(journal: Journal, clock: Clock) {
    this.#accounts = new Table(journal)
    this.#supply = new Cell(journal, 0n)
    this.#clock = clock
  }

  get liquidSupply(): bigint {
    return this.#supply.get()
  }

  /** With any lock that has expired already released. */
  get(principal: string): Account {
    const account = this.#accounts.get(principal) ?? EMPTY
    if (account.locked === 0n) return account
    const { epoch, burnHeight } = this.#clock
    if (burnHeight < account.unlockHeight && epoch < account.lockedUntil) return account
    return { ...EMPTY, unlocked: account.unlocked + account.locked, nonce: account.nonce }
  }

  /** Everyone who has ever held STX or sent a transaction, sorted. */
  principals(): string[] {
    return Array.from(this.#accounts.entries(), ([principal]) => principal).sort()
  }

  /** Creates STX, or with a negative amount destroys it. */
  mint(principal: string, amount: bigint): void {
    this.#change(principal, amount, 0n)
    this.#supply.set(this.liquidSupply + amount)
  }

  transfer(from: string, to: string, amount: bigint): void {
    this.#change(from, -amount, 0n)
    this.#change(to, amount, 0n)
  }

  /** Takes a fee, which stays in the supply as the miner's. */
  pay(principal: string, fee: bigint): void {
    this.#change(principal, -fee, 0n)
  }

  /** Takes a fee, and uses up the account's next nonce. */
  charge(principal: string, fee: bigint): void {
    this.#change(principal, -fee, 1n)
  }

  /** Sets the total that is locked, out of all that the account holds. */
  lock(principal: string, locked: bigint, unlockHeight: bigint, lockedUntil: number): void {
    const account = this.get(principal)
    const unlocked = account.unlocked + account.locked - locked
    this.#accounts.set(principal, { unlocked, locked, unlockHeight, nonce: account.nonce, lockedUntil })
  }

  #change(principal: string, amount: bigint, nonces: bigint): void {
    const { unlocked, locked, unlockHeight, nonce, lockedUntil } = this.get(principal)
    this.#accounts.set(principal, {
      unlocked: unlocked + amount,
      locked,
      unlockHeight,
      nonce: nonce + nonces,
      lockedUntil,
    })
  }
}
