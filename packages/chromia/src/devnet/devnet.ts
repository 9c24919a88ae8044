import type {
  Abi,
  Invocation,
  Options,
  RawEvent,
  RawReceipt,
  ReadResult,
  TransactionRequest,
} from '@quoin/core/adapter'
import type { HttpHandler, Ledger } from '@quoin/core/engine'
import { QuoinError, unsupported } from '@quoin/serialization'
import { toId } from '../client/addresses.js'
import { dialect, noAssets } from '../client/dialect.js'
import { bodyOf, mountOf, queryArguments, refuseEarlierBlock } from '../client/requests.js'
import { fromWire } from '../client/values.js'
import { type Blockchain, failureOf } from '../ledger/blockchain.js'
import { moduleArgsOf, ridOf } from '../ledger/deployment.js'
import { type Block, type Included, Network } from '../ledger/network.js'
import type { Execution } from '../vm/machine.js'
import { publicKeyOfName } from './accounts.js'

function receiptOf(txId: string, execution: Execution<Included>): RawReceipt {
  const common = { txId, cost: execution.cost, debug: execution.output, fee: 0n, movements: [] }
  if (execution.status === 'halt')
    return { ...common, block: undefined, events: [], failure: failureOf(execution.halt) }
  const { block, events } = execution.value
  return {
    ...common,
    events,
    get block() {
      return { id: block.id, height: block.height }
    },
  }
}

/** Chromia, as the test kit drives it. */
export class ChromiaDevnet implements Ledger {
  readonly #network: Network
  readonly journal: Ledger['journal']
  readonly tracer: Ledger['tracer']
  readonly dialect = dialect
  readonly capabilities = { state: false, events: true, history: true, simulate: true, traces: true, batch: true }

  constructor(stepLimit?: number) {
    this.#network = new Network(stepLimit)
    this.journal = this.#network.journal
    this.tracer = this.#network.tracer
  }

  account(name: string): string {
    return publicKeyOfName(name)
  }

  head(): Block {
    return this.#network.head
  }

  balance(): never {
    throw noAssets()
  }

  setBalance(): never {
    throw noAssets()
  }

  abiAt(rid: string): Abi | undefined {
    return this.#network.find(rid)?.abi
  }

  hasContract(rid: string): boolean {
    return this.#network.find(rid) !== undefined
  }

  #blockchain(rid: string): Blockchain {
    const found = this.#network.find(rid)
    if (found) return found
    throw new QuoinError('CONTRACT_NOT_FOUND', `This devnet does not run the blockchain ${rid}`, { address: rid })
  }

  read(call: Invocation, options: Options): ReadResult {
    refuseEarlierBlock(options)
    const execution = this.#blockchain(call.address).query(mountOf(call.fn), queryArguments(call), this.tracer.listener)
    const common = { cost: execution.cost, debug: execution.output }
    if (execution.status === 'halt') return { ...common, failure: failureOf(execution.halt) }
    return { ...common, value: fromWire(call.fn.output, execution.value) }
  }

  readState(): never {
    throw unsupported('Reading state on Chromia', 'write a query')
  }

  writeState(): never {
    throw unsupported('Setting state on Chromia', 'write an operation')
  }

  transact(from: string, request: TransactionRequest, options: Options): RawReceipt {
    const salt = BigInt(this.#network.transactionCount)
    if (request.kind === 'deploy') {
      const { abi, code } = request.artifact
      const deployment = { name: abi.name, code, moduleArgs: moduleArgsOf(options.moduleArgs), salt }
      const address = ridOf(deployment)
      const receipt = receiptOf(address, this.#network.start(deployment))
      return receipt.failure ? receipt : Object.assign(receipt, { address })
    }
    const body = bodyOf(from, request, salt)
    const blockchain = this.#blockchain(toId(body.blockchainRid))
    const transaction = { ...body, signatures: body.signers.map(() => new Uint8Array(64)) }
    const execution = this.#network.transact(blockchain, transaction)
    return receiptOf(execution.rid, execution)
  }

  mine(count: number): void {
    for (let left = count; left > 0; left--) this.#network.mine()
  }

  advanceTime(milliseconds: number): void {
    this.#network.mine(Math.ceil(milliseconds))
  }

  reorg(): never {
    throw unsupported('A reorganisation on Chromia', 'its blocks are final')
  }

  events(rid: string): readonly RawEvent[] {
    return this.#network.events.of(rid)
  }

  async handler(): Promise<HttpHandler> {
    return (await import('../node/handler.js')).createHandler(this.#network)
  }
}
