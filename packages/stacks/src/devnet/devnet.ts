import type {
  Abi,
  Artifact,
  Capabilities,
  Invocation,
  Options,
  ReadResult,
  StateQuery,
  TransactionRequest,
} from '@quoin/core/adapter'
import {
  type HttpHandler,
  type Journal,
  type Ledger,
  type LedgerOptions,
  type Project,
  Table,
  type Tracer,
} from '@quoin/core/engine'
import { fromClarity, toArguments } from '../client/convert.js'
import { fullDialect } from '../client/full-dialect.js'
import { blockOption, invalidOption, senderOption } from '../client/options.js'
import { intentOf } from '../client/request.js'
import { abiOf } from '../language/abi/from-source.js'
import { admit, checkGuardEpoch } from '../ledger/admission.js'
import type { Chainstate } from '../ledger/chainstate.js'
import type { Privileges, StacksLedger } from '../ledger/ledger.js'
import type { PrintEvent } from '../ledger/receipt.js'
import { INITIAL_BALANCE, namedAddress } from './accounts.js'
import { publicationOf } from './artifacts.js'
import { ClientReceipt, haltFailure } from './client-receipt.js'
import { settingsOf, startLedger } from './setup.js'
import { balanceOf, readState, setBalance, writeState } from './state.js'
import { UnsignedTransactions } from './unsigned.js'

const READ_LIMIT_HINT =
  "A node refuses such a read. To allow it here, use createDevnet('stacks', { readOnlyLimit: false })"

/** The ledger as the test kit drives it: in client values, from any address, with nothing signed. */
export class StacksDevnet implements Ledger {
  readonly dialect = fullDialect
  readonly capabilities: Capabilities = {
    state: true,
    events: true,
    history: true,
    simulate: true,
    traces: true,
    batch: false,
  }
  readonly journal: Journal
  readonly tracer: Tracer
  readonly #ledger: StacksLedger
  readonly #chain: Chainstate
  readonly #unsigned: UnsignedTransactions
  readonly #funded: Table<string, true>
  readonly #abis: Table<string, Abi>
  /** Those of the projects that have been deployed, which may hold boot contracts. */
  readonly #caches = new Set<string>()
  #handler: Promise<HttpHandler> | undefined

