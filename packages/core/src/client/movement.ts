/** One movement of one asset. */
export interface Movement {
  /** The chain's name for it: `STX`, `SP….token::tok`, `ALPH`, a token id. */
  readonly asset: string
  /** `null` for a mint. */
  readonly from: string | null
  /** `null` for a burn. */
  readonly to: string | null
  /** 1 for a non-fungible asset. */
  readonly amount: bigint
  /** The id of a non-fungible asset. */
  readonly id?: unknown
}
