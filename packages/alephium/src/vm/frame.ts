import type { LockupScript, Method, Script, Value } from '@quoin/serialization/ralph/internal'
import type { Funds } from './balances.js'
import type { Code } from './code.js'
import type { Instance } from './contract-pool.js'
import type { Execution } from './execution.js'
import { fail } from './failures.js'
import { STACK_SIZE } from './limits.js'
import type { Place } from './outcome.js'
import { FALSE } from './values.js'

/** The method of a script or a contract that a call runs. */
export interface Callee {
  readonly code: Code | Script
  readonly contract: Instance | undefined
  readonly index: number
  readonly method: Method
}

export function calleeOf(code: Code | Script, contract: Instance | undefined, index: number): Callee {
  return {
    code,
    contract,
    index,
    method: code.methods[index] ?? fail('InvalidMethodIndex', index, code.methods.length),
  }
}

/** One open call. Its part of the shared stack holds its locals, then its operands. */
export class Frame {
  readonly execution: Execution
  readonly caller: Frame | undefined
  readonly callee: Callee
  /** Absent in a script. */
  readonly contract: Instance | undefined
  /** Absent where the method uses no assets. */
  readonly funds: Funds | undefined
  readonly depth: number
  /** The index of the next instruction. */
  next = 0
  returns: readonly Value[] = []
  readonly #stack: Value[]
  readonly #locals: number
  readonly #floor: number
  #top: number

  constructor(
    execution: Execution,
    caller: Frame | undefined,
    callee: Callee,
    funds: Funds | undefined,
    args: readonly Value[],
  ) {
    this.execution = execution
    this.caller = caller
    this.callee = callee
    this.contract = callee.contract
    this.funds = funds
    this.depth = (caller?.depth ?? 0) + 1
    this.#stack = execution.stack
    this.#locals = caller ? caller.#top : 0
    this.#floor = this.#locals + callee.method.localsLength
    this.#top = this.#floor
    if (this.#floor > STACK_SIZE) fail('StackOverflow')
    for (let at = this.#locals; at < this.#floor; at++) this.#stack[at] = args[at - this.#locals] ?? FALSE
  }

  get place(): Place {
    const { code, index, method } = this.callee
    const instruction = Math.max(0, Math.min(this.next, method.instructions.length) - 1)
    return { code, contractId: this.contract?.id, method: index, instruction }
  }

  get args(): Value[] {
    return this.#stack.slice(this.#locals, this.#locals + this.callee.method.argsLength)
  }

  /** How many more values the stack takes. */
  get room(): number {
    return STACK_SIZE - this.#top
  }

  requireContract(): Instance {
    return this.contract ?? fail('ExpectAContract')
  }

  requireCaller(): Frame {
    return this.caller ?? fail('NoCaller')
  }

  requireFunds(): Funds {
    return this.funds ?? fail('NoBalanceAvailable')
  }

  /** Whether this call, or one that led to it, is the contract's. */
  isWithin(contractId: string): boolean {
    for (let frame: Frame | undefined = this; frame; frame = frame.caller) {
      if (frame.contract?.id === contractId) return true
    }
    return false
  }

  charge(gas: number): void {
    this.execution.meter.charge(gas)
  }

  #slot(index: number): number {
    const slot = this.#locals + index
    return slot < this.#floor ? slot : fail('InvalidVarIndex', index, this.#floor - this.#locals - 1)
  }

  local(index: number): Value {
    return this.#stack[this.#slot(index)] ?? FALSE
  }

  setLocal(index: number, value: Value): void {
    this.#stack[this.#slot(index)] = value
  }

  push(value: Value): void {
    if (this.#top >= STACK_SIZE) fail('StackOverflow')
    this.#stack[this.#top++] = value
  }

  pop(): Value {
    if (this.#top <= this.#floor) fail('StackUnderflow')
    return this.#stack[--this.#top] ?? FALSE
  }

  /** The deepest first. */
  popMany(count: number): Value[] {
    if (count > this.#top - this.#floor) fail('StackUnderflow')
    this.#top -= count
    return this.#stack.slice(this.#top, this.#top + count)
  }

  popBool(): boolean {
    const top = this.pop()
    return top.type === 'Bool' ? top.value : fail('InvalidType', 'Bool', top)
  }

  popU256(): bigint {
    const top = this.pop()
    return top.type === 'U256' ? top.value : fail('InvalidType', 'U256', top)
  }

  popI256(): bigint {
    const top = this.pop()
    return top.type === 'I256' ? top.value : fail('InvalidType', 'I256', top)
  }

  popBytes(): Uint8Array {
    const top = this.pop()
    return top.type === 'ByteVec' ? top.value : fail('InvalidType', 'ByteVec', top)
  }

  popAddress(): LockupScript {
    const top = this.pop()
    return top.type === 'Address' ? top.value : fail('InvalidType', 'Address', top)
  }

  popAssetAddress(): LockupScript {
    const address = this.popAddress()
    return address.kind === 'p2c' ? fail('InvalidAssetAddress', address) : address
  }

  popContractId(): Uint8Array {
    const id = this.popBytes()
    return id.length === 32 ? id : fail('InvalidContractId', id)
  }

  /** Hands the method's results to the caller. */
  deliver(): void {
    const { caller } = this
    this.returns = this.popMany(this.callee.method.returnLength)
    if (!caller) return
    for (const value of this.returns) caller.push(value)
    if (this.contract && !caller.contract && caller.funds) this.execution.treasury.chainInto(caller.funds)
  }
}
