import type { ClarityValue } from '@quoin/serialization/clarity/internal'

// Each list is in the order of the codes on the wire.
export const COMPARISONS = ['eq', 'gt', 'gte', 'lt', 'lte'] as const
export const NFT_CONDITIONS = ['sent', 'not-sent', 'maybe-sent'] as const
export const POX_CONDITIONS = ['not-performed', 'maybe-performed', 'performed'] as const
export const POST_CONDITION_KINDS = ['stx', 'ft', 'nft', 'staking', 'pox'] as const
export const POST_CONDITION_MODES = ['allow', 'deny', 'originator'] as const
export const ANCHOR_MODES = ['on-chain', 'off-chain', 'any'] as const
export const CLARITY_VERSIONS: readonly number[] = [1, 2, 3, 4, 5, 6]
export const HASH_MODES = [
  'p2pkh',
  'p2sh',
  'p2wpkh',
  'p2wsh',
  undefined,
  'p2sh-unordered',
  undefined,
  'p2wsh-unordered',
] as const

export const MAX_TRANSACTION_SIZE = 2_097_152
export const MEMO_LENGTH = 34
export const SIGNATURE_LENGTH = 65
export const STANDARD_AUTH = 4
export const SPONSORED_AUTH = 5

export type Comparison = (typeof COMPARISONS)[number]

/** Whose movements need a post-condition: nobody's (`allow`), everybody's (`deny`), or the sender's (epoch 3.4). */
export type PostConditionMode = (typeof POST_CONDITION_MODES)[number]

/**
 * What must hold for a transaction to be kept. `principal` is an address, a contract, or `origin` for the sender;
 * `asset` is `ADDRESS.contract::name`. `maybe-sent` needs epoch 3.4, and `staking` and `pox` epoch 4.0.
 */
export type PostCondition = { readonly principal: string } & (
  | { readonly kind: 'stx' | 'staking'; readonly comparison: Comparison; readonly amount: bigint }
  | { readonly kind: 'ft'; readonly asset: string; readonly comparison: Comparison; readonly amount: bigint }
  | {
      readonly kind: 'nft'
      readonly asset: string
      readonly id: ClarityValue
      readonly condition: (typeof NFT_CONDITIONS)[number]
    }
  | { readonly kind: 'pox'; readonly condition: (typeof POX_CONDITIONS)[number] }
)

export type Payload =
  /** `memo` has up to 34 bytes, and is padded with zeros. */
  | { readonly kind: 'transfer'; readonly recipient: string; readonly amount: bigint; readonly memo: Uint8Array }
  | {
      readonly kind: 'call'
      readonly contract: string
      readonly functionName: string
      readonly args: readonly ClarityValue[]
    }
  /** Without a `clarityVersion`, the chain takes the newest. */
  | {
      readonly kind: 'deploy'
      readonly name: string
      readonly source: string
      readonly clarityVersion?: number | undefined
    }

interface Account {
  /** The 20-byte hash in the account's address. */
  readonly signer: Uint8Array
  readonly nonce: bigint
  /** In micro-STX. */
  readonly fee: bigint
}

/** An account of one key. A signature is the recovery id, r and s; it is all zeros until signed. */
export interface SingleSpender extends Account {
  readonly hashMode: 'p2pkh' | 'p2wpkh'
  readonly compressed: boolean
  readonly signature: Uint8Array
}

/** One member of a multisig account: a signature, or the 33-byte public key of a member who has not signed. */
export interface AuthField {
  readonly kind: 'key' | 'signature'
  /** Which form of the key the address was made from. */
  readonly compressed: boolean
  readonly bytes: Uint8Array
}

/** An account of several keys. With `p2sh` and `p2wsh` members sign in order; the others need epoch 3.0. */
export interface MultiSpender extends Account {
  readonly hashMode: 'p2sh' | 'p2wsh' | 'p2sh-unordered' | 'p2wsh-unordered'
  readonly fields: readonly AuthField[]
  readonly required: number
}

/** Who authorises a transaction: what the chain calls a spending condition. */
export type Spender = SingleSpender | MultiSpender

export interface Network {
  readonly mainnet: boolean
  readonly chainId: number
}

export const MAINNET: Network = { mainnet: true, chainId: 1 }
export const TESTNET: Network = { mainnet: false, chainId: 0x8000_0000 }

/** A transaction as a node takes it. */
export interface Transaction {
  readonly network: Network
  readonly origin: Spender
  /** Pays the fee in the origin's place. */
  readonly sponsor?: Spender | undefined
  readonly anchorMode: (typeof ANCHOR_MODES)[number]
  readonly postConditionMode: PostConditionMode
  readonly postConditions: readonly PostCondition[]
  readonly payload: Payload
}
