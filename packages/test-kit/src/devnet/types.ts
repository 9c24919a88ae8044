import type {
  AddressInput,
  BlockRef,
  BytesInput,
  Contract,
  ContractSpec,
  Deployer,
  IntInput,
  NoArgs,
  Provider,
  Signer,
  Trace,
} from '@quoin/core'
import type { ArgsOf, ReceiptOf, ReturnOf, Writes } from '@quoin/core/adapter'
import type { Files } from '@quoin/core/engine'
import type { ServeOptions, Server } from '../host/types.js'
import type { Observer } from '../reports/observers.js'
import type { Duration } from './duration.js'

/** What a devnet in the process and one that runs elsewhere both have. */
export interface ConnectedDevnet<Chain extends string = string> {
  readonly chain: Chain
  readonly provider: Provider<Chain>
  /** A funded signer. The same name gives the same address on every devnet of the chain. */
  account(name: string): Signer<Chain>
  /** What an address holds of an asset, by default the chain's own coin. */
  balance(owner: AddressInput<Chain>, asset?: string): Promise<bigint>
  /** Deploys a project in dependency order, and gives its contracts by their names in camelCase. */
  deployProject(path: string, options?: DeployProjectOptions<Chain>): Promise<Record<string, UntypedContract<Chain>>>
}

// biome-ignore lint/suspicious/noExplicitAny: without generated code nothing is known, and `unknown` would only ask for casts
type Untyped = any
type UntypedFunctions = Record<string, { args: Record<string, unknown>; returns: Untyped }>

/** A contract that was not generated. `Token.at(signer, contract)` gives it types. */
export type UntypedContract<Chain extends string = string> = Contract<{
  chain: Record<'cost' | 'readOptions' | 'writeOptions' | 'deployOptions' | 'receipt', Record<string, Untyped>> & {
    name: Chain
    returnsValues: true
  }
  read: UntypedFunctions
  write: UntypedFunctions
  private: UntypedFunctions
  events: Record<string, Untyped>
  calleeEvents: never
  state: Record<string, { key: unknown; value: Untyped }>
  errors: Record<string, unknown>
  constants: Record<string, Untyped>
  assets: Record<string, string>
  fields: Record<string, unknown>
}>

type DeployOptions = Readonly<Record<string, unknown>>

export interface DeployProjectOptions<Chain extends string = string> {
  /** The default is the deployer that the project's files name, else the account `deployer`. */
  readonly deployer?: Signer<Chain>
  /** The contracts to deploy, with what they depend on. The default is all of them. */
  readonly only?: readonly string[]
  /** Deploy options by contract, such as `fields`. A function gets the contracts that are deployed so far. */
  readonly contracts?: Readonly<
    Record<string, DeployOptions | ((deployed: Readonly<Record<string, UntypedContract<Chain>>>) => DeployOptions)>
  >
  /** Where the project's files are read. The default is the disk. */
  readonly files?: Files
}

export interface DevnetOptions {
  /** A project folder whose settings (accounts, epoch) apply. Nothing of it is deployed. */
  readonly project?: string
  /** Coverage and cost collectors. */
  readonly observe?: readonly Observer[]
  /** Gets contracts' debug output. The default prints it. */
  readonly onDebug?: (text: string) => void
  /** The chain's own options, which its page lists. Unknown ones are refused. */
  readonly [option: string]: unknown
}

/** A state to come back to, any number of times and in any order. */
export interface Snapshot {
  readonly height: number
}

/** A result's type as an argument may give it. */
type Input<Value> = Value extends bigint
  ? IntInput
  : Value extends Uint8Array
    ? BytesInput
    : Value extends { readonly '~chain': infer Chain extends string }
      ? AddressInput<Chain>
      : Value extends ReadonlyMap<unknown, unknown>
        ? Value
        : { readonly [Key in keyof Value]: Input<Value[Key]> }

type Entry<Handle> = Handle extends { get(...args: infer Args): Promise<infer Value> }
  ? Args extends [key: infer Key, ...unknown[]]
    ? [key: Key, value: Input<Value>]
    : [value: Input<Value>]
  : never

type AllFunctions<Spec extends ContractSpec> = Spec['read'] & Spec['write'] & Spec['private']
type Given<Name extends string, Value> = NoArgs extends Value ? { readonly [Key in Name]?: Value } : Record<Name, Value>

/** A devnet in this process. */
export interface Devnet<Chain extends string = string> extends ConnectedDevnet<Chain> {
  /** The newest block. `time` is in milliseconds since 1970. */
  readonly block: BlockRef & { readonly time: number }
  /** A signer for any address, with no key. It is not funded: see `setBalance`. */
  impersonate(address: AddressInput<Chain>): Signer<Chain>

  snapshot(): Snapshot
  revert(snapshot: Snapshot): void
  /** Mines blocks. The first holds the transactions that are waiting. */
  mine(count?: number): void
  /** Mines a block that is this much later. */
  advanceTime(duration: Duration): void
  /** While off, writes wait for `mine`, and reads do not see them. */
  setAutomine(on: boolean): void
  readonly automine: boolean
  /** Replaces the newest `depth` blocks by a longer run of empty ones. Their transactions are gone. */
  reorg(depth: number): void

  setBalance(owner: AddressInput<Chain>, amount: IntInput, asset?: string): void
  /** Sets a variable (`setState(token.state.paused, true)`) or a map's entry, which `null` removes. */
  setState<Handle extends { get(...args: never[]): Promise<unknown> }>(handle: Handle, ...entry: Entry<Handle>): void

  /** A contract's private functions, called as its signer. */
  expose<Spec extends ContractSpec>(
    contract: Contract<Spec>,
  ): { readonly write: Writes<Spec, Spec['private']>; readonly simulate: Writes<Spec, Spec['private']> }
  /**
   * Runs one function, private too, on given fields, with nothing deployed and nothing kept. The chain's page lists
   * its further options and results. The result's `fields` are those after the call.
   */
  unitTest<Spec extends ContractSpec, Name extends keyof AllFunctions<Spec> & string>(
    deploy: Deployer<Spec>,
    name: Name,
    options: Given<'fields', Spec['fields']> & Given<'args', ArgsOf<AllFunctions<Spec>[Name]>> & DeployOptions,
  ): Promise<
    ReceiptOf<Spec, ReturnOf<AllFunctions<Spec>[Name]>> & {
      readonly fields: Record<keyof Spec['fields'], unknown>
    } & (Spec['chain'] extends { readonly unitTestResult: infer Result } ? Result : DeployOptions)
  >

  /** A receipt's call tree as text, with accounts by name. */
  formatTrace(receipt: { readonly trace: Trace | undefined }): string
  /** Serves the chain's own HTTP API, on loopback by default. Node only. */
  serve(options?: ServeOptions): Promise<Server>
}
