import type { Journal } from '@quoin/core/engine'
import { toHex } from '@quoin/serialization'
import { encodeLockupScript, type LockupScript } from '@quoin/serialization/ralph/internal'
import type { AssetOutput } from '../client/transaction/types.js'
import { ALPH_ID } from '../vm/index.js'
import { SortedList } from './sorted-list.js'

/** An unspent asset output. */
export interface Utxo extends AssetOutput {
  readonly key: string
  /** For one that came from another group: the height that its own group's chain had then. */
  readonly arrivedAt?: number | undefined
}

/** The asset that an output is there for: its one token, or else ALPH. */
export const assetOf = (utxo: Utxo): string => utxo.tokens[0]?.id ?? ALPH_ID
const quantityOf = (utxo: Utxo): bigint => utxo.tokens[0]?.amount ?? utxo.amount

export function isSmaller(left: Utxo, right: Utxo): boolean {
  const leftQuantity = quantityOf(left)
  const rightQuantity = quantityOf(right)
  return leftQuantity === rightQuantity ? left.key < right.key : leftQuantity < rightQuantity
}

interface Pocket {
  readonly utxos: SortedList<Utxo>
  total: bigint
}

/** One address's outputs, by asset and size, so that neither a balance nor a payment has to read them all. */
export class Holdings {
  count = 0
  #alph = 0n
  readonly #pockets = new Map<string, Pocket>()

  /** Locked outputs count too, and so does the dust beside tokens. */
  balance(asset: string): bigint {
    return asset === ALPH_ID ? this.#alph : (this.#pockets.get(asset)?.total ?? 0n)
  }

  tokenIds(): string[] {
    return [...this.#pockets.keys()].filter((id) => id !== ALPH_ID).sort()
  }

  /** By size. */
  of(asset: string, descending = false): Iterable<Utxo> {
    return this.#pockets.get(asset)?.utxos.values(descending) ?? []
  }

  all(): Utxo[] {
    return [ALPH_ID, ...this.tokenIds()].flatMap((asset) => [...this.of(asset)])
  }

  /** @internal */
  change(utxo: Utxo, sign: 1n | -1n): void {
    const asset = assetOf(utxo)
    const pocket = this.#pockets.get(asset) ?? { utxos: new SortedList(isSmaller), total: 0n }
    if (sign > 0n) pocket.utxos.add(utxo)
    else pocket.utxos.delete(utxo)
    pocket.total += sign * quantityOf(utxo)
    if (pocket.utxos.isEmpty) this.#pockets.delete(asset)
    else this.#pockets.set(asset, pocket)
    this.#alph += sign * utxo.amount
    this.count += Number(sign)
  }
}

const ownerKeys = new WeakMap<LockupScript, string>()

/** An account's outputs mostly share one object for their address, so this is seldom worked out again. */
function ownerKey(owner: LockupScript): string {
  let key = ownerKeys.get(owner)
  if (key === undefined) {
    key = toHex(encodeLockupScript(owner))
    ownerKeys.set(owner, key)
  }
  return key
}

/** The unspent asset outputs of all groups. A contract's one output is part of its state instead. */
export class UtxoSet {
  readonly #journal: Journal
  readonly #byKey = new Map<string, Utxo>()
  readonly #byOwner = new Map<string, Holdings>()

  constructor(journal: Journal) {
    this.#journal = journal
  }

  get(key: string): Utxo | undefined {
    return this.#byKey.get(key)
  }

  /** Valid until the next change. */
  of(owner: LockupScript): Holdings {
    return this.#byOwner.get(ownerKey(owner)) ?? new Holdings()
  }

  add(utxo: Utxo): void {
    this.#record(utxo)
  }

  spend(utxo: Utxo): void {
    this.#record(utxo)
  }

  /** Adding and spending undo each other, so one change serves both. */
  #record(utxo: Utxo): void {
    this.#toggle(utxo)
    this.#journal.record({ swap: () => this.#toggle(utxo) })
  }

  #toggle(utxo: Utxo): void {
    const owner = ownerKey(utxo.lockupScript)
    const holdings = this.#byOwner.get(owner) ?? new Holdings()
    const wasUnspent = this.#byKey.delete(utxo.key)
    if (!wasUnspent) this.#byKey.set(utxo.key, utxo)
    holdings.change(utxo, wasUnspent ? -1n : 1n)
    if (holdings.count === 0) this.#byOwner.delete(owner)
    else this.#byOwner.set(owner, holdings)
  }
}
