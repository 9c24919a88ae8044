import { Cell, type Host, type Listener, Source, Table, type Version } from '@quoin/core/engine'
import { QuoinError } from '@quoin/serialization'
import { type ClarityValue, type Epoch, formatEpoch, NONE } from '@quoin/serialization/clarity/internal'
import { STX } from '../../client/dialect.js'
import { blockLimit, type Cost } from '../../costs/index.js'
import type { Program } from '../../language/program.js'
import { type ClarityVersion, defaultVersion } from '../../language/versions.js'
import { Chainstate } from '../../ledger/chainstate.js'
import { BOOT_ADDRESSES, nameIn } from '../../project/ids.js'
import type { Context, Contract, ContractCall, Execution } from '../../vm/index.js'
import { libraryOf } from '../setup.js'
import { balanceOf, setBalance } from '../state.js'
import { haltError } from './halts.js'

/** An execution that ran to its end, with an `err` or not. */
export type Completed = Execution & { readonly value: ClarityValue; readonly memory: number }

export interface SimulatorOptions extends Host {
  readonly projectCache?: string
  /** Whether a call is held to the block limit, as on Clarinet when it tracks costs. */
  readonly limitsCosts: boolean
}

const UNLIMITED: Cost = {
  runtime: Infinity,
  readCount: Infinity,
  readLength: Infinity,
  writeCount: Infinity,
  writeLength: Infinity,
}

/** A chain as Clarinet's simnet runs one: no fees, nonces or post-conditions, and a newest block that is always open. */
export class Simulator {
  readonly chain: Chainstate
  /** Who evaluates snippets, and whose contracts a bare name stands for. */
  readonly sender: Cell<string>
  readonly #limitsCosts: boolean
  readonly #snippets: Table<string, true>
  /** Everyone who has held each non-fungible asset, as `ASSET OWNER`. */
  readonly #holders: Table<string, true>
  #last: { readonly before: Version; readonly run: () => unknown } | undefined

  constructor({ limitsCosts, projectCache, ...host }: SimulatorOptions) {
    const genesisTime = Math.floor(Date.now() / 1000)
    this.chain = new Chainstate({ epoch: 2.05, genesisTime, library: libraryOf(host, projectCache) })
    const { journal } = this.chain
    this.sender = new Cell<string>(journal, BOOT_ADDRESSES[1])
    this.#snippets = new Table(journal)
    this.#holders = new Table(journal)
    this.#limitsCosts = limitsCosts
  }

  get limit(): Cost {
    return blockLimit(this.chain.epoch)
  }

  restore(version: Version): void {
    this.chain.journal.restore(version)
    this.#last = undefined
  }

  /** Goes on by Stacks blocks, or with `burn` by whole tenures. */
  advance(count: number, burn: boolean): void {
    for (let mined = 0; mined < count; mined++) this.chain.openBlock({ burnBlocks: burn ? 1 : 0 })
  }

  /** An epoch from 3.0 on starts with a tenure. */
  setEpoch(epoch: Epoch): void {
    if (epoch === this.chain.epoch) return
    this.chain.setEpoch(epoch)
    if (epoch >= 3) this.advance(1, true)
  }

  call(call: ContractCall, sender: string): Completed {
    return this.#run(sender, (context) => this.chain.machine.call(call, context))
  }

  transfer(amount: bigint, to: string, sender: string): Completed {
    return this.#run(sender, (context) => this.chain.machine.transferStx({ to, amount }, context))
  }

  /** Deploys what has been checked already. */
  deployProgram(program: Program, sender: string): Completed {
    return this.#run(sender, (context) => this.chain.machine.deploy(program, context))
  }

  deploy(id: string, text: string, version: ClarityVersion | undefined, sender: string): Completed {
    const { epoch } = this.chain
    if (this.chain.program(id))
      throw new QuoinError('SIMNET_ERROR', `${id} is already deployed (ContractAlreadyExists)`, {})
    if (version !== undefined && version > defaultVersion(epoch)) {
      throw new QuoinError('SIMNET_ERROR', `Clarity ${version} can not be used with ${formatEpoch(epoch)}`, {})
    }
    const source = new Source(`${nameIn(id)}.clar`, text.replaceAll('\r\n', '\n'))
    const publication = { id, source, version: version ?? defaultVersion(epoch), epoch }
    return this.#run(sender, (context) => this.chain.publish({ ...publication, eitherParser: true }, context))
  }

