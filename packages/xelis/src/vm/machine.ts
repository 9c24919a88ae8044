import { Halt } from '@quoin/core/engine'
import { LIMITS } from '../release/limits.js'
import type { Code, Instruction } from './code.js'
import { BAD_VALUE, illegal, outOfMemory } from './faults.js'
import type { NativeResult, Syscall, Task } from './native.js'
import { asBool, asInt, copy, look, memoryOf, NULL, type Slot, shared, type Value } from './values.js'

/** A module, and the contract as which it runs. */
export interface Instance {
  readonly code: Code
  readonly address: string
  readonly caller: string | undefined
  readonly deposits: ReadonlyMap<string, bigint>
}

/** An open `foreach`. */
export interface Loop {
  readonly over: Slot
  index: bigint
}

export class Frame {
  readonly instance: Instance
  readonly chunk: number
  /** The offset of the next instruction. */
  next = 0
  registers: Slot[] = []
  readonly loops: Loop[] = []
  /** For a closure: the chunk whose registers it shares. */
  origin: number | undefined = undefined
  /** A frame that has just made a closure outlives its return, `parked`, until a closure has used it. */
  capture: 'none' | 'made' | 'waiting' | 'used' = 'none'
  parked = false

  constructor(instance: Instance, chunk: number) {
    this.instance = instance
    this.chunk = chunk
  }
}

/** Watches a run. Every `enter` gets an `exit`, unless the run halts. */
export interface Inspector {
  enter(frame: Frame): void
  exit(frame: Frame): void
  before(frame: Frame, offset: number): void
  after(frame: Frame, offset: number, jumped: boolean): void
}

function partsOfClosure(closure: Slot): Value[] {
  const value = look(closure)
  if (value.kind === 'u16') throw illegal('a built-in takes a closure written with |…|, not the name of a function')
  return value.kind === 'object' ? value.value.map((cell) => cell.value) : []
}

/** Stands on the call stack where one module has called another. */
const BOUNDARY = 'boundary'

/** Runs bytecode, counting gas and memory as the chain does. One machine runs once. */
export abstract class Machine {
  gas = 0
  gasLimit: number
  readonly stack: Slot[] = []
  /** The instance whose code is running. */
  instance: Instance
  inspector: Inspector | undefined = undefined
  #memory = 0
  #peak = 0
  #depth = 0
  #modules = 1
  readonly #calls: (Frame | typeof BOUNDARY)[] = []
  readonly #tasks: { readonly task: Task; readonly discards: boolean }[] = []

  constructor(instance: Instance, gasLimit: number) {
    this.instance = instance
    this.gasLimit = gasLimit
  }

  protected abstract syscalls(): readonly Syscall<Machine>[]

  /** Takes what `println` and `debug` write. */
  abstract print(value: Value): void

  charge(gas: number): void {
    this.gas += gas
    if (this.gas > this.gasLimit) this.#exhaust()
  }

