import type { checkMapOrUnion } from '../abi/input.js'
import type { Abi, AbiEvent, AbiFunction, AbiState, Artifact, EventSource, Json } from '../abi/model.js'
import type { EventRequest, EventStream } from '../events/types.js'
import type { Movement } from './movement.js'
import type { nameRevert } from './sources.js'
import type { Explanation, Trace } from './trace.js'
import type { writer } from './writer.js'

/** In the chain's own units. The first is its main one: `runtime`, `gas`. */
export type Cost = Readonly<Record<string, number>>

/** The types that differ between chains. Each chain package exports its own as `ChainTypes`. */
export interface ChainShape {
  readonly name: string
  readonly cost: object
  /** Beyond the options that every chain takes. */
  readonly readOptions: object
  readonly writeOptions: object
  readonly deployOptions: object
  /** Beyond the fields that every receipt has. */
  readonly receipt: object
  /** Whether a receipt from a real network has the returned value. If not, `value` may be `undefined` there. */
  readonly returnsValues: boolean
}

export interface Capabilities {
  readonly state: boolean
  readonly events: boolean
  /** Whether events can be read after their block: in receipts, by `query`, and from a stored cursor. */
  readonly history: boolean
  readonly simulate: boolean
  readonly traces: boolean
  /** Whether several calls can be one atomic transaction. */
  readonly batch: boolean
}

/** What is particular to a chain and the same on its devnet and its network. */
export interface Dialect {
  readonly chain: string
  readonly nativeAsset: string
  /** What people call it, where that is not its name on the chain. */
  readonly nativeSymbol?: string
  /** The canonical spelling of an address, or an exception. `contract` is left out where any holder of assets will do. */
  parseAddress(text: string, contract?: boolean): string
  /** The name of an asset that the contract at `address` defines. */
  assetOf(address: string, name: string): string
  /** The names in `ChainShape`'s options. Any other is refused. */
  readonly options: { readonly read: readonly string[] }
  /** Core's function of this name, on the chains whose ABIs have maps or unions. The others leave its code out. */
  readonly checkMapOrUnion?: typeof checkMapOrUnion
  /** Likewise, on the chains where a read can revert. */
  readonly nameRevert?: typeof nameRevert
}

/** With what writes, receipts and events take, which a page that only reads does not load. */
export interface FullDialect extends Dialect {
  /** A deploy takes those of `write` too. */
  readonly options: Readonly<Record<'read' | 'write' | 'deploy', readonly string[]>>
  readonly nameRevert: typeof nameRevert
  /** Which of the source's events a payload is, with its client value. `undefined` if none; may throw on bad data. */
  decodeEvent(
    source: EventSource,
    event: Pick<RawEvent, 'payload' | 'origin'>,
  ): { readonly event: AbiEvent; readonly data: unknown } | undefined
  /** The best client value of a payload whose type is not known. */
  describeEvent(payload: unknown): unknown
  /** An asset as movements name it, on the chains where some text is no asset. Throws if it is not valid. */
  parseAsset?(text: string): string
  /** Whether what moves to or from `holder` counts for `owner`, on the chains where they need not be the same text. */
  isHeldBy?(holder: string, owner: string): boolean
  /** The names in `ChainShape['receipt']`, which are read from a `RawReceipt` on demand. */
  readonly receiptFields: readonly string[]
}

export interface BlockRef {
  readonly id: string
  readonly height: number
}

/** A transaction that is ready to broadcast, as JSON. It holds no secret. */
export interface SignedTransaction {
  readonly txId: string
  /** What `Signer.submit` needs, in the chain's own form. */
  readonly payload: Json
  /** The address of the contract that it deploys. */
  readonly address?: string
}

export interface CommonReadOptions {
  readonly signal?: AbortSignal
  /** The id of the block to read at. */
  readonly at?: string
}

export interface CommonWriteOptions {
  readonly signal?: AbortSignal
  /** Milliseconds to wait for confirmation. */
  readonly timeout?: number
  /** Called once the network has taken the transaction. */
  readonly onSubmit?: (txId: string) => void
  /** Awaited between signing and broadcasting, so that a caller can store the transaction and resume after a crash. */
  readonly onSigned?: (transaction: SignedTransaction) => void | Promise<void>
}

/** Options as an adapter gets them: the names are checked; the values of the chain's own are the adapter's to check. */
export type Options = CommonReadOptions & CommonWriteOptions & Readonly<Record<string, unknown>>

/** A call whose arguments are checked client values, in the order of `fn.inputs`. */
export interface Invocation {
  readonly address: string
  readonly abi: Abi
  readonly fn: AbiFunction
  readonly args: readonly unknown[]
}

export interface StateQuery {
  readonly address: string
  readonly abi: Abi
  readonly state: AbiState
  /** Present for a map. */
  readonly key?: unknown
}

/** `fields` are checked client values in the order of `abi.fields`. */
export type TransactionRequest =
  | { readonly kind: 'call'; readonly call: Invocation }
  | { readonly kind: 'batch'; readonly calls: readonly Invocation[]; readonly cosigners: readonly Signer[] }
  | { readonly kind: 'deploy'; readonly artifact: Artifact; readonly fields: readonly unknown[] }
  | { readonly kind: 'script'; readonly artifact: Artifact; readonly fields: readonly unknown[] }
  | { readonly kind: 'transfer'; readonly to: string; readonly asset: string; readonly amount: bigint }

