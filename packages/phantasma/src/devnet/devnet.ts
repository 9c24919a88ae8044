import type {
  Abi,
  Artifact,
  BlockRef,
  Invocation,
  Options,
  RawEvent,
  RawReceipt,
  ReadResult,
  StateQuery,
  TransactionRequest,
} from '@quoin/core/adapter'
import { type Ledger as CoreLedger, EventLog, Table, Tracer } from '@quoin/core/engine'
import { QuoinError, toHex } from '@quoin/serialization'
import {
  asBytes,
  asNumber,
  asString,
  contractAddress,
  defaultOf,
  fromRawBytes,
  toMinimalBytes,
  VM_TYPES,
} from '@quoin/serialization/phantasma/internal'
import { dialect, FIRST_CUSTOM_EVENT } from '../client/dialect.js'
import { refuseEarlierBlock } from '../client/network/reads.js'
import { intentOf, returnedBy, storageArguments, storedType, writeCall } from '../client/requests.js'
import { ScriptBuilder } from '../client/script.js'
import { fromObject, nativeOf, resultOf, type StateNative, toObject } from '../client/shapes.js'
import { MAIN_CHAIN, type Transaction, withMinimalWork } from '../client/transaction.js'
import { type Block, type Entry, Ledger, NEXUS, runScript } from '../ledger/ledger.js'
import type { Environment } from '../ledger/runtime.js'
import { has, type Token } from '../ledger/state.js'
import { tombCodeOf } from '../project/code.js'
import { Code } from '../vm/instructions.js'
import { INITIAL_BALANCES, namedAddress } from './accounts.js'
import { failureOf, inspectorFor, Places } from './tracing.js'

/** Its id is worked out only when read. */
function refOf(block: Block): BlockRef {
  return {
    height: block.height,
    get id() {
      return block.id
    },
  }
}

function eventsOf(entry: Entry): RawEvent[] {
  const custom = entry.execution.events.filter(({ kind }) => kind >= FIRST_CUSTOM_EVENT)
  return custom.map(({ contract, ...payload }, index) => ({
    address: contractAddress(contract),
    codeId: contract,
    payload,
    index,
    block: entry.block,
    get txId() {
      return entry.made.id
    },
  }))
}

const invalid = (message: string): QuoinError => new QuoinError('INVALID_ARGUMENT', message, { path: '' })

