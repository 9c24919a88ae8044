import { QuoinError, TransactionError } from '@quoin/core'
import {
  type Abi,
  type Artifact,
  confirm,
  type Invocation,
  type Options,
  type RawReceipt,
  type ReadResult,
  type Sent,
  type TransactionRequest,
} from '@quoin/core/adapter'
import type { Ledger, Version } from '@quoin/core/engine'
import { unsupported } from '@quoin/serialization'
import { explain } from '../trace/explain.js'
import { createRecorder, type Recording } from '../trace/recorder.js'
import { RecentVersions } from './recent-versions.js'

interface Pending {
  readonly txId: string
  readonly confirm: () => void
  readonly drop: (error: Error) => void
}

/** Runs things on a ledger: whole or not at all, mined now or later, and again with a tracer when someone asks. */
export class Runner {
  readonly ledger: Ledger
  readonly labels = new Map<string, string>()
  automine = true
  readonly #onDebug: (text: string) => void
  readonly #abis = new Map<string, Abi>()
  readonly #watchers = new Set<() => void>()
  readonly #recent = new RecentVersions()
  #pending: Pending[] = []
  /** The state before the pending transactions. */
  #confirmed: Version | undefined

  constructor(ledger: Ledger, onDebug: (text: string) => void) {
    this.ledger = ledger
    this.#onDebug = onDebug
  }

  onChange(notify: () => void): () => void {
    this.#watchers.add(notify)
    return () => this.#watchers.delete(notify)
  }

