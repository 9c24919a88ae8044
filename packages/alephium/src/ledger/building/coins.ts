import { equalLockupScripts, groupOf } from '@quoin/serialization/ralph'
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

  /** Plain ALPH, and only then the dust beside tokens. */
  *ofAnyAsset(descending: boolean): Generator<Utxo> {
    yield* this.of(ALPH_ID, descending)
    const tokenIds = new Set([...this.#holdings.tokenIds(), ...this.#drafted.map(assetOf)])
    for (const id of tokenIds) if (id !== ALPH_ID) yield* this.of(id, descending)
  }

  /** As many as a node reads for one request. */
  list(limit = MAX_UTXOS_READ): Utxo[] {
    const utxos: Utxo[] = []
    for (const utxo of this.ofAnyAsset(false)) {
      if (utxos.length >= limit) break
      utxos.push(utxo)
    }
    return utxos
  }
}
