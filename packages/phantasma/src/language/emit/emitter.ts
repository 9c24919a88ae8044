import type { Span } from '@quoin/core/engine'
import { encodeObject, vmBytes, vmString, vmStruct } from '@quoin/serialization/phantasma/internal'
import { REGISTERS } from '../../client/opcodes.js'
import { type Line, linesOf } from '../assembly/assembler.js'
import { formatLoaded } from '../assembly/disassembler.js'
import type { Local, Method, Step, Value } from '../check/program.js'
import { refuse, refuseRegisters } from '../problems.js'

export interface Emitted extends Line {
  /** A statement starts here, or this jump decides a branch. */
  readonly mark?: 'step' | 'branch' | undefined
}

export const entryLabel = (method: string): string => `entry_${method}`

/** Where a method starts in its script. */
export const entryOf = (labels: ReadonlyMap<string, number>, method: string): number =>
  labels.get(entryLabel(method).toLowerCase()) ?? 0

const EMPTY_STRUCT = formatLoaded(vmBytes(encodeObject(vmStruct([]))))

/** Writes methods as assembly. r0 is scratch; locals and then temporaries take the other registers as a stack. */
export class Emitter {
  readonly lines: Emitted[] = []
  #span: Span
  #marked = false
  #mapped = true
  #registers = new Map<Local, number>()
  #free = 1
  #labels = 0
  #loop: { readonly next: string; readonly end: string } | undefined

  constructor(span: Span) {
    this.#span = span
  }

  /** `mapped` is false for code that is not from the user's file. */
  method({ name, locals, body, span }: Method, mapped: boolean): void {
    this.#registers = new Map()
    this.#free = 1
    this.#mapped = mapped
    if (mapped) this.#span = span
    this.#emit(`@${entryLabel(name)}:`)
    for (const local of locals) this.#emit(`POP r${this.#bind(local, this.#allocate())}`)
    this.#block(body)
    this.#emit('RET')
  }

  #emit(text: string, mark?: 'branch'): void {
    const starts = this.#marked && !text.startsWith('@')
    this.lines.push({ text, span: this.#span, mark: this.#mapped ? (starts ? 'step' : mark) : undefined })
    if (starts) this.#marked = false
  }

  /** Gives a statement a byte to start at, where its first instruction has a mark of its own or is not Quoin's. */
  #start(): void {
    if (this.#marked) this.lines.push({ text: `${this.#label('at')}:`, span: this.#span, mark: 'step' })
    this.#marked = false
  }

  #allocate(): number {
    return this.#free < REGISTERS ? this.#free++ : refuseRegisters(this.#span)
  }

