import type { Signer } from '@quoin/core'
import type { Movement } from '@quoin/core/adapter'
import type { ClarityValue } from '@quoin/serialization/clarity/internal'

/** An address, or a signer or contract that has one. */
type Holder = string | { readonly address: string }

type Amount = bigint | number

type Comparison = 'atMost' | 'exactly' | 'atLeast' | 'lessThan' | 'moreThan'

/** At least one bound on the total. With two, both must hold. */
type Bound = { readonly [Key in Comparison]?: Amount } & {
  [Key in Comparison]: Readonly<Record<Key, Amount>>
}[Comparison]

/** Something that a write may move. Each becomes a post-condition, which the chain enforces. */
export type Allowance =
  /** `asset` is `STX`, a fungible token, or `staking` for the STX that `from` locks in PoX. */
  | ({ readonly from: Holder; readonly asset: string } & Bound)
  /**
   * One non-fungible token. `id` is a client value where the contract being called defines the asset; elsewhere it is
   * a `uint`, bytes, or a value from `Cl`. With `sent`, the token must be sent, or must not be.
   */
  | { readonly from: Holder; readonly asset: string; readonly id: unknown; readonly sent?: boolean }
  /** A change to the PoX position of `from`. With `performed`, it must happen, or must not. */
  | { readonly from: Holder; readonly asset: 'pox'; readonly performed?: boolean }

interface ReadOptions {
  /** The `tx-sender` of the call. */
  readonly sender?: Holder
}

interface WriteOptions {
  /** What the transaction may move: nothing, unless listed. `any` lifts the guard. */
  readonly allow?: readonly Allowance[] | 'any'
  /** What happens to movements that `allow` does not list: `deny` them (the default), `allow` them, or deny only the `originator`'s. */
  readonly postConditionMode?: 'deny' | 'allow' | 'originator'
  /** In micro-STX. Estimated unless given. */
  readonly fee?: Amount
  /** The next free one unless given. Reusing a pending one, with a higher fee, replaces that transaction. */
  readonly nonce?: Amount
  /** Pays the fee. */
  readonly sponsor?: Signer<'stacks'>
  /** For a transfer of STX: up to 34 bytes, or text that takes as many. */
  readonly memo?: string | Uint8Array
}

interface DeployOptions {
  /** The contract's name, if not the project's for it. */
  readonly name?: string
  readonly clarityVersion?: 1 | 2 | 3 | 4 | 5 | 6
}

/** A movement that keeps the id of a non-fungible token as the chain has it. */
export interface StacksMovement extends Movement {
  readonly token?: ClarityValue | undefined
}

export interface ReceiptFields {
  /** The STX that the transaction locked in PoX. */
  readonly locks: readonly { readonly address: string; readonly amount: bigint }[]
  /** Whose PoX position it tried to change. Only a devnet can tell. */
  readonly poxActions: readonly string[] | undefined
}

/** The types that generated clients take from Stacks. */
export interface ChainTypes {
  readonly name: 'stacks'
  readonly cost: {
    readonly runtime: number
    readonly readCount: number
    readonly readLength: number
    readonly writeCount: number
    readonly writeLength: number
  }
  readonly readOptions: ReadOptions
  readonly writeOptions: WriteOptions
  readonly deployOptions: DeployOptions
  readonly receipt: ReceiptFields
  readonly returnsValues: true
}
