import type { Abi, AbiFunction, Artifact } from '../abi/model.js'
import type {
  BlockRef,
  Capabilities,
  FullDialect,
  Invocation,
  Options,
  RawEvent,
  RawReceipt,
  ReadResult,
  StateQuery,
  TransactionRequest,
} from '../client/provider.js'
import type { Project } from './chain.js'
import type { Journal } from './journal.js'
import type { Tracer } from './tracer.js'

/** A server's end of one WebSocket. */
export interface SocketHandler {
  receive(text: string): void
  /** The chain may have changed. */
  changed(): void
  close?(): void
}

export interface HttpHandler {
  (request: Request): Promise<Response>
  /** Present where the chain's API has WebSockets. `undefined` refuses a path. */
  readonly socket?: (path: string, send: (text: string) => void) => SocketHandler | undefined
}

/** One function run on given fields and assets, with nothing deployed and nothing kept. */
export interface UnitTest {
  readonly artifact: Artifact
  readonly fn: AbiFunction
  readonly args: readonly unknown[]
  /** In the order of `abi.fields`. */
  readonly fields: readonly unknown[]
  readonly options: Options
}

/**
 * A chain in the process. It is synchronous and deterministic, and ALL of its state is in `journal`: the test kit
 * builds snapshots, simulations, traces (by replay), manual mining, subscriptions and signers on that alone.
 * Values in and out are client values that have been checked against their types.
 */
export interface Ledger {
  readonly journal: Journal
  readonly tracer: Tracer
  readonly dialect: FullDialect
  readonly capabilities: Capabilities

  /** The address that a name stands for. Funds it, unless the current state already has. Mines no block if it can. */
  account(name: string): string
  /** The newest block. `time` is in milliseconds since 1970. A block's id depends on its content and its parent. */
  head(): BlockRef & { readonly time: number }
  balance(address: string, asset: string): bigint
  setBalance(address: string, asset: string, amount: bigint): void
  /** The ABI of the contract at an address, where the ledger can tell. */
  abiAt(address: string): Abi | undefined
  hasContract(address: string): boolean

  /** Keeps nothing. `options.at` is a block id. */
  read(call: Invocation, options: Options): ReadResult
  /** `null` for a map entry that is absent, else `{ value }`. */
  readState(query: StateQuery, options: Options): { readonly value: unknown } | null
  /** `null` removes a map entry. */
  writeState(query: StateQuery, entry: { readonly value: unknown } | null): void

  /**
   * Runs a transaction from any address, unsigned, in the block being built; `mine` confirms it. A private function
   * arrives only from the test kit. A failure that the contract or a guard causes is a receipt. What the node would
   * refuse for another reason (funds for the fee, a duplicate name) throws a `QuoinError`, and the caller rolls back.
   */
  transact(from: string, request: TransactionRequest, options: Options): RawReceipt
  /** Installs a contract at a given address, as another party's deploy. Present where code names fixed addresses. */
  install?(artifact: Artifact, address: string): void
  /** Called before a project is deployed, where its contracts may need what only its folder holds. */
  prepare?(project: Project): void
  /** The receipt also has the chain's own results, as listed in `extra`. */
  unitTest?(test: UnitTest): RawReceipt & { readonly fields: readonly unknown[]; readonly extra: object }

  /** Confirms the block being built, then `count - 1` empty ones. */
  mine(count: number): void
  /** Mines a block whose time is at least this much after the newest one's. */
  advanceTime(milliseconds: number): void
  /** Replaces the newest `depth` blocks by `depth + 1` empty ones with other ids. */
  reorg(depth: number): void
  /** The confirmed events of a contract, oldest first, as a live view. */
  events(address: string): readonly RawEvent[]

  /** The chain's own HTTP API over this ledger, loaded on demand. It mines what is submitted to it. */
  handler(): Promise<HttpHandler>
}