  #exhaust(): never {
    this.gas = this.gasLimit
    throw new Halt('NOT_ENOUGH_GAS', `it needs more than its ${this.gasLimit} gas`)
  }

  checkMemory(bytes: number): void {
    if (this.#memory + bytes > LIMITS.memory) throw outOfMemory()
  }

  /** Each byte by which memory passes its peak costs one gas. Most operators never give theirs back. */
  allocate(bytes: number): void {
    const memory = this.#memory + bytes
    if (memory > this.#peak) {
      this.checkMemory(bytes)
      this.charge(memory - this.#peak)
      this.#peak = memory
    }
    this.#memory = memory
  }

  release(slot: Slot): void {
    this.#memory = Math.max(0, this.#memory - memoryOf(slot))
  }

  push(slot: Slot): void {
    if (this.stack.push(slot) > LIMITS.stack) throw illegal('stack overflow')
  }

  /** Pushes what takes new memory. */
  give(slot: Slot): void {
    this.allocate(memoryOf(slot))
    this.push(slot)
  }

  pushAll(slots: readonly Slot[]): void {
    if (this.stack.length + slots.length >= LIMITS.stack) throw illegal('stack overflow')
    this.stack.push(...slots)
  }

  pop(): Slot {
    const slot = this.stack.pop()
    if (!slot) throw illegal('the stack is empty: a function that was to return a value did not')
    return slot
  }

  /** The top `count` slots, bottom first. */
  popMany(count: number): Slot[] {
    if (count > this.stack.length) throw illegal('the stack has too few values')
    return this.stack.splice(this.stack.length - count)
  }

  #open(frame: Frame): true {
    if (this.#depth >= LIMITS.calls) throw illegal(`calls nest more than ${LIMITS.calls} deep`)
    this.#depth++
    this.#calls.push(frame)
    this.inspector?.enter(frame)
    return true
  }

  #suspend(frame: Frame): void {
    frame.capture = 'waiting'
    this.#calls.push(frame)
  }

  #end(frame: Frame): void {
    this.#depth--
    frame.origin = undefined
    this.inspector?.exit(frame)
  }

  #callee({ instance }: Frame, chunk: number): Frame {
    if (!instance.code.isCallable(chunk)) throw illegal(`chunk ${chunk} cannot be called`)
    return new Frame(instance, chunk)
  }

  call(caller: Frame, chunk: number): true {
    const callee = this.#callee(caller, chunk)
    this.#suspend(caller)
    return this.#open(callee)
  }

  /** The nearest frame of a chunk in the running module. */
  #find(chunk: number): Frame | undefined {
    const found = this.#calls.findLast((each) => each === BOUNDARY || each.chunk === chunk)
    return found === BOUNDARY ? undefined : found
  }

  /** A closure is its chunk, a flag, and the chunk that made it. One called from its sibling takes that one's place. */
  callClosure(caller: Frame, closure: Slot): true {
    const [id, isNative, maker, extra] = partsOfClosure(closure)
    if (!id || !isNative || !maker || extra || asBool(isNative)) throw illegal('this value is not a closure')
    const callee = this.#callee(caller, Number(asInt('u16', id)))
    const origin = Number(asInt('u16', maker))
    const isSibling = caller.origin === origin
    if (isSibling && caller.chunk === callee.chunk) {
      this.inspector?.exit(caller)
      caller.next = 0
      this.#calls.push(caller)
      this.inspector?.enter(caller)
      return true
    }
    const owner = isSibling || caller.chunk === origin ? caller : this.#find(origin)
    if (owner) {
      owner.registers = owner.registers.map(shared)
      owner.capture = 'used'
      callee.registers = [...owner.registers]
      callee.origin = origin
    }
    if (isSibling) this.#end(caller)
    else this.#suspend(caller)
    return this.#open(callee)
  }

  /** Returns true where the built-in has called other code. */
  syscall(frame: Frame, id: number): boolean {
    const syscall = this.syscalls()[id]
    if (!syscall) throw illegal(`there is no built-in ${id}`)
    // The chain charges a built-in's price twice: before and after it takes the arguments.
    this.charge(syscall.gas)
    const args = this.popMany(syscall.arity)
    for (const argument of args) this.release(argument)
    this.charge(syscall.gas)
    return this.#accept(frame, syscall.run(this, ...args) ?? undefined)
  }

  #accept(frame: Frame, result: NativeResult): boolean {
    if (!result) return false
    if (result.kind === 'task') return this.#resume(frame, result.value, NULL)
    if (result.kind === 'closure') return this.callClosure(frame, result.value)
    if (result.kind !== 'module') {
      this.give(result)
      return false
    }
    this.pushAll(result.args.toReversed())
    if (this.#modules++ >= LIMITS.modules) throw illegal(`more than ${LIMITS.modules} contracts call each other`)
    this.#suspend(frame)
    this.#calls.push(BOUNDARY)
    return this.#open(new Frame(result.value, result.chunk))
  }

  #resume(frame: Frame, task: Task, answer: Slot): boolean {
    const { done, value } = task.next(answer)
    if (done) return this.#accept(frame, value)
    if (this.#tasks.push({ task, discards: value.discards === true }) > LIMITS.callbacks)
      throw illegal('too many callbacks')
    for (const argument of value.args.toReversed()) this.give(argument)
    return this.callClosure(frame, value.closure)
  }

  /** Any return resumes the newest waiting built-in, even that of a function which its closure has called. */
  return(frame: Frame): true {
    const waiting = this.#tasks.pop()
    if (!waiting || !this.#resume(frame, waiting.task, waiting.discards ? NULL : this.pop())) this.#close(frame)
    return true
  }

  #close(frame: Frame): void {
    this.#end(frame)
    if (frame.capture === 'made' && this.#depth > 0) {
      frame.parked = true
      this.#depth++
      this.#suspend(frame)
    } else {
      for (const slot of frame.registers) this.release(slot)
    }
  }

  /** A parked frame sinks below its caller for as long as no closure has used it. */
  #sink(frame: Frame): void {
    const above = this.#calls.at(-1)
    if (frame.capture !== 'waiting') this.#depth--
    else if (typeof above !== 'object' || above.parked)
      throw illegal('a function returned a closure that was never called')
    else this.#calls.splice(-1, 0, frame)
  }

  #execute(frame: Frame): void {
    const { code } = frame.instance
    const { inspector } = this
    const decoded = code.decoded[frame.chunk] ?? []
    let instruction: Instruction | undefined
    this.instance = frame.instance
    try {
      for (;;) {
        const offset = frame.next
        instruction = decoded[offset] ?? code.decode(frame.chunk, offset)
        if (!instruction) break
        inspector?.before(frame, offset)
        frame.next = instruction.next
        this.charge(instruction.gas)
        const run = inspector ? instruction.run : instruction.runAhead
        if (run(this, frame, instruction.first, instruction.second)) return
        inspector?.after(frame, offset, frame.next !== instruction.next)
      }
    } catch (error) {
      if (!(error instanceof Halt) || error.reason !== BAD_VALUE) throw error
      const inNative = instruction?.opcode === 'SysCall' || instruction?.opcode === 'Return'
      throw new Halt(inNative ? 'RUNTIME_ERROR' : 'ILLEGAL_STATE', error.message)
    }
    this.#close(frame)
  }

  /** Runs a chunk to its end, and gives what it leaves on the stack. Throws `Halt`. */
  run(chunk: number, args: readonly Value[]): readonly Value[] {
    for (const argument of args.toReversed()) this.give(argument)
    this.#open(new Frame(this.instance, chunk))
    for (let top = this.#calls.pop(); top; top = this.#calls.pop()) {
      if (top === BOUNDARY) this.#modules--
      else if (top.parked) this.#sink(top)
      else this.#execute(top)
    }
    return this.stack.map(copy)
  }
}

/** An entry must leave exactly one value. */
export function onlyResult([value, ...others]: readonly Value[]): Value {
  if (!value) throw illegal('the entry left no value')
  if (others.length === 0) return value
  throw illegal('a value was left unused, as where another contract returns one: write `let _ =` before that call')
}