  #bind(local: Local, register: number): number {
    this.#registers.set(local, register)
    return register
  }

  #registerOf(local: Local): number {
    return this.#registers.get(local) ?? refuse('unknown-name', `There is no variable ${local.name} here`, this.#span)
  }

  /** Frees what `action` allocates. */
  #scoped(action: () => void): void {
    const free = this.#free
    action()
    this.#free = free
  }

  /** A register that holds a value, and must not be written. */
  #operand(value: Value): number {
    if (value.kind === 'local') return this.#registerOf(value.local)
    const register = this.#allocate()
    this.#value(value, register)
    return register
  }

  /** Puts a value in a register that nothing else uses. */
  #value(value: Value, target: number): void {
    this.#scoped(() => {
      switch (value.kind) {
        case 'constant':
          return this.#emit(
            value.value.type === 'None' ? `CLEAR r${target}` : `LOAD r${target} ${formatLoaded(value.value)}`,
          )
        case 'local':
          return this.#emit(`COPY r${this.#registerOf(value.local)} r${target}`)
        case 'label':
          return this.#emit(`LOAD r${target} @${entryLabel(value.method)}`)
        case 'op': {
          const sources = this.#operands(value.args, target)
          return this.#emit([value.opcode, ...sources, `r${target}`, ...(value.suffix ? [value.suffix] : [])].join(' '))
        }
        case 'get': {
          // On the reference VM the result is the struct's own field, which a later write to its register would change.
          const [source, key] = this.#operands([value.target, value.key], target)
          for (const line of [`GET ${source} r0 ${key}`, 'PUSH r0', 'CLEAR r0', `POP r${target}`]) this.#emit(line)
          return
        }
        case 'struct':
          return this.#struct(value.entries, target)
        case 'sequence':
          for (const step of value.steps) this.#step(step)
          return value.value && this.#value(value.value, target)
        default:
          return this.#call(value, target)
      }
    })
  }

  /** The first that must be worked out goes in the target, so that a long chain takes no more registers than a short one. */
  #operands(values: readonly Value[], target: number): string[] {
    const own = values.findIndex(({ kind }) => kind !== 'local')
    return values.map((value, index) => {
      if (index !== own) return `r${this.#operand(value)}`
      this.#value(value, target)
      return `r${target}`
    })
  }

  #struct(entries: readonly (readonly [Value, Value])[], target: number): void {
    // An empty one is a struct all the same, which storage takes and None is not.
    if (entries.length === 0) this.#emit(`LOAD r${target} ${EMPTY_STRUCT}`)
    this.#emit(entries.length === 0 ? `UNPACK r${target} r${target}` : `CLEAR r${target}`)
    for (const [key, value] of entries) this.#put(target, key, value)
  }

  #put(target: number, key: Value, value: Value): void {
    this.#scoped(() => this.#emit(`PUT r${this.#operand(value)} r${target} r${this.#operand(key)}`))
  }

  /** Arguments are worked out from the last to the first, as in the official compiler. */
  #call(call: Extract<Value, { returns: boolean }>, target: number): void {
    for (const arg of call.args.toReversed()) this.#emit(`PUSH ${this.#operands([arg], target)[0]}`)
    if (call.kind === 'switch') {
      this.#emit(`CTX ${this.#operands([call.contract], target)[0]} r0`)
      this.#emit('SWITCH r0')
    } else if (call.kind === 'call') this.#emit(`CALL @${entryLabel(call.name)}`)
    else {
      this.#emit(`LOAD r0 ${formatLoaded(vmString(call.name))}`)
      this.#emit('EXTCALL r0')
    }
    if (call.returns) this.#emit(`POP r${target}`)
  }

  #block(steps: readonly Step[]): void {
    this.#scoped(() => {
      for (const step of steps) this.#step(step)
    })
  }

  #label(name: string): string {
    return `@${name}_${++this.#labels}`
  }

  #test(jump: 'JMPIF' | 'JMPNOT', condition: Value, label: string, span: Span | undefined): void {
    this.#at(span)
    this.#scoped(() => {
      const register = this.#operand(condition)
      this.#start()
      this.#emit(`${jump} r${register} ${label}`, span && 'branch')
    })
  }

  #at(span: Span | undefined): void {
    if (!span || !this.#mapped) return
    this.#span = span
    this.#marked = true
  }

  #if({ condition, body, otherwise, span }: Extract<Step, { kind: 'if' }>): void {
    const [other, end] = [this.#label('else'), this.#label('end')]
    if (body.length === 0) this.#test('JMPIF', condition, end, span)
    else {
      this.#test('JMPNOT', condition, other, span)
      this.#block(body)
      if (otherwise.length > 0) this.#emit(`JMP ${end}`)
      this.#emit(`${other}:`)
    }
    this.#block(otherwise)
    this.#emit(`${end}:`)
  }

  #repeat({ condition, body, step, testsFirst, span }: Extract<Step, { kind: 'loop' }>): void {
    const outer = this.#loop
    const [start, next, end] = [this.#label('loop'), this.#label('next'), this.#label('end')]
    this.#marked = false
    this.#emit(`${start}:`)
    if (testsFirst) this.#test('JMPNOT', condition, end, span)
    this.#loop = { next, end }
    this.#block(body)
    this.#loop = outer
    this.#emit(`${next}:`)
    this.#block(step)
    if (testsFirst) this.#emit(`JMP ${start}`)
    else this.#test('JMPIF', condition, start, span)
    this.#emit(`${end}:`)
  }

  #asm({ span, locals }: Extract<Step, { kind: 'asm' }>): void {
    this.#start()
    for (const [name, local] of locals) this.#emit(`ALIAS r${this.#registerOf(local)} $${name}`)
    for (const line of linesOf(span)) this.lines.push(line)
  }

  #step(step: Step): void {
    this.#at(step.span)
    if (step.kind === 'declare') this.#value(step.value, this.#bind(step.local, this.#allocate()))
    else if (step.kind === 'put') this.#put(this.#registerOf(step.local), step.key, step.value)
    else if (step.kind === 'block') this.#block(step.body)
    else if (step.kind === 'if') this.#if(step)
    else if (step.kind === 'loop') this.#repeat(step)
    else if (step.kind === 'asm') this.#asm(step)
    else if ('value' in step) {
      this.#scoped(() => {
        const register = this.#operand(step.value)
        if (step.kind === 'assign') this.#emit(`COPY r${register} r${this.#registerOf(step.local)}`)
        else if (step.kind !== 'evaluate') this.#emit(`${step.kind.toUpperCase()} r${register}`)
      })
    } else
      this.#emit(step.kind === 'return' ? 'RET' : `JMP ${step.kind === 'break' ? this.#loop?.end : this.#loop?.next}`)
  }
}
