import { equalLockupScripts, groupOf } from '@quoin/serialization/ralph/internal'
import { outputKey } from '../../client/transaction/codec.js'
import type { Owner, UnsignedTransaction } from '../../client/transaction/types.js'
import { ALPH_ID, type Output } from '../../vm/index.js'
import { withMessage } from '../assets.js'
import type { BlockFlow } from '../block-flow.js'
import { MAX_UTXOS_READ } from '../limits.js'
import { assetOf, type Holdings, isSmaller, type Utxo } from '../utxos.js'

/** A transaction that is built but not sent, which later ones may build on. */
export interface Draft {
  readonly transaction: UnsignedTransaction
  readonly spent: readonly Utxo[]
  /** What its script is expected to pay out. */
  readonly generatedOutputs?: readonly Output[]
}

function outputsOf({ transaction, generatedOutputs = [] }: Draft): Utxo[] {
  const outputs = [...transaction.fixedOutputs, ...generatedOutputs.map((output) => withMessage(output))]
  return outputs.map((output, index) => ({ ...output, key: outputKey(transaction.id, index) }))
}

function firstOf(utxos: Iterable<Utxo>, limit: number): Utxo[] {
  const first: Utxo[] = []
  for (const utxo of utxos) if (first.push(utxo) === limit) break
  return first
}

const bySize = (left: Utxo, right: Utxo): number => (isSmaller(left, right) ? -1 : 1)

/** The outputs that an owner can spend now, in the order in which a node picks them. Valid while the state stands. */
export class Coins {
  readonly flow: BlockFlow
  readonly owner: Owner
  readonly group: number
  readonly #drafts: readonly Draft[]
  readonly #allowed: ReadonlySet<string> | undefined
  readonly #holdings: Holdings
  readonly #spent: ReadonlySet<string>
  readonly #drafted: readonly Utxo[]

  /** `allowed` limits the choice among the confirmed outputs, by key. */
  constructor(flow: BlockFlow, owner: Owner, drafts: readonly Draft[] = [], allowed?: ReadonlySet<string>) {
    this.flow = flow
    this.owner = owner
    this.group = groupOf(owner.lockupScript)
    this.#drafts = drafts
    this.#allowed = allowed
    this.#holdings = flow.utxos.of(owner.lockupScript)
    this.#spent = new Set(drafts.flatMap((draft) => draft.spent.map(({ key }) => key)))
    this.#drafted = drafts
      .flatMap(outputsOf)
      .filter(({ key, lockupScript }) => equalLockupScripts(lockupScript, owner.lockupScript) && !this.#spent.has(key))
      .sort(bySize)
  }

  /** What is left once these have been sent too. */
  after(drafts: readonly Draft[]): Coins {
    return new Coins(this.flow, this.owner, [...this.#drafts, ...drafts], this.#allowed)
  }

  /** Whether an output came from another group since this one's newest block. */
  hasJustArrived(utxo: Utxo): boolean {
    return utxo.arrivedAt === this.flow.history.tip({ from: this.group, to: this.group }).height
  }

  /** The most settled first: confirmed in the owner's group, then just arrived from another, then drafted. */
  *of(asset: string, descending: boolean): Generator<Utxo> {
    const now = this.flow.now()
    const drafted = this.#drafted.filter((utxo) => assetOf(utxo) === asset)
    if (descending) yield* drafted.toReversed()
    for (const wantsArrivals of [descending, !descending]) {
      for (const utxo of this.#holdings.of(asset, descending)) {
        if (this.hasJustArrived(utxo) !== wantsArrivals || utxo.lockTime > now) continue
        if (!this.#spent.has(utxo.key) && this.#allowed?.has(utxo.key) !== false) yield utxo
      }
    }
    if (!descending) yield* drafted
  }

  /** Plain ALPH, and only then the dust beside tokens, which is all of one size. */
  *ofAnyAsset(descending: boolean): Generator<Utxo> {
    yield* this.of(ALPH_ID, descending)
    const rankOf = (utxo: Utxo): number => (this.#drafted.includes(utxo) ? 2 : Number(this.hasJustArrived(utxo)))
    const byRank = (left: Utxo, right: Utxo): number => (rankOf(left) - rankOf(right)) * (descending ? -1 : 1)
    yield* firstOf(this.#withTokens(), MAX_UTXOS_READ).sort((a, b) => byRank(a, b) || (a.key < b.key ? -1 : 1))
  }

  *#withTokens(): Generator<Utxo> {
    const assets = new Set([...this.#holdings.tokenIds(), ...this.#drafted.map(assetOf)])
    for (const asset of assets) if (asset !== ALPH_ID) yield* this.of(asset, false)
  }

  /** As many as a node reads for one request. */
  list(limit = MAX_UTXOS_READ): Utxo[] {
    return firstOf(this.ofAnyAsset(false), limit)
  }
}
