import type {
  Abi,
  Invocation,
  Options,
  RawEvent,
  RawReceipt,
  ReadResult,
  StateQuery,
  TransactionRequest,
} from '@quoin/core/adapter'
import { Cell, type HttpHandler, type Ledger, Table, Tracer, type UnitTest } from '@quoin/core/engine'
import { assetIdOf, contractIdOf, lockupOf } from '../client/addresses.js'
import { ALPH_ID } from '../client/amounts.js'
import { fullDialect } from '../client/full-dialect.js'
import { BlockFlow, balanceOf, inEveryGroup, type LoggedEvent, setBalance } from '../ledger/index.js'
import { type Account, INITIAL_BALANCE, namedAccount } from './accounts.js'
import { Catalog } from './catalog.js'
import { blockRefOf, DevnetReceipt } from './receipt.js'
import type { Session } from './session.js'
import { atBlock, read, readState, writeState } from './state.js'
import { transact } from './transactions.js'
import { unitTest } from './unit-test.js'

/** Alephium's ledger, in the terms of the test kit. */
export class AlephiumDevnet implements Ledger, Session {
  readonly flow = new BlockFlow()
  readonly journal = this.flow.journal
  readonly catalog = new Catalog()
  readonly tracer = new Tracer()
  readonly dialect = fullDialect
  readonly capabilities = { state: true, events: true, history: true, simulate: true, traces: true, batch: true }
  /** By address. */
  readonly #accounts = new Map<string, Account>()
  readonly #funded = new Table<string, true>(this.journal)
  readonly #events = new Map<string, (RawEvent & { readonly payload: LoggedEvent })[]>()
  readonly #unmined = new Cell<readonly DevnetReceipt[]>(this.journal, [])

  account(name: string): string {
    const account = namedAccount(name)
    const { address, owner } = account
    this.#accounts.set(address, account)
    if (!this.#funded.has(address)) {
      // What it was paid before it was named stays its own.
      setBalance(this.flow, owner.lockupScript, ALPH_ID, this.balance(address, 'ALPH') + INITIAL_BALANCE)
      this.#funded.set(address, true)
    }
    return address
  }

  head(): ReturnType<Ledger['head']> {
    const block = this.flow.history.tip()
    return { ...blockRefOf(block), time: block.timestamp }
  }

  balance(address: string, asset: string): bigint {
    const owner = lockupOf(address)
    const id = assetIdOf(asset)
    return (address.includes(':') ? [owner] : inEveryGroup(owner)).reduce(
      (sum, each) => sum + balanceOf(this.flow, each, id),
      0n,
    )
  }

  setBalance(address: string, asset: string, amount: bigint): void {
    setBalance(this.flow, lockupOf(address), assetIdOf(asset), amount)
  }

  abiAt(address: string): Abi | undefined {
    const contract = this.flow.contracts.get(contractIdOf(address))
    return contract && this.catalog.abiOf(contract.code)
  }

  hasContract(address: string): boolean {
    return lockupOf(address).kind === 'p2c' && this.flow.contracts.get(contractIdOf(address)) !== undefined
  }

  read(call: Invocation, options: Options): ReadResult {
    return atBlock(this, options, () => read(this, call, options))
  }

  readState(query: StateQuery, options: Options): { readonly value: unknown } | null {
    return atBlock(this, options, () => readState(this, query))
  }

  writeState(query: StateQuery, entry: { readonly value: unknown } | null): void {
    writeState(this, query, entry)
  }

  transact(from: string, request: TransactionRequest, options: Options): RawReceipt {
    const receipt = transact(this, from, this.#accounts.get(from), request, options)
    if (receipt instanceof DevnetReceipt) this.#unmined.set([...this.#unmined.get(), receipt])
    return receipt
  }

  unitTest(test: UnitTest): ReturnType<typeof unitTest> {
    return unitTest(this, test)
  }

  mine(count: number): void {
    for (let mined = 0; mined < count; mined++) this.flow.mine()
    for (const receipt of this.#unmined.get()) {
      const block = this.flow.history.blockOf(receipt.txId)
      // A simulation also mines what is waiting, in blocks that never come to be: the last word is the real one.
      receipt.block = block && blockRefOf(block)
    }
    this.#unmined.set([])
  }

  advanceTime(milliseconds: number): void {
    this.flow.advanceTime(milliseconds)
  }

  reorg(depth: number): void {
    this.flow.reorg(depth)
  }

  /** Follows the ledger's own list, which may also have gone back, at the cost of what has changed. */
  events(address: string): readonly RawEvent[] {
    const logged = this.flow.history.events.of(contractIdOf(address))
    const view = this.#events.get(address) ?? []
    while (view.length > 0 && view.at(-1)?.payload !== logged[view.length - 1]) view.pop()
    for (const payload of logged.slice(view.length)) {
      view.push({ address, payload, txId: payload.txId, block: blockRefOf(payload.block), index: payload.position })
    }
    this.#events.set(address, view)
    return view
  }

  async handler(): Promise<HttpHandler> {
    return (await import('../node/index.js')).createNodeHandler(this.flow)
  }
}
