import type { Span } from '@quoin/core/engine'
import type { SilexValue } from '@quoin/serialization/silex/internal'
import { OPCODES, type Opcode } from '../../release/opcodes.js'
import { identify } from '../../vm/identity.js'

/** What the instruction at an offset of a chunk stands for in the source. */
export interface Marks {
  readonly steps: [offset: number, span: Span][]
  /** `taken` is the arm that a jump means, and `passed` the one that going on means. -1 is no arm. */
  readonly branches: [offset: number, span: Span, taken: number, passed: number][]
}

/** A module's constants, each held once, in the order of their first use. */
export class ConstantPool {
  readonly values: SilexValue[] = []
  readonly #places = new Map<string, number>()

  placeOf(value: SilexValue): number {
    const key = identify(value)
    const place = this.#places.get(key) ?? this.values.push(value) - 1
    this.#places.set(key, place)
    return place
  }
}

/** Writes one chunk. */
export class Assembler {
  readonly code: number[] = []
  readonly marks: Marks = { steps: [], branches: [] }
  readonly chunkId: number
  /** The registers of parameters that have not been assigned yet, and so may still be the caller's values. */
  readonly borrowed = new Set<number>()
  readonly #pool: ConstantPool

  constructor(chunkId: number, pool: ConstantPool) {
    this.chunkId = chunkId
    this.#pool = pool
  }

  get offset(): number {
    return this.code.length
  }

  /** The reference compiler looks at the last byte, which may be an operand's. */
  get endsInReturn(): boolean {
    return this.code.at(-1) === OPCODES.Return[0]
  }

  emit(opcode: Opcode, ...operands: number[]): void {
    const [byte, , sizes] = OPCODES[opcode]
    this.code.push(byte)
    for (const [index, size] of sizes.entries()) this.#write(this.offset, size, operands[index] ?? 0)
  }

  #write(at: number, size: number, value: number): void {
    for (let byte = 0; byte < size; byte++) this.code[at + byte] = (value >>> (8 * byte)) & 0xff
  }

  constant(value: SilexValue): void {
    this.emit('Constant', this.#pool.placeOf(value))
  }

  /** An instruction whose last operand is an address that is not known yet. Returns what `aim` takes. */
  jump(opcode: Opcode, ...operands: number[]): number {
    this.emit(opcode, ...operands, 0xffffffff)
    return this.offset - 4
  }

  aim(jump: number, target = this.offset): void {
    this.#write(jump, 4, target)
  }

  /** Says what the next instruction is part of. */
  step(span: Span): void {
    this.marks.steps.push([this.offset, span])
  }

  /** A jump that chooses between the arms of a branch. */
  branch(span: Span, taken: number, passed: number, opcode: Opcode, ...operands: number[]): number {
    this.marks.branches.push([this.offset, span, taken, passed])
    return this.jump(opcode, ...operands)
  }
}
