import type { Abi } from '../abi/model.js'
import type { EventQuery, SubscribeOptions, Subscription, WatchOptions } from '../events/types.js'
import type { Movement } from './movement.js'
import type {
  Address,
  BlockRef,
  ChainShape,
  CommonReadOptions,
  CommonWriteOptions,
  EventSources,
  Invocation,
  Provider,
  Signer,
} from './provider.js'
import type { Trace } from './trace.js'

export type Result<Value, Error> =
  { readonly ok: true; readonly value: Value } | { readonly ok: false; readonly error: Error }

/** An integer argument: a bigint, or a number that is a safe integer. */
export type IntInput = bigint | number
export type BytesInput = Uint8Array | `0x${string}`
type AddressText<Chain extends string> = string & { readonly '~chain'?: Chain }
/** An address, a signer or a contract. An address that is branded for another chain does not fit. */
export type AddressInput<Chain extends string = string> = AddressText<Chain> | { readonly address: AddressText<Chain> }
/** The arguments of a function that takes none. */
export type NoArgs = Readonly<Record<string, never>>

/**
 * The types of one contract, which a generated module spells out. Each member is keyed by its JavaScript name.
 * A `read-write` function is in both `read` and `write`.
 */
export interface ContractSpec {
  readonly chain: ChainShape
  /** `{ args, returns }` for each function. */
  readonly read: object
  readonly write: object
  readonly private: object
  /** The `data` of each event. */
  readonly events: object
  /** The `EventOf` each contract that a write may call, or `never`. */
  readonly calleeEvents: object
  /** `{ value }` for a variable; `{ key, value }` for a map. */
  readonly state: object
  /** The value of each. */
  readonly errors: object
  readonly constants: object
  /** `string` for each. */
  readonly assets: object
  /** What a deploy takes. */
  readonly fields: object
}

export type ArgsOf<Fn> = Fn extends { readonly args: infer Args } ? Args : never
export type ReturnOf<Fn> = Fn extends { readonly returns: infer Value } ? Value : never
/** Arguments may be left out only where there are none. */
type Parameters<Args, Rest extends unknown[] = []> = NoArgs extends Args
  ? [args?: Args, ...Rest]
  : [args: Args, ...Rest]

export type ReadOptions<Chain extends ChainShape> = CommonReadOptions & Chain['readOptions']
export type WriteOptions<Chain extends ChainShape> = CommonWriteOptions & Chain['writeOptions']

export interface ContractEvent<Name extends string | null = string | null, Data = unknown> {
  /** The event's JavaScript name, or `null` for an event that no known ABI describes. */
  readonly name: Name
  readonly data: Data
  /** The contract that emitted it, and that contract's name in its source where known. */
  readonly address: string
  readonly contract: string | undefined
  readonly txId: string
  readonly block: BlockRef
  /** Its place among the events of its transaction. */
  readonly index: number
}

/** The union of events for a map from name to data. */
export type EventOf<Events> = { [Name in keyof Events & string]: ContractEvent<Name, Events[Name]> }[keyof Events &
  string]

export interface BaseReceipt<Value = unknown, Event = ContractEvent, Cost = object> {
  readonly txId: string
  /** Absent where a failure was found before the transaction could enter a block. */
  readonly block: BlockRef | undefined
  readonly value: Value
  readonly events: readonly Event[]
  /** Every asset that moved, apart from the fee. */
  readonly movements: readonly Movement[]
  readonly cost: Cost
  readonly fee: bigint
  /** On a devnet. It is worked out when first read. */
  readonly trace: Trace | undefined
}

export type Receipt<Chain extends ChainShape = ChainShape, Value = unknown, Event = never> = BaseReceipt<
  Value,
  [Event] extends [never] ? ContractEvent : Event | ContractEvent<null>,
  Chain['cost']
> &
  Chain['receipt']

/** A write that returned is one that succeeded. */
type Succeeded<Value> = [Value] extends [Result<infer Ok, unknown>] ? { readonly ok: true; readonly value: Ok } : Value

export type ReceiptOf<Spec extends ContractSpec, Value> = Receipt<
  Spec['chain'],
  Value,
  EventOf<Spec['events']> | Spec['calleeEvents']
>

/** A call that has not been made, for `multicall` or `send`. */
export interface Call<Value = unknown, Access extends string = string, Chain extends ChainShape = ChainShape>
  extends Invocation {
  readonly provider: Provider<Chain['name']>
  readonly signer: Signer<Chain['name']> | undefined
  readonly callees: EventSources
  /** For types only. */
  readonly '~types'?: { readonly value: Value; readonly access: (access: Access) => void; readonly chain: Chain }
}

/** Every object seems to have `constructor` or `toString`, so `multicall` checks such names only among those given. */
type ReadArgs<Spec extends ContractSpec, Names extends keyof Spec['read']> = {
  readonly [Name in Names]?: ArgsOf<Spec['read'][Name]>
}

export interface NamedError<Value = unknown> {
  /** As spelled in the source. */
  readonly name: string
  readonly value: Value
}

