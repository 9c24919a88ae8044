import type { Movement } from '@quoin/core/adapter'
import type { Listener } from '@quoin/core/engine'
import { fromHex, toHex } from '@quoin/serialization'
import {
  addressFromBytes,
  addressToBytes,
  formatAddress,
  parseAddress,
  type SilexValue,
  sizeOf,
} from '@quoin/serialization/silex/internal'
import type { EventPayload } from '../client/dialect.js'
import type { Permission } from '../client/intent.js'
import { XEL } from '../client/names.js'
import { MAX } from '../release/integers.js'
import { refused } from '../vm/faults.js'
import { show } from '../vm/identity.js'
import { type Instance, Machine } from '../vm/machine.js'
import type { Syscall } from '../vm/native.js'
import { asOpaque, NULL, type Slot, type Value } from '../vm/values.js'
import type { Block, Transaction } from './blocks.js'
import type { Contract, World } from './world.js'

/** An entry of `get_contract_logs`, with amounts as bigint and values not yet in JSON. */
export interface Log {
  readonly type: string
  readonly value?: unknown
}

export interface Emission extends EventPayload {
  readonly address: string
}

/** Who set an execution off. Its logs are kept under `id`. */
export interface Origin {
  readonly id: string
  readonly transaction?: Transaction
  /** The account that is asked for gas, where there is one. */
  readonly from?: string
  /** For a listener: the contract whose event it hears. */
  readonly emitter?: string
}

/** The block being built, and who watches it. */
export interface Setting {
  readonly world: World
  readonly block: Block
  readonly transactions: () => readonly Transaction[]
  readonly listener: Listener | undefined
  readonly syscalls: readonly Syscall<Execution>[]
}

export const hashValue = (hash: string | undefined): Value =>
  hash ? { kind: 'opaque', value: fromHex(hash), name: 'Hash' } : NULL
export const asHash = (slot: Slot): string => toHex(asOpaque('Hash', slot))
export const asAddress = (slot: Slot): string => formatAddress(addressFromBytes(asOpaque('Address', slot)))

const addresses = new Map<string, Value>()

/** Remembered, since a checksum costs more than most calls. */
export function addressValue(address: string): Value {
  if (addresses.size > 10_000) addresses.clear()
  const value = addresses.get(address) ?? {
    kind: 'opaque',
    value: addressToBytes(parseAddress(address)),
    name: 'Address',
  }
  addresses.set(address, value)
  return value
}

/** The size that limits and fees go by: bare bytes count without their framing. */
export const dataSize = (value: SilexValue): number => (value.kind === 'bytes' ? value.value.length : sizeOf(value))

/** One run of a contract, with all the contracts that it calls. It succeeds or fails as a whole. */
export class Execution extends Machine {
  readonly setting: Setting
  readonly world: World
  readonly height: number
  readonly origin: Origin
  /** The contract with which it began. */
  readonly entry: string
  readonly permission: Permission
  readonly logs: Log[] = []
  readonly movements: Movement[] = []
  readonly emissions: Emission[] = []
  readonly printed: string[] = []
  /** The part of `gas` that is not used but put by, for listeners and schedules. */
  reserved = 0
  /** Made on first use: gas that contracts have added from their own balances, and their isolated memory. */
  added: Map<string, number> | undefined = undefined
  memories: Map<string, Value> | undefined = undefined
  readonly #before = new Map<string, bigint | undefined>()

  constructor(setting: Setting, instance: Instance, gasLimit: number, origin: Origin, permission: Permission) {
    super(instance, gasLimit)
    this.setting = setting
    this.world = setting.world
    this.height = setting.block.height
    this.origin = origin
    this.entry = instance.address
    this.permission = permission
  }

  protected syscalls(): readonly Syscall<Execution>[] {
    return this.setting.syscalls
  }

  print(value: Value): void {
    this.printed.push(show(value))
    this.setting.listener?.debug?.(show(value))
  }

  /** The address of the contract that is running. */
  get self(): string {
    return this.instance.address
  }

  contractAt(address = this.self): Contract {
    const contract = this.world.contracts.get(address)
    if (!contract) throw refused(`there is no contract ${address}`)
    return contract
  }

  log(type: string, value: object): void {
    this.logs.push({ type, value: { contract: this.self, ...value } })
  }

  emit(payload: EventPayload): void {
    this.emissions.push({ address: this.self, ...payload })
    this.setting.listener?.event?.({ address: this.self, payload })
  }

  /** Whether the running contract can part with an amount. */
  affords(asset: string, amount: bigint): boolean {
    return amount > 0n && this.world.balance(this.self, asset) >= amount
  }

  /** `null` for `from` mints, and for `to` burns. */
  move(from: string | null, to: string | null, asset: string, amount: bigint): void {
    const { world } = this
    if (from) this.credit(from, asset, -amount)
    if (to && world.balance(to, asset) + amount > MAX.u64) throw refused('Overflow while crediting balance')
    if (to) this.credit(to, asset, amount)
    const record = from && to ? undefined : world.assets.get(asset)
    if (record) world.assets.set(asset, { ...record, supply: record.supply + (to ? amount : -amount) })
    const movement = { asset, from, to, amount }
    this.movements.push(movement)
    // The deposits come before there is a call to show them in, so the first call reports those itself.
    if (this.gas > 0) this.setting.listener?.movement?.(movement)
  }

  /** The XEL that a contract held before this execution and its deposits, or `undefined` if it had never held any. */
  balanceBefore(contract: string): bigint | undefined {
    return this.#before.has(contract) ? this.#before.get(contract) : this.world.holding(contract, XEL)
  }

  /** Changes a balance without a movement, as for gas. */
  credit(owner: string, asset: string, amount: bigint): void {
    if (asset === XEL && !this.#before.has(owner)) this.#before.set(owner, this.world.holding(owner, XEL))
    this.world.credit(owner, asset, amount)
  }

  reserve(gas: number): void {
    this.charge(gas)
    this.reserved += gas
  }
}