  constructor(options: LedgerOptions) {
    const ledger = startLedger(options, this.#caches)
    this.#ledger = ledger
    this.#chain = ledger.chain
    this.journal = ledger.chain.journal
    this.tracer = ledger.chain.tracer
    this.#unsigned = new UnsignedTransactions(ledger.chain)
    this.#funded = new Table(this.journal)
    this.#abis = new Table(this.journal)
  }

  account(name: string): string {
    const address = namedAddress(name, this.#chain.network)
    if (!this.#funded.has(address)) this.#fund(address)
    return address
  }

  head(): ReturnType<Ledger['head']> {
    const block = this.#chain.blocks.head
    return {
      get id() {
        return block.id
      },
      height: block.height,
      time: block.header.time * 1000,
    }
  }

  balance(address: string, asset: string): bigint {
    return balanceOf(this.#chain, address, asset)
  }

  setBalance(address: string, asset: string, amount: bigint): void {
    setBalance(this.#chain, address, asset, amount)
  }

  abiAt(address: string): Abi | undefined {
    const program = this.#chain.program(address)
    return this.#abis.get(address) ?? (program && abiOf(program))
  }

  hasContract(address: string): boolean {
    return this.#chain.program(address) !== undefined
  }

  read({ address, fn, args }: Invocation, options: Options): ReadResult {
    const call = {
      contract: address,
      function: fn.name,
      args: toArguments(fn.inputs, args),
      sender: senderOption(options.sender, address),
    }
    const execution =
      options.at === undefined ? this.#ledger.read(call) : this.#at(options.at, () => this.#ledger.read(call))
    const { cost } = execution
    if (execution.status !== 'halt') return { value: fromClarity(fn.output, execution.value), cost }
    const { reason, message } = execution.halt
    const overLimit = reason === 'CostBalanceExceeded' && this.#ledger.limitsReads
    return { failure: haltFailure({ reason, message: overLimit ? `${message}. ${READ_LIMIT_HINT}` : message }), cost }
  }

  readState(query: StateQuery, { at }: Options): { readonly value: unknown } | null {
    const read = () => readState(this.#chain, query)
    return at === undefined ? read() : this.#at(at, read)
  }

  writeState(query: StateQuery, entry: { readonly value: unknown } | null): void {
    writeState(this.#chain, query, entry)
  }

  transact(from: string, request: TransactionRequest, options: Options): ClientReceipt {
    const chain = this.#chain
    if (request.kind === 'deploy' && from.includes('.')) throw invalidOption('signer', 'a contract cannot deploy')
    const intent = intentOf(from, request, options)
    const { transaction, size } = this.#unsigned.build(from, intent)
    const submission = { transaction, sender: from, sponsor: intent.sponsor }
    const { address, payload } = intent
    const fn = request.kind === 'call' ? request.call.fn : undefined
    let privileges: Privileges = { anyAccess: fn?.access === 'private' }
    if (request.kind === 'deploy' && payload.kind === 'deploy' && address !== undefined) {
      privileges = publicationOf(request.artifact, address, chain.epoch, payload.clarityVersion)
    }
    // A client allows a token by the condition that today's network has for that, whatever the devnet's epoch.
    if (chain.epoch < 4)
      checkGuardEpoch(chain, {
        ...transaction,
        postConditions: intent.postConditions.filter(({ kind }) => kind !== 'nft'),
      })
    admit(chain, submission, { size, ahead: 0n, anyAccess: privileges.anyAccess ?? false })

    const receipt = this.#ledger.execute(submission, privileges)
    if (request.kind === 'deploy' && address !== undefined && receipt.status === 'success')
      this.#abis.set(address, request.artifact.abi)
    return new ClientReceipt(receipt, chain.blocks.tip.height, fn?.output, address)
  }

  install(artifact: Artifact, address: string): void {
    this.#chain.installAsDeployed(publicationOf(artifact, address, this.#chain.epoch))
    this.#abis.set(address, artifact.abi)
  }

  prepare(project: Project): void {
    const settings = settingsOf(project)
    if (settings) this.#caches.add(settings.cache)
  }

  mine(count: number): void {
    this.#ledger.mine(count)
  }

  advanceTime(milliseconds: number): void {
    this.#ledger.advanceTime(Math.ceil(milliseconds / 1000))
  }

  reorg(depth: number): void {
    this.#ledger.reorg(depth)
  }

  events(address: string): readonly PrintEvent[] {
    return this.#ledger.prints.of(address)
  }

  handler(): Promise<HttpHandler> {
    this.#handler ??= this.#createHandler()
    return this.#handler
  }

  async #createHandler(): Promise<HttpHandler> {
    const [{ createNodeHandler }, { Mempool }] = await Promise.all([
      import('../node/index.js'),
      import('../ledger/mempool.js'),
    ])
    const fund = (address: string) => {
      if (!this.#funded.has(address) || this.#chain.accounts.get(address).unlocked === 0n) this.#fund(address)
    }
    return createNodeHandler({ ledger: this.#ledger, mempool: new Mempool(this.#ledger), fund })
  }

  #fund(address: string): void {
    this.#funded.set(address, true)
    this.#chain.accounts.mint(address, INITIAL_BALANCE)
  }

  #at<Result>(id: string, read: () => Result): Result {
    const block = this.#chain.blocks.byId(`0x${blockOption(id)}`)
    if (!block) throw invalidOption('at', `the devnet has no block ${id}`)
    return this.#chain.visit(block.height, read)
  }
}
