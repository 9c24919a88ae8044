import { Cell, EventLog, Source, Table } from '@quoin/core/engine'
import { QuoinError } from '@quoin/serialization'
import type { ClarityValue, Epoch } from '@quoin/serialization/clarity/internal'
import { blockLimit, type Cost, DIMENSIONS, NO_COST } from '../costs/index.js'
import { defaultVersion, isClarityVersion } from '../language/versions.js'
import { isRejection } from '../vm/halts.js'
import type { Execution } from '../vm/index.js'
import type { Header } from './block.js'
import { BURN_BLOCK_SECONDS, type Opening } from './blocks.js'
import { AnalysisHalt, Chainstate, type ChainstateOptions } from './chainstate.js'
import { violation } from './post-conditions.js'
import { feeOf, type PrintEvent, printsOf, Receipt, type Submission } from './receipt.js'

/** What a node lets one read-only call cost. */
const READ_ONLY_LIMIT: Cost = {
  runtime: 1_000_000_000,
  readCount: 100,
  readLength: 200_000,
  writeCount: 0,
  writeLength: 0,
}

export interface StacksLedgerOptions extends ChainstateOptions {
  /** `false` lets a read-only call cost as much as a block. */
  readonly readOnlyLimit?: boolean
}

/** What a transaction made in the process may bring beyond its bytes. */
export interface Privileges {
  /** Lets it call a private function. */
  readonly anyAccess?: boolean
  /** The file that a deploy's source came from, for traces and coverage. */
  readonly source?: Source
  /** An earlier epoch, by whose rules a deploy is checked. */
  readonly epoch?: Epoch
}

export interface ReadOnlyCall {
  readonly contract: string
  readonly function: string
  readonly args: readonly ClarityValue[]
  readonly sender: string
  readonly sponsor?: string | undefined
}

interface BlockCost {
  readonly header: Header
  readonly cost: Cost
}

/** Whether a miner may include a transaction that ran this way. */
export function isMinable(execution: Execution): boolean {
  if (execution.status !== 'halt') return true
  return execution.halt instanceof AnalysisHalt ? !execution.halt.unminable : !isRejection(execution.halt)
}

/** Transactions and their blocks, on a chainstate. */
export class StacksLedger {
  readonly chain: Chainstate
  /** Each contract's confirmed prints. */
  readonly prints: EventLog<PrintEvent>
  /** The transaction that deployed each contract. Boot contracts and installed requirements have none. */
  readonly deploys: Table<string, Receipt>
  readonly limitsReads: boolean
  /** What a block of several transactions has cost so far. One alone is held to the limit by its own meter. */
  readonly #shared: Cell<BlockCost | undefined>

  constructor(options: StacksLedgerOptions = {}) {
    this.chain = new Chainstate(options)
    this.prints = new EventLog(this.chain.journal)
    this.deploys = new Table(this.chain.journal)
    this.#shared = new Cell<BlockCost | undefined>(this.chain.journal, undefined)
    this.limitsReads = options.readOnlyLimit ?? true
    // Contracts take the block before theirs for granted, on both chains.
    this.mine(1)
  }

  /**
   * Runs an admitted transaction in the open block, or in a new one. An aborted one keeps only its fee and nonces.
   * One that no block may hold (see `isMinable`) keeps nothing, and neither does an exception.
   */
  execute(submission: Submission, privileges: Privileges = {}): Receipt {
    const { journal } = this.chain
    const start = journal.snapshot()
    let kept = false
    try {
      const receipt = this.#apply(submission, privileges)
      kept = isMinable(receipt.execution)
      return receipt
    } finally {
      if (!kept) journal.restore(start)
    }
  }

  /** Runs a read-only function at the tip, under the node's limit, and keeps nothing. */
  read(call: ReadOnlyCall): Execution {
    const { chain } = this
    // A boot contract that this deploys should outlast the call.
    chain.program(call.contract)
    const context = chain.context(call.sender, this.limitsReads ? READ_ONLY_LIMIT : undefined, call.sponsor)
    const checkpoint = chain.journal.checkpoint()
    const execution = chain.machine.call(call, context)
    chain.journal.rollback(checkpoint)
    return execution
  }