export type Failure =
  /**
   * The contract refused. `error` is its value (`u1` of `(err u1)`); `address` is the contract that raised it. `name` is
   * the constant or built-in that the value came from, where a trace has followed it.
   */
  | {
      readonly kind: 'revert'
      readonly error: unknown
      readonly address?: string
      readonly codeId?: string
      readonly name?: string
    }
  /** The chain stopped it. `reason` is the chain's own name for why. */
  | { readonly kind: 'halt'; readonly reason: string; readonly message: string }
  /** It moved what it was not allowed to. Where known, `allow` would have passed, and `allowSource` writes it as code. */
  | {
      readonly kind: 'guard'
      readonly message: string
      readonly allow?: readonly unknown[]
      readonly allowSource?: string
    }

/** A read that returns an error value has not failed: that is its `value`. */
export interface ReadResult {
  /** In `readMany`, the `CONTRACT_NOT_FOUND` that one read would throw, beside its `failure`. See `orMissing`. */
  readonly missing?: Error
  readonly value?: unknown
  readonly failure?: Failure
  readonly cost?: Cost
  /** Debug output, which a devnet shows. */
  readonly debug?: readonly string[]
  readonly explain?: () => Explanation
}

/** Any field may be a getter: nothing is read until a user asks for it. */
export interface RawEvent {
  readonly address: string
  /** The chain's own form, for `FullDialect.decodeEvent`. */
  readonly payload: unknown
  readonly txId: string
  readonly block: BlockRef
  /** Its place among the events of its transaction. */
  readonly index: number
  /** See `EventSource.codeId`. Needed in receipts only. */
  readonly codeId?: string | undefined
  /** The function that emitted it, where known. */
  readonly origin?: string | undefined
}

/** Any field may be a getter. It also has the dialect's `receiptFields`. */
export interface RawReceipt extends ReadResult {
  readonly txId: string
  /** Absent where the transaction failed before it could enter a block. */
  readonly block: BlockRef | undefined
  readonly cost: Cost
  readonly fee: bigint
  readonly events: readonly RawEvent[]
  /** Without the fee. */
  readonly movements: readonly Movement[]
  /** The contract that a deploy made. */
  readonly address?: string | undefined
}

/** A receipt with what a devnet adds to it. */
export interface Sent {
  readonly receipt: RawReceipt
  readonly trace?: () => Trace | undefined
  readonly explain?: () => Explanation
}

export interface FeedMark {
  readonly event: Pick<RawEvent, 'block'>
  /** Where the feed goes on after this event. It is stored in cursors, so its form must stay readable. */
  readonly position: Json
}

export interface FeedItem extends FeedMark {
  readonly event: RawEvent
  /** 1 in the newest block. */
  readonly confirmations: number
}

/** One contract's events on the canonical chain. Subscriptions, cursors and retractions are built on it. */
export interface Feed {
  /** A page of the events after a position (`null`: the start), oldest first. Empty only when there are none. */
  next(after: Json, signal: AbortSignal): Promise<readonly FeedItem[]>
  /**
   * Where the newest events are, oldest first, and whether they reach back to the first one. A feed that would have
   * to search for them gives the end of its newest block instead.
   */
  latest(signal: AbortSignal): Promise<{ readonly items: readonly FeedMark[]; readonly complete: boolean }>
  isCanonical(block: BlockRef, signal: AbortSignal): Promise<boolean>
  /** Where the feed can tell of changes, nothing polls. Returns the function that stops it. */
  onChange?(notify: () => void): () => void
}

/** Reads a chain. What it lacks, it answers with `UNSUPPORTED`. */
export interface Provider<Chain extends string = string> {
  readonly chain: Chain
  readonly dialect: Dialect
  readonly capabilities: Capabilities
  /** `id` tells networks apart in deployment records. */
  network(options?: Options): Promise<{ readonly id: string; readonly mainnet: boolean }>
  balance(address: string, asset: string, options: Options): Promise<bigint>
  hasContract(address: string, options: Options): Promise<boolean>
  read(call: Invocation, options: Options): Promise<ReadResult>
  /** At one block, with a result for each call. */
  readMany(calls: readonly Invocation[], options: Options): Promise<readonly ReadResult[]>
  /** `null` for a map entry that is absent. */
  readState(query: StateQuery, options: Options): Promise<{ readonly value: unknown } | null>
  /** A reader of the contract's `Feed`. The provider brings it, so that one for a network can load it on first use. */
  follow(request: EventRequest): Promise<EventStream>
}

/** Builds, signs and sends transactions. */
export interface Signer<Chain extends string = string> {
  readonly address: Address<Chain>
  readonly provider: Provider<Chain>
  readonly dialect: FullDialect
  /** Core's function of this name. The signer brings it, so that a page without one holds no code for writes. */
  readonly writer: typeof writer
  /** Resolves when confirmed. A failure that the contract or a guard causes is a receipt, not an exception. */
  send(request: TransactionRequest, options: Options): Promise<Sent>
  /** The same, with nothing kept. */
  simulate(request: TransactionRequest, options: Options): Promise<Sent>
  /** Broadcasts what `onSigned` gave unless the network already has it, and waits for it. Safe to repeat. */
  submit(transaction: SignedTransaction, options: Options): Promise<RawReceipt>
}

/** An address in its canonical spelling. */
export type Address<Chain extends string = string> = string & { readonly '~chain': Chain }

/** The contracts that a write may call. A function, so that generated modules may import each other. */
export type EventSources = () => readonly EventSource[]