/** Phantasma, as the test kit drives it. */
export class PhantasmaDevnet implements CoreLedger {
  readonly #ledger = new Ledger((entry) => {
    for (const event of eventsOf(entry)) this.#events.append(event.address, event)
  })
  readonly #state = this.#ledger.state
  readonly journal = this.#state.journal
  readonly tracer = new Tracer()
  readonly dialect = dialect
  readonly capabilities = { state: true, events: true, history: true, simulate: true, traces: true, batch: true }
  readonly #events = new EventLog<RawEvent>(this.journal)
  readonly #funded = new Table<string, true>(this.journal)
  /** The artifacts that were deployed, by their script in hex. */
  readonly #artifacts = new Map<string, Artifact>()
  readonly #artifactOfCode = new WeakMap<Code, Artifact | undefined>()
  readonly #places = new WeakMap<Artifact, Places>()

  account(name: string): string {
    const address = namedAddress(name)
    this.#fund(address)
    return address
  }

  #fund(address: string): void {
    if (this.#funded.has(address)) return
    this.#funded.set(address, true)
    for (const [symbol, amount] of Object.entries(INITIAL_BALANCES))
      this.setBalance(address, symbol, this.balance(address, symbol) + amount)
  }

  head() {
    const { head } = this.#ledger
    return Object.assign(refOf(head), { time: head.time * 1000 })
  }

  #token(symbol: string): Token {
    const token = this.#state.tokens.get(symbol)
    if (!token) throw invalid(`There is no token ${JSON.stringify(symbol)}`)
    return token
  }

  balance(address: string, symbol: string): bigint {
    return this.#state.balance(address, this.#token(symbol).symbol)
  }

  setBalance(address: string, symbol: string, amount: bigint): void {
    const token = this.#token(symbol)
    if (!has(token, 'Fungible')) throw invalid(`${symbol} is not fungible: mint its NFTs instead`)
    const change = amount - this.balance(address, symbol)
    this.#state.credit(address, symbol, change)
    this.#state.tokens.set(symbol, { ...token, supply: token.supply + change })
  }

  #artifactOf(code: Code | undefined): Artifact | undefined {
    if (code && !this.#artifactOfCode.has(code)) this.#artifactOfCode.set(code, this.#artifacts.get(toHex(code.script)))
    return code && this.#artifactOfCode.get(code)
  }

  #placesOf(code: Code): Places | undefined {
    const artifact = this.#artifactOf(code)
    const map = artifact && tombCodeOf(artifact).map
    if (artifact && map && !this.#places.has(artifact)) this.#places.set(artifact, new Places(artifact.abi.name, map))
    return artifact && this.#places.get(artifact)
  }

  #tracing(): Pick<Environment, 'listener' | 'inspect'> {
    const { listener } = this.tracer
    return listener
      ? { listener, inspect: (runtime) => inspectorFor(runtime, listener, (code) => this.#placesOf(code)) }
      : {}
  }

  abiAt(address: string): Abi | undefined {
    return this.#artifactOf(this.#state.contractAt(address)?.code)?.abi
  }

  hasContract(address: string): boolean {
    return this.#state.contractAt(address) !== undefined
  }

  read(call: Invocation, options: Options): ReadResult {
    refuseEarlierBlock(options)
    const { halt, context, stack, gas, logs } = this.#ledger.read(
      runScript(writeCall(new ScriptBuilder(), call).finish()),
      this.#tracing(),
    )
    return {
      cost: { gas },
      debug: logs,
      ...(halt ? { failure: failureOf(halt, context) } : { value: resultOf(nativeOf(call.fn), stack) }),
    }
  }

  /** The table and key under which a query's value is stored. */
  #slotOf(query: StateQuery) {
    if (!this.hasContract(query.address))
      throw new QuoinError('CONTRACT_NOT_FOUND', `${query.abi.name} is not deployed`, { address: query.address })
    const [, , key] = storageArguments(query)
    if (!key) return [this.#state.fields, `${query.abi.name} ${query.state.name}`] as const
    const listed = nativeOf<StateNative>(query.state).read === 'List.Get'
    return [
      this.#state.collection(query.abi.name, query.state.name),
      listed ? asString(key) : toHex(asBytes(key)),
    ] as const
  }

  readState(query: StateQuery, options: Options): { value: unknown } | null {
    refuseEarlierBlock(options)
    const native = nativeOf<StateNative>(query.state)
    const [table, key] = this.#slotOf(query)
    const bytes = table.get(key)
    const type = VM_TYPES[Number(asNumber(storedType(native)))] ?? 'Bytes'
    return !bytes && native.key
      ? null
      : { value: fromObject(native.value, bytes ? fromRawBytes(bytes, type) : defaultOf(type)) }
  }

  writeState(query: StateQuery, entry: { value: unknown } | null): void {
    const native = nativeOf<StateNative>(query.state)
    const [table, key] = this.#slotOf(query)
    const keepsList = entry ? Number(key) <= table.size : Number(key) === table.size - 1
    if (native.read === 'List.Get' && !keepsList)
      throw invalid(`${query.state.name} is a list of ${table.size}, which cannot have gaps`)
    if (entry) table.set(key, asBytes(toObject(native.value, entry.value)))
    else table.delete(key)
  }

  transact(from: string, request: TransactionRequest, options: Options): RawReceipt {
    const intent = intentOf(from, request, options)
    const code = new Code(intent.script)
    if (request.kind === 'deploy') this.#artifacts.set(tombCodeOf(request.artifact).script, request.artifact)
    if (request.kind === 'script') this.#artifactOfCode.set(code, request.artifact)
    const { head, pending } = this.#ledger
    const make = (): Transaction => {
      const payload = toMinimalBytes((BigInt(head.height) << 32n) + BigInt(pending))
      const draft = {
        nexus: NEXUS,
        chain: MAIN_CHAIN,
        script: intent.script,
        expiration: Math.min(head.time + 300, 2 ** 32 - 1),
        payload,
        signatures: [],
      }
      return intent.needsWork ? withMinimalWork(draft) : draft
    }
    const exposed = request.kind === 'call' && request.call.fn.access === 'private'
    const environment: Omit<Environment, 'time'> = {
      ...this.#tracing(),
      isSignedBy: (address) => address === from || intent.witnesses.some((witness) => witness.address === address),
      hasMinimalWork: () => intent.needsWork,
      privateMethod: (contract, name) =>
        exposed
          ? [...(this.#placesOf(contract.code)?.methods.values() ?? [])].find((each) => each.name === name)?.place[0]
          : undefined,
    }
    const entry = this.#ledger.transact(code, environment, make)
    const { halt, context, stack, gas, movements, logs } = entry.execution
    return {
      ...(halt ? { failure: failureOf(halt, context) } : { address: intent.address }),
      get value() {
        return halt ? undefined : returnedBy(intent, stack)
      },
      cost: { gas },
      fee: entry.fee,
      movements,
      debug: logs,
      get txId() {
        return entry.made.id
      },
      block: refOf(entry.block),
      get events() {
        return eventsOf(entry)
      },
    }
  }

  mine(count: number): void {
    for (let mined = 0; mined < count; mined++) this.#ledger.mine()
  }

  advanceTime(milliseconds: number): void {
    this.#ledger.mine(Math.ceil(milliseconds / 1000))
  }

  reorg(depth: number): void {
    this.#ledger.reorg(depth)
  }

  events(address: string): readonly RawEvent[] {
    return this.#events.of(address)
  }

  async handler() {
    return (await import('../node/handler.js')).createHandler({
      ledger: this.#ledger,
      fund: (address) => this.#fund(address),
    })
  }
}