  /** A snippet is a contract of its own. It keeps its effects whatever its value. */
  evaluate(snippet: string): Completed {
    const sender = this.sender.get()
    const id = `${sender}.contract-${this.#snippets.size}`
    const completed = this.deploy(id, snippet, undefined, sender)
    this.#snippets.set(id, true)
    const hasValue = this.chain.program(id)?.statements.some(({ kind }) => kind === 'expression')
    return hasValue ? completed : { ...completed, value: NONE }
  }

  /** The deployed contracts, without those that snippets made, in the order of their ids. */
  contracts(): Contract[] {
    const deployed = this.chain.machine.contracts().filter(({ id }) => !this.#snippets.has(id))
    return deployed.sort((a, b) => (a.id < b.id ? -1 : 1))
  }

  /** Adds to a balance of STX, or of a token named as `assets` names it or by its full id. Returns the new balance. */
  mint(asset: string, owner: string, amount: bigint): bigint {
    const id =
      asset === STX ? asset : asset.replace(/^\./, `${this.sender.get()}.`).replace(/^([^.]+\.[^.]+)\./, '$1::')
    const balance = balanceOf(this.chain, owner, id) + amount
    setBalance(this.chain, owner, id, balance)
    return balance
  }

  /** Runs the last execution again, on the state that it had, for a listener. */
  replay(listener: Listener): void {
    const { journal, tracer } = this.chain
    const last = this.#last
    if (last) journal.visit(last.before, () => tracer.only(listener, last.run))
  }

  /** Each asset's holders, under Clarinet's names for assets: `STX` and `.contract.token`. */
  assets(): Map<string, Map<string, bigint>> {
    const { accounts, machine } = this.chain
    const assets = new Map([
      [STX, new Map(accounts.principals().map((owner) => [owner, accounts.get(owner).unlocked]))],
    ])
    const add = (asset: string, owner: string, amount: bigint) => {
      const name = `.${nameIn(asset).replace('::', '.')}`
      const holders = assets.get(name) ?? new Map<string, bigint>()
      assets.set(name, holders.set(owner, (holders.get(owner) ?? 0n) + amount))
    }
    for (const [key] of this.#holders.entries()) {
      const [asset = '', owner = ''] = key.split(' ')
      add(asset, owner, 0n)
    }
    for (const { fungibleTokens, nonFungibleTokens } of machine.contracts()) {
      for (const { asset, balances } of fungibleTokens.values())
        for (const [owner, amount] of balances.entries()) add(asset, owner, amount)
      for (const { asset, tokens } of nonFungibleTokens.values())
        for (const [, { owner }] of tokens.entries()) add(asset, owner, 1n)
    }
    const byKey = ([a]: readonly [string, unknown], [b]: readonly [string, unknown]) => (a < b ? -1 : 1)
    return new Map([...assets].sort(byKey).map(([name, holders]) => [name, new Map([...holders].sort(byKey))]))
  }

  /** Throws `SIMNET_ERROR` for a halt, which Clarinet treats as the test's fault rather than as an outcome. */
  #run(sender: string, action: (context: Context) => Execution): Completed {
    const start = () => this.chain.context(sender, this.#limitsCosts ? this.limit : UNLIMITED)
    this.#last = { before: this.chain.journal.snapshot(), run: () => action(start()) }
    const context = start()
    const execution = action(context)
    if (execution.status !== 'halt') {
      for (const { asset, to, token } of execution.movements) if (token && to) this.#holders.set(`${asset} ${to}`, true)
      return { ...execution, memory: context.meter.memory }
    }
    throw haltError(this.chain, execution.halt, (listener) => this.replay(listener))
  }
}