  notify(): void {
    for (const notify of this.#watchers) notify()
  }

  /** Reads the confirmed state, which is all that a network would show. */
  confirmed<T>(read: () => T): T {
    return this.#confirmed ? this.ledger.journal.visit(this.#confirmed, read) : read()
  }

  /** Keeps nothing of a change that throws. */
  atomically<T>(change: () => T): T {
    const before = this.ledger.journal.snapshot()
    try {
      return change()
    } catch (error) {
      this.ledger.journal.restore(before)
      throw error
    }
  }

  /** Runs something that mines, and confirms the transactions that were waiting. */
  mine(action: () => void): void {
    this.atomically(action)
    for (const { confirm } of this.#takePending()) confirm()
    this.notify()
  }

  /** A transaction that comes to the served API is mined at once, and takes the waiting ones with it. */
  afterRequest(): void {
    const { ledger } = this
    const mined = this.#confirmed && ledger.head().id !== this.confirmed(() => ledger.head().id)
    if (mined) for (const { confirm } of this.#takePending()) confirm()
    this.notify()
  }

  /** Replaces the newest blocks, and drops the transactions that were waiting. If it is refused, they still wait. */
  reorg(depth: number): void {
    this.atomically(() => {
      if (this.#confirmed) this.ledger.journal.restore(this.#confirmed)
      this.ledger.reorg(depth)
    })
    this.#dropPending()
  }

  /** Goes to a version, dropping the transactions that were waiting. */
  restore(version: Version): void {
    this.ledger.journal.restore(version)
    this.#dropPending()
  }

  #dropPending(): void {
    for (const { txId, drop } of this.#takePending()) {
      drop(new TransactionError('TRANSACTION_DROPPED', txId, 'was waiting to be mined when the devnet went back'))
    }
    this.notify()
  }

  refusePending(action: string): void {
    if (!this.#confirmed) return
    throw new QuoinError('TRANSACTIONS_PENDING', `Mine the waiting transactions before you ${action}`, {})
  }

  get hasPending(): boolean {
    return this.#confirmed !== undefined
  }

  #takePending(): Pending[] {
    const pending = this.#pending
    this.#pending = []
    this.#confirmed = undefined
    return pending
  }

  read(call: Invocation, options: Options): ReadResult {
    const { ledger } = this
    const result = this.#confirmed ? this.confirmed(() => ledger.read(call, options)) : ledger.read(call, options)
    if (result.debug) for (const text of result.debug) this.#onDebug(text)
    if (!result.failure) return result
    const before = this.#confirmed ?? ledger.journal.snapshot()
    const replay = (): Recording => this.#replay(before, () => ledger.read(call, options), call.abi)
    return { failure: result.failure, explain: () => explain(replay(), this.labels, undefined) }
  }

  /** Runs something once, and keeps what it takes to run it again for a trace. */
  execute<Receipt extends RawReceipt>(
    from: string | undefined,
    run: () => Receipt,
    abi?: Abi,
  ): Sent & { receipt: Receipt } {
    const before = this.#recent.keep(this.ledger.journal.snapshot())
    const receipt = this.atomically(run)
    if (receipt.debug) for (const text of receipt.debug) this.#onDebug(text)
    return {
      receipt,
      trace: () => this.#replay(this.#recent.get(before), run, abi).trace,
      explain: () => explain(this.#replay(this.#recent.get(before), run, abi), this.labels, from),
    }
  }

  #transact(from: string, request: TransactionRequest, options: Options, mine: boolean): Sent {
    if (options.onSigned) throw unsupported('onSigned in the process', 'nothing is signed here; use connectDevnet')
    const { ledger } = this
    const artifact = 'artifact' in request ? request.artifact : undefined
    if (artifact) this.#abis.set(artifact.abi.name, artifact.abi)
    return this.execute(from, () => {
      const before = ledger.journal.snapshot()
      if (artifact) this.#installRequirements(artifact)
      const receipt = ledger.transact(from, request, options)
      if (receipt.failure && !receipt.block) ledger.journal.restore(before)
      else if (mine) ledger.mine(1)
      return receipt
    })
  }

  simulate(from: string, request: TransactionRequest, options: Options): Sent {
    const { journal } = this.ledger
    return journal.visit(journal.snapshot(), () => this.#transact(from, request, options, true))
  }

  send(from: string, request: TransactionRequest, options: Options): Sent | Promise<Sent> {
    const before = this.ledger.journal.snapshot()
    const sent = this.#transact(from, request, options, this.automine)
    const { receipt } = sent
    if (receipt.failure && !receipt.block) return sent
    if (request.kind === 'deploy' && receipt.address) this.#labelContract(receipt.address, request.artifact.abi)
    if (!this.automine) return this.#awaitMining(sent, before, options)
    this.notify()
    options.onSubmit?.(receipt.txId)
    return sent
  }

  #awaitMining(sent: Sent, before: Version, options: Options): Promise<Sent> {
    const { txId } = sent.receipt
    this.#confirmed ??= before
    const wait = (signal: AbortSignal): Promise<Sent> =>
      new Promise((resolve, drop) => {
        this.#pending.push({ txId, confirm: () => resolve(sent), drop })
        signal.addEventListener('abort', drop)
      })
    const mined = confirm(txId, wait, options)
    options.onSubmit?.(txId)
    return mined
  }

  label(address: string, name: string): void {
    if (!this.labels.has(address)) this.labels.set(address, name)
  }

  #labelContract(address: string, abi: Abi): void {
    this.label(address, abi.name)
    for (const { name } of abi.assets) {
      const asset = this.ledger.dialect.assetOf(address, name)
      if (asset !== name) this.label(`asset ${asset}`, `${abi.name}::${name}`)
    }
  }

  /** Installs a contract of another party at its own address, after what it requires. */
  install(artifact: Artifact, address: string): void {
    if (this.ledger.hasContract(address)) return
    if (!this.ledger.install) throw unsupported(`Installing a contract at a given address on ${artifact.abi.chain}`)
    this.#installRequirements(artifact)
    const install = this.ledger.install.bind(this.ledger)
    this.ledger.tracer.only(undefined, () => install(artifact, address))
    this.#labelContract(address, artifact.abi)
  }

  #installRequirements({ requires = [] }: Artifact): void {
    for (const { artifact, address } of requires) if (address !== undefined) this.install(artifact, address)
  }

  #replay(before: Version, run: () => unknown, known?: Abi): Recording {
    const { ledger } = this
    const { listener, finish } = createRecorder(ledger.dialect, ({ address, contract }) => {
      if (known?.name === contract) return known
      return (address === undefined ? undefined : ledger.abiAt(address)) ?? this.#abis.get(contract)
    })
    ledger.journal.visit(before, () => ledger.tracer.only(listener, run))
    return finish()
  }
}