  /** Finishes the open block, and then as many empty ones as make `count`. Each empty block starts a tenure. */
  mine(count: number): void {
    const { isOpen } = this.chain.blocks
    if (isOpen) this.#confirm()
    for (let mined = isOpen ? 1 : 0; mined < count; mined++) this.#mineEmpty({ burnBlocks: 1 })
  }

  /** Mines a block this much later, after a burn block for every ten minutes. */
  advanceTime(seconds: number): void {
    this.mine(0)
    this.#mineEmpty({ burnBlocks: Math.floor(seconds / BURN_BLOCK_SECONDS), seconds: Math.max(1, seconds) })
  }

  /** Replaces the newest `depth` blocks, and the open one, by `depth + 1` empty ones. */
  reorg(depth: number): void {
    const { blocks, journal } = this.chain
    const { height, fork } = blocks.head.header
    if (depth > height) {
      throw new QuoinError('INVALID_OPTION', `The chain has only ${height} blocks to replace`, { option: 'depth' })
    }
    if (height - depth < blocks.tip.height) journal.restore(blocks.stateAfter(height - depth))
    for (let mined = 0; mined <= depth; mined++) this.#mineEmpty({ burnBlocks: 1, fork: fork + 1 })
  }

  #mineEmpty(opening: Opening): void {
    this.chain.openBlock(opening)
    this.chain.blocks.seal()
  }

  #confirm(): void {
    const block = this.chain.blocks.seal()
    for (const receipt of block.receipts)
      for (const print of printsOf(receipt)) this.prints.append(print.address, print)
  }

  #apply(submission: Submission, privileges: Privileges): Receipt {
    const { transaction, sender, sponsor } = submission
    const { chain } = this
    const { accounts, blocks, journal, epoch } = chain
    const shared = blocks.isOpen
    if (!shared) chain.openBlock()
    const fee = feeOf(transaction)
    accounts.charge(sender, sponsor === undefined ? fee : 0n)
    if (sponsor === sender) accounts.pay(sender, fee)
    else if (sponsor !== undefined) accounts.charge(sponsor, fee)

    const paid = journal.checkpoint()
    const execution = this.#run(submission, privileges)
    // The node checks post-conditions after an `err` too, against nothing having moved.
    const guarded = execution.status !== 'halt' && transaction.payload.kind !== 'transfer'
    const receipt = new Receipt(
      submission,
      execution,
      guarded ? violation(transaction, sender, execution, epoch >= 4) : undefined,
    )
    if (receipt.status !== 'success') journal.rollback(paid)
    else if (transaction.payload.kind === 'deploy') this.deploys.set(`${sender}.${transaction.payload.name}`, receipt)
    if (shared && isMinable(execution)) this.#chargeBlock(execution.cost)
    blocks.add(receipt)
    return receipt
  }

  #run({ transaction: { payload }, sender, sponsor }: Submission, privileges: Privileges): Execution {
    const { chain } = this
    const context = chain.context(sender, undefined, sponsor)
    switch (payload.kind) {
      case 'transfer':
        return chain.machine.transferStx({ to: payload.recipient, amount: payload.amount, memo: payload.memo }, context)
      case 'call': {
        const call = { contract: payload.contract, function: payload.functionName, args: payload.args }
        return chain.machine.call(privileges.anyAccess ? { ...call, access: 'any' } : call, context)
      }
      case 'deploy': {
        const { source = new Source(`${payload.name}.clar`, payload.source), epoch = chain.epoch } = privileges
        const version = isClarityVersion(payload.clarityVersion) ? payload.clarityVersion : defaultVersion(chain.epoch)
        return chain.publish({ id: `${sender}.${payload.name}`, source, version, epoch }, context)
      }
    }
  }

  #chargeBlock(added: Cost): void {
    const { tip: header, latest } = this.chain.blocks
    const known = this.#shared.get()
    const cost = { ...(known?.header === header ? known.cost : (latest?.cost ?? NO_COST)) }
    for (const name of DIMENSIONS) cost[name] += added[name]
    this.#shared.set({ header, cost })
    const limit = blockLimit(this.chain.epoch)
    const dimension = DIMENSIONS.find((name) => cost[name] > limit[name])
    if (!dimension) return
    const message = `The block is full: its ${dimension} would be ${cost[dimension]}, over the limit of ${limit[dimension]}. Mine it first`
    throw new QuoinError('BLOCK_FULL', message, { dimension })
  }
}
