import type { LockupScript, PublicKey, Script, Value } from '@quoin/serialization/ralph/internal'
import type { Output } from '../../vm/world.js'

/** An output that a key or an asset script can spend. It holds ALPH alone, or one token and the dust amount. */
export interface AssetOutput extends Output {
  readonly message: Uint8Array
}

/** Names an output. The hint tells its group, and is odd for an asset output. */
export interface OutputRef {
  readonly hint: number
  /** In hex. */
  readonly key: string
}

/** What an input shows to be allowed to spend its output. */
export type UnlockScript =
  | { readonly kind: 'p2pkh' | 'polw'; readonly publicKey: Uint8Array }
  | { readonly kind: 'p2mpkh'; readonly keys: readonly { readonly publicKey: Uint8Array; readonly index: number }[] }
  | { readonly kind: 'p2sh'; readonly script: Script; readonly args: readonly Value[] }
  | { readonly kind: 'same-as-previous' | 'p2pk' }
  | { readonly kind: 'p2hmpk'; readonly publicKeys: readonly PublicKey[]; readonly indexes: readonly number[] }

export interface Input {
  readonly ref: OutputRef
  readonly unlockScript: UnlockScript
}

/** A TxScript with its bytes, which gas is charged for. */
export interface TxScript extends Script {
  readonly bytecode: Uint8Array
}

export interface TransactionFields {
  readonly version: number
  readonly networkId: number
  readonly script: TxScript | undefined
  readonly gasAmount: number
  readonly gasPrice: bigint
  readonly inputs: readonly Input[]
  readonly fixedOutputs: readonly AssetOutput[]
}

/** A transaction as it is signed. Get one from `createTransaction` or `decodeTransaction`. */
export interface UnsignedTransaction extends TransactionFields {
  readonly bytes: Uint8Array
  /** The hash of `bytes`, and what each signature signs. */
  readonly id: Uint8Array
}

/** One of the sixteen chains. A transaction's is from its inputs' group to the other group that it pays, if any. */
export interface ChainIndex {
  readonly from: number
  readonly to: number
}

/** An address together with the way its inputs unlock it. */
export interface Owner {
  readonly lockupScript: LockupScript
  readonly unlockScript: UnlockScript
}
