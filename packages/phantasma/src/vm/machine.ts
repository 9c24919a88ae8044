import { Halt, Meter } from '@quoin/core/engine'
import { QuoinError } from '@quoin/serialization'
import { asBool, asString, cast, NONE, VM_TYPES, type VMObject } from '@quoin/serialization/phantasma/internal'
import { REGISTERS } from '../client/opcodes.js'
import { type Code, gasOf, type Instruction } from './instructions.js'
import { halt, MAX_FRAMES, MAX_STACK, MAX_VALUE_SIZE, MAX_WORK, pastLimit } from './limits.js'
import { BINARY, UNARY } from './operations.js'
import { getField, StructWriter, sizeOf } from './structs.js'

/** The reason of the halt that THROW causes. Its message is the contract's. */
export const THROWN = 'Thrown'

/** What is outside the VM. Both take their arguments from the machine's stack, and leave their results there. */
export interface Host {
  interop(name: string): void
  hasContext(name: string): boolean
  switchTo(name: string): void
}

/** Told of each frame of some code, where someone traces. */
export interface Inspector {
  frame(code: Code, offset: number, run: (probe: Probe | undefined) => void): void
}

export interface Probe {
  step(offset: number): void
  branch(offset: number, condition: boolean): void
}

/** What stopped an execution, from a halt or from a value that did not convert. */
export function toHalt(thrown: unknown): Halt {
  if (thrown instanceof Halt) return thrown
  if (!(thrown instanceof QuoinError)) throw thrown
  const reason = thrown.code.toLowerCase().replace(/(?:^|_)(\w)/g, (_: string, letter: string) => letter.toUpperCase())
  return new Halt(reason, thrown.message)
}

const meterFor = (limit: number): Meter =>
  new Meter(limit, () => new Halt('OutOfGas', `the gas limit of ${limit} was reached`))

/** PhantasmaVM: registers for each frame, and one stack for all. */
export class Machine {
  stack: VMObject[] = []
  meter: Meter
  readonly #host: Host
  readonly #inspector: Inspector | undefined
  readonly #structs = new StructWriter((amount) => this.work(amount))
  #frames = 0
  #work = 0

  constructor(host: Host, gasLimit: number, inspector?: Inspector) {
    this.#host = host
    this.#inspector = inspector
    this.meter = meterFor(gasLimit)
  }

  /** Sets another limit. What has been used counts towards it. */
  limitGas(limit: number): void {
    const { used } = this.meter
    this.meter = meterFor(limit)
    this.meter.charge(used)
  }

  work(amount: number): void {
    this.#work += amount
    if (this.#work > MAX_WORK) pastLimit('The size of all values handled', MAX_WORK)
  }

  push(value: VMObject): void {
    if (this.stack.push(value) > MAX_STACK) pastLimit('The height of the stack', MAX_STACK)
  }

  pop(): VMObject {
    return this.stack.pop() ?? halt('EmptyStack', 'the stack is empty: an argument or a result is missing')
  }

  /** Runs code in a new frame, until its RET. */
  run(code: Code, offset: number, registers = REGISTERS): void {
    if (++this.#frames > MAX_FRAMES) pastLimit('The depth of calls', MAX_FRAMES)
    const execute = (probe?: Probe): void => this.#execute(code, offset, Array(registers).fill(NONE), probe)
    if (this.#inspector) this.#inspector.frame(code, offset, execute)
    else execute()
    this.#frames--
  }

  #execute(code: Code, start: number, registers: VMObject[], probe: Probe | undefined): void {
    const target = (offset: number, limit: number): number =>
      offset < Math.min(code.script.length, limit) ? offset : halt('InvalidJump', `${offset} is outside the script`)
    for (let at = start; ; ) {
      const instruction = code.at(at)
      const { opcode, operands } = instruction
      const [first = 0, second = 0] = operands
      probe?.step(at)
      this.meter.charge(gasOf(opcode))
      at = instruction.next
      if (opcode === 'RET') return
      // A jump's offset is signed, and a call's is not.
      if (opcode === 'JMP') at = target(first, 0x8000)
      else if (opcode === 'JMPIF' || opcode === 'JMPNOT') {
        const condition = asBool(read(registers, first))
        const destination = target(second, 0x8000)
        probe?.branch(instruction.offset, condition)
        if (condition === (opcode === 'JMPIF')) at = destination
      } else if (opcode === 'CALL') {
        if (first < 1 || first > REGISTERS) halt('InvalidRegister', `a call takes 1 to ${REGISTERS} registers`)
        this.run(code, target(second, Infinity), first)
      } else this.#apply(instruction, registers)
    }
  }

  #apply({ opcode, operands, value }: Instruction, registers: VMObject[]): void {
    const [a = 0, b = a, c = 0, d = 0] = operands
    const structs = this.#structs
    const source = read(registers, a)
    const write = (index: number, result: VMObject): void => {
      read(registers, index)
      registers[index] = result
    }
    switch (opcode) {
      case 'NOP':
      case 'DEBUG':
        break
      case 'LOAD':
      case 'CLEAR':
        write(a, value ?? NONE)
        break
      case 'MOVE':
        write(b, source)
        write(a, NONE)
        break
      case 'COPY':
        write(b, structs.share(source))
        break
      case 'SWAP':
        write(a, read(registers, b))
        write(b, source)
        break
      case 'PUSH':
        this.push(structs.share(source))
        break
      case 'POP':
        write(a, this.pop())
        break
      case 'PUT':
        write(b, structs.put(read(registers, b), read(registers, c), source))
        break
      case 'GET':
        write(b, getField(source, read(registers, c)))
        break
      case 'THROW':
        throw new Halt(THROWN, asString(source))
      case 'EXTCALL':
        this.#host.interop(asString(source))
        break
      case 'CTX': {
        const name = asString(source)
        if (!this.#host.hasContext(name)) halt('NoSuchContract', `there is no contract ${name}`)
        write(b, { type: 'Object', kind: 'context', value: name })
        break
      }
      case 'SWITCH':
        if (source.type !== 'Object' || source.kind !== 'context')
          halt('InvalidCast', `expected a context, got ${source.type}`)
        this.#host.switchTo(source.value)
        break
      default: {
        const [binary, unary] = [BINARY[opcode], UNARY[opcode]]
        let result: VMObject
        if (opcode !== 'COUNT') this.work(sizeOf(source))
        if (binary) result = binary(source, read(registers, b))
        else if (unary) result = unary(source, c, d)
        else if (opcode === 'CAST') result = cast(source, VM_TYPES[c] ?? 'None')
        else halt('UnknownOpcode', `${opcode} is reserved`)
        const size = sizeOf(result)
        if (size > MAX_VALUE_SIZE) pastLimit('The size of a value', MAX_VALUE_SIZE)
        this.work(size >> 2)
        write(binary ? c : b, structs.share(result))
      }
    }
  }
}

function read(registers: readonly VMObject[], index: number): VMObject {
  return registers[index] ?? halt('InvalidRegister', `the frame has no register r${index}`)
}
