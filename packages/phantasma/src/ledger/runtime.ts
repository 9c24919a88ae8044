import type { Movement } from '@quoin/core/adapter'
import type { Listener } from '@quoin/core/engine'
import {
  asAddress,
  asBytes,
  asNumber,
  asString,
  type ContractMethod,
  contractAddress,
  NULL_ADDRESS,
  type VMObject,
} from '@quoin/serialization/phantasma/internal'
import { FIRST_CUSTOM_EVENT, type Notice } from '../client/dialect.js'
import { encodeTokenEvent, KINDS } from '../client/event-kinds.js'
import { CONSTRUCTOR, NATIVE_CONTRACTS } from '../language/live-chain.js'
import { halt, MAX_GAS } from '../vm/limits.js'
import { type Host, type Inspector, Machine } from '../vm/machine.js'
import { sizeOf } from '../vm/structs.js'
import { callNative, type Escrow } from './gas.js'
import { callInterop } from './interops/index.js'
import { type Contract, ENTRY, isUser, type State } from './state.js'

export interface ChainEvent extends Notice {
  /** The name of the contract that was running. */
  readonly contract: string
}

export type Callable = Pick<Contract, 'name' | 'code' | 'abi'>

export interface Environment {
  /** In seconds. */
  readonly time: number
  readonly isSignedBy: (address: string) => boolean
  readonly hasMinimalWork: () => boolean
  readonly listener?: Listener | undefined
  readonly inspect?: ((runtime: Runtime) => Inspector) | undefined
  /** The offset of a private method that the test kit calls. */
  readonly privateMethod?: ((contract: Callable, name: string) => number | undefined) | undefined
}

/** One execution of a script: the chain, as the VM sees it. */
export class Runtime implements Host {
  readonly state: State
  readonly environment: Environment
  readonly machine: Machine
  readonly events: ChainEvent[] = []
  readonly movements: Movement[] = []
  readonly logs: string[] = []
  /** The contracts that are running, the innermost last. A halt leaves it as it was then. */
  readonly contexts = [ENTRY]
  readonly triggers: string[] = []
  escrow: Escrow | undefined

  constructor(state: State, environment: Environment) {
    this.state = state
    this.environment = environment
    this.machine = new Machine(this, MAX_GAS, environment.inspect?.(this))
  }

  get context(): string {
    return this.contexts.at(-1) ?? ENTRY
  }

  /** The running contract, for what a script may not do itself. */
  ownContract(action: string): string {
    return this.state.contracts.has(this.context)
      ? this.context
      : halt('NoContract', `only a deployed contract can ${action}`)
  }

  pop(): VMObject {
    const value = this.machine.pop()
    this.machine.work(sizeOf(value))
    return value
  }

  readonly address = (): string => asAddress(this.pop())
  readonly text = (): string => asString(this.pop())
  readonly number = (): bigint => asNumber(this.pop())
  readonly bytes = (): Uint8Array => asBytes(this.pop())

  /** A user who signed; a contract that is running, or whose owner is a witness. */
  isWitness(address: string): boolean {
    if (isUser(address)) return this.environment.isSignedBy(address)
    const contract = address === NULL_ADDRESS ? undefined : this.state.contractAt(address)
    if (!contract) return false
    return this.contexts.includes(contract.name) || (contract.owner !== address && this.isWitness(contract.owner))
  }

  /** Whether it is the address of the innermost contract. */
  isRunning(address: string): boolean {
    return this.state.contractAt(address)?.name === this.context
  }

  requireWitness(address: string): void {
    if (!this.isWitness(address)) halt('InvalidWitness', `${address} is not a witness of the transaction`)
  }

  interop(name: string): void {
    callInterop(this, name)
  }

  hasContext(name: string): boolean {
    return NATIVE_CONTRACTS.has(name) || this.#contextOf(name) !== undefined
  }

  /** A contract, or as `SYMBOL#1` the code of a series. */
  #contextOf(name: string): Callable | undefined {
    const series = name.includes('#') ? this.state.series.get(name.replace('#', ' ')) : undefined
    return series ? { ...series, name } : this.state.contracts.get(name)
  }

  switchTo(name: string): void {
    const method = this.text()
    const contract = this.#contextOf(name)
    if (!contract) {
      callNative(this, name, method)
      return
    }
    const found = findMethod(contract, method)
    const offset =
      found?.offset ?? (this.context === ENTRY ? this.environment.privateMethod?.(contract, method) : undefined)
    if (offset === undefined) halt('NoSuchMethod', `${name} has no method ${method}`)
    if (found?.name === CONSTRUCTOR || /^on[A-Z]/.test(found?.name ?? ''))
      halt('NotCallable', `only the chain calls ${found?.name}`)
    this.#enter(contract, offset)
  }

  #enter({ name, code }: Callable, offset: number): void {
    this.contexts.push(name)
    this.machine.run(code, offset)
    this.contexts.pop()
  }

  /** Calls a method, if there is one, on a stack of its own, and gives what it leaves there. */
  call(contract: Callable, name: string, args: readonly VMObject[]): VMObject[] | undefined {
    const method = findMethod(contract, name)
    if (!method) return undefined
    const outer = this.machine.stack
    const stack = args.toReversed()
    this.machine.stack = stack
    this.#enter(contract, method.offset)
    this.machine.stack = outer
    return stack
  }

  /** Whether the contract has that trigger. A trigger refuses by throwing. */
  trigger(contract: Contract | undefined, name: string, args: readonly VMObject[]): boolean {
    if (!contract || !findMethod(contract, name)) return false
    const guard = `${contract.name}.${name}`
    if (this.triggers.includes(guard)) halt('TriggerLoop', `${guard} was triggered while it ran`)
    this.triggers.push(guard)
    this.call(contract, name, args)
    this.triggers.pop()
    return true
  }

  notify(notice: Notice): void {
    const contract = this.context
    this.events.push({ ...notice, contract })
    if (notice.kind >= FIRST_CUSTOM_EVENT)
      this.environment.listener?.event?.({ address: contractAddress(contract), payload: notice })
  }

  /** What the running contract gets or gives is one event, a stake or a claim, which names only the other side. */
  record(movement: Movement & { readonly id?: bigint }): void {
    const { asset, from, to, amount, id } = movement
    const data = encodeTokenEvent(asset, id ?? amount)
    const tell = (kind: number, address: string | null): void => {
      if (address !== null) this.notify({ kind, address, data })
    }
    if (from === null || to === null) tell(to === null ? KINDS.TokenBurn : KINDS.TokenMint, from ?? to)
    else if (this.isRunning(to)) tell(KINDS.TokenStake, from)
    else if (this.isRunning(from)) tell(KINDS.TokenClaim, to)
    else {
      tell(KINDS.TokenSend, from)
      tell(KINDS.TokenReceive, to)
    }
    this.movements.push(movement)
    this.environment.listener?.movement?.(movement)
  }
}

export function findMethod({ abi }: Pick<Contract, 'abi'>, name: string): ContractMethod | undefined {
  const wanted = name.toLowerCase()
  return abi.methods.find((method) => method.name.toLowerCase() === wanted)
}
