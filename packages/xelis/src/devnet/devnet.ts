import type {
  Abi,
  AbiType,
  BlockRef,
  Options,
  RawEvent,
  RawReceipt,
  StateQuery,
  TransactionRequest,
} from '@quoin/core/adapter'
import type { HttpHandler, Ledger } from '@quoin/core/engine'
import { QuoinError, unsupported } from '@quoin/serialization'
import { toSilex } from '../client/convert.js'
import { failureOf, returnedBy } from '../client/exit.js'
import { fullDialect } from '../client/full-dialect.js'
import { intentOf } from '../client/intent.js'
import { parseAsset, XEL } from '../client/names.js'
import { stateEntry, storageKey } from '../client/storage-keys.js'
import { Chain, type Executed, eventsOf } from '../ledger/chain.js'
import { addressFor } from '../ledger/natives/environment.js'
import type { Contract } from '../ledger/world.js'
import { MAX } from '../release/integers.js'
import { BLOCK_TIME, COIN } from '../release/limits.js'

/** What each named account starts with: 100,000 XEL. */
const FUNDS = 100_000n * BigInt(COIN)

/** Hashes nothing until an id is read. */
class Receipt implements RawReceipt {
  readonly #executed: Executed
  readonly #output: AbiType | undefined
  readonly failure: RawReceipt['failure']
  readonly debug: RawReceipt['debug']

  constructor(executed: Executed, output: AbiType | undefined) {
    const { result } = executed
    this.#executed = executed
    this.#output = output
    this.failure = result && failureOf(result.exit)
    this.debug = result?.printed
  }

  get value(): unknown {
    const { result } = this.#executed
    return result && returnedBy(result.exit, this.#output)
  }

  get txId(): string {
    return this.#executed.origin.id
  }

  get block(): BlockRef {
    const { id, height } = this.#executed.block
    return { id, height }
  }

  get cost() {
    return { gas: this.#executed.result?.gas ?? 0 }
  }

  get fee(): bigint {
    return this.#executed.paid
  }

  get events(): readonly RawEvent[] {
    return eventsOf(this.#executed)
  }

  get movements() {
    return this.#executed.movements
  }

  get address(): string | undefined {
    return this.#executed.origin.transaction?.intent.kind === 'deploy' && !this.failure ? this.txId : undefined
  }
}

/** The chain, in the terms that the test kit builds on. */
export class XelisDevnet implements Ledger {
  readonly chain = new Chain()
  readonly journal = this.chain.journal
  readonly tracer = this.chain.tracer
  readonly dialect = fullDialect
  readonly capabilities = { state: true, events: true, history: true, simulate: true, traces: true, batch: false }
  readonly #addresses = new Map<string, string>()

  account(name: string): string {
    const address = this.#addresses.get(name) ?? addressFor(name)
    this.#addresses.set(name, address)
    if (this.chain.world.holding(address, XEL) === undefined) this.chain.world.credit(address, XEL, FUNDS)
    return address
  }

  head(): BlockRef & { readonly time: number } {
    return this.chain.head
  }

  balance(address: string, asset: string): bigint {
    return this.chain.world.balance(address, parseAsset(asset))
  }

  setBalance(address: string, given: string, amount: bigint): void {
    const { world } = this.chain
    const asset = parseAsset(given)
    const record = world.assets.get(asset)
    if (!record) throw new QuoinError('INVALID_ARGUMENT', `setBalance: there is no asset ${asset}`, { path: 'asset' })
    if (amount > MAX.u64) throw new QuoinError('INVALID_ARGUMENT', 'setBalance: a balance is a u64', { path: 'amount' })
    const change = amount - world.balance(address, asset)
    world.credit(address, asset, change)
    if (asset !== XEL) world.assets.set(asset, { ...record, supply: record.supply + change })
  }

  abiAt(address: string): Abi | undefined {
    return this.chain.world.contracts.get(address)?.artifact?.abi
  }

  hasContract(address: string): boolean {
    return this.chain.world.contracts.has(address)
  }

  read(): never {
    throw unsupported('Calling a function to read on XELIS', 'use contract.state')
  }

  #contract({ address }: StateQuery): Contract {
    const contract = this.chain.world.contracts.get(address)
    if (contract) return contract
    throw new QuoinError('CONTRACT_NOT_FOUND', `There is no contract ${address}`, { address })
  }

  readState(query: StateQuery, { at }: Options): { readonly value: unknown } | null {
    if (at !== undefined) throw unsupported('Reading at a given block on XELIS')
    return stateEntry(query, this.#contract(query).storage.peek(storageKey(query))?.value)
  }

  writeState(query: StateQuery, entry: { readonly value: unknown } | null): void {
    const isAbsent = !entry || (entry.value === null && !query.state.key)
    const value = isAbsent ? undefined : toSilex(query.state.type, entry.value)
    this.#contract(query).storage.write(storageKey(query), value, this.chain.head.height)
  }

  transact(from: string, request: TransactionRequest, options: Options): RawReceipt {
    const fn = request.kind === 'call' ? request.call.fn : undefined
    const extras = {
      artifact: request.kind === 'deploy' ? request.artifact : undefined,
      isExposed: fn?.access === 'private',
    }
    return new Receipt(this.chain.apply(this.chain.prepare(from, intentOf(request, options)), extras), fn?.output)
  }

  mine(count: number): void {
    for (let mined = 0; mined < count; mined++) this.chain.mine()
  }

  advanceTime(milliseconds: number): void {
    this.chain.mine(Math.max(milliseconds, BLOCK_TIME))
  }

  reorg(depth: number): void {
    this.chain.reorg(depth)
  }

  events(address: string): readonly RawEvent[] {
    return this.chain.events.of(address)
  }

  async handler(): Promise<HttpHandler> {
    return (await import('../node/index.js')).createHandler(this.chain, (name) => this.account(name))
  }
}