export interface EventHandle<Event> {
  /** The event's JavaScript name, and the contract's address. */
  readonly name: string
  readonly address: string
  subscribe(options: SubscribeOptions<Event>): Subscription
  watch(options?: WatchOptions): AsyncIterableIterator<Event & { readonly cursor: string }>
  /** Past events, oldest first. */
  query(options?: EventQuery): Promise<(Event & { readonly cursor: string })[]>
}

type Absent<Value> = (null extends Value ? { readonly some: Value } : Value) | null

type StateHandle<Entry, Options> = Entry extends { readonly key: infer Key; readonly value: infer Value }
  ? { get(key: Key, options?: Options): Promise<Absent<Value>> }
  : { get(options?: Options): Promise<Entry extends { readonly value: infer Value } ? Value : never> }

export type Settled<Value, Options> = Options extends { readonly allowFailure: true } ? Result<Value, Error> : Value
export type MulticallOptions<Chain extends ChainShape> = ReadOptions<Chain> & {
  /** Gives each call a result of its own, so that one failure does not fail the rest. */
  readonly allowFailure?: boolean
}

export type Writes<Spec extends ContractSpec, Functions, Missing = never> = {
  readonly [Name in keyof Functions]: (
    ...args: Parameters<ArgsOf<Functions[Name]>, [options?: WriteOptions<Spec['chain']>]>
  ) => Promise<ReceiptOf<Spec, Succeeded<ReturnOf<Functions[Name]>> | Missing>>
}

export type Reads<Spec extends ContractSpec, Functions> = {
  readonly [Name in keyof Functions]: (
    ...args: Parameters<ArgsOf<Functions[Name]>, [options?: ReadOptions<Spec['chain']>]>
  ) => Promise<ReturnOf<Functions[Name]>>
}

type Calls<Spec extends ContractSpec, Functions = Spec['read'] & Spec['write']> = {
  readonly [Name in keyof Functions]: (
    ...args: Parameters<ArgsOf<Functions[Name]>>
  ) => Call<
    ReturnOf<Functions[Name]>,
    (Name extends keyof Spec['read'] ? 'read' : never) | (Name extends keyof Spec['write'] ? 'write' : never),
    Spec['chain']
  >
}

/** A deployed contract, reached through a provider. */
export interface ReadonlyContract<Spec extends ContractSpec>
  extends Omit<EventHandle<EventOf<Spec['events']>>, 'name'> {
  readonly address: Address<Spec['chain']['name']>
  readonly abi: Abi
  readonly provider: Provider<Spec['chain']['name']>
  readonly read: Reads<Spec, Spec['read']>
  readonly call: Calls<Spec>
  readonly events: {
    readonly [Name in keyof Spec['events']]: EventHandle<ContractEvent<Name & string, Spec['events'][Name]>>
  }
  readonly state: {
    readonly [Name in keyof Spec['state']]: StateHandle<Spec['state'][Name], CommonReadOptions>
  }
  readonly errors: Definition<Spec>['errors']
  readonly constants: Spec['constants']
  readonly assets: Spec['assets']
  /** The same contract, through another signer or provider. */
  connect(signer: Signer<Spec['chain']['name']>): Contract<Spec>
  connect(provider: Provider<Spec['chain']['name']>): ReadonlyContract<Spec>
  /** Several reads at one block, by function name. */
  multicall<
    Calls extends {
      readonly [Name in keyof Spec['read']]?: Name extends keyof typeof Object.prototype
        ? unknown
        : ArgsOf<Spec['read'][Name]>
    },
    const Options extends MulticallOptions<Spec['chain']> = NoArgs,
  >(
    calls: Calls &
      ReadArgs<Spec, keyof Calls & keyof Spec['read']> & {
        readonly [Name in Exclude<keyof Calls, keyof Spec['read']>]: never
      },
    options?: Options,
  ): Promise<{ [Name in keyof Calls]: Settled<ReturnOf<Spec['read'][Name & keyof Spec['read']]>, Options> }>
  /** For types only. */
  readonly '~spec'?: Spec
}

/** A deployed contract, reached through a signer. */
export interface Contract<Spec extends ContractSpec> extends ReadonlyContract<Spec> {
  readonly signer: Signer<Spec['chain']['name']>
  /** Each resolves when confirmed, and throws `ContractError` if the contract fails. */
  readonly write: Writes<Spec, Spec['write'], Spec['chain']['returnsValues'] extends true ? never : undefined>
  /** As `write`, with nothing kept. */
  readonly simulate: Writes<Spec, Spec['write']>
}

/** A contract's code, before it has an address. */
export interface Definition<Spec extends ContractSpec> {
  readonly abi: Abi
  readonly callees: EventSources
  readonly errors: { readonly [Name in keyof Spec['errors']]: NamedError<Spec['errors'][Name]> }
  readonly constants: Spec['constants']
  at(signer: Signer<Spec['chain']['name']>, address: AddressInput<Spec['chain']['name']>): Contract<Spec>
  at(provider: Provider<Spec['chain']['name']>, address: AddressInput<Spec['chain']['name']>): ReadonlyContract<Spec>
  /** For types only. */
  readonly '~spec'?: Spec
}
