import type { SilexModule } from '@quoin/serialization/silex/internal'
import { decodeAt, OPCODES, type Opcode } from '../release/opcodes.js'
import { illegal } from './faults.js'
import { fusedLoad } from './instructions/fusion.js'
import { INSTRUCTIONS } from './instructions/index.js'
import type { Frame, Machine } from './machine.js'
import { memoryOf, thaw, type Value } from './values.js'

/** Returns true where the frame has stopped running, by a call or a return. */
// biome-ignore lint/suspicious/noConfusingVoidType: most steps have no return statement
export type Step = (vm: Machine, frame: Frame, first: number, second: number) => boolean | void

export interface Instruction {
  readonly opcode: Opcode
  readonly gas: number
  readonly run: Step
  /** For a run that nobody watches. It may do the next instructions too. */
  readonly runAhead: Step
  readonly first: number
  readonly second: number
  readonly next: number
}

/** A module as the machine runs it. Instructions are decoded on first use, by offset, since a jump may land on any byte. */
export class Code {
  readonly module: SilexModule
  readonly constants: readonly { readonly value: Value; readonly memory: number }[]
  readonly decoded: readonly (Instruction | undefined)[][]

  constructor(module: SilexModule) {
    this.module = module
    this.constants = module.constants.map(thaw).map((value) => ({ value, memory: memoryOf(value) }))
    this.decoded = module.chunks.map(({ code }) => Array.from({ length: code.length + 1 }))
  }

  /** `undefined` at the end of the chunk. */
  decode(chunk: number, offset: number): Instruction | undefined {
    const code = this.module.chunks[chunk]?.code
    const table = this.decoded[chunk]
    if (!code || !table || offset === code.length) return undefined
    const found = decodeAt(code, offset)
    if (!found) throw illegal(`there is no instruction at byte ${offset}`)
    const { opcode, next } = found
    const [first = 0, second = 0] = found.operands
    const run = INSTRUCTIONS[opcode]
    const runAhead = (opcode === 'MemoryLoad' && fusedLoad(code, next)) || run
    table[offset] = { opcode, gas: OPCODES[opcode][1], run, runAhead, first, second, next }
    return table[offset]
  }

  /** Whether the module's own code, a listener or a schedule may call a chunk. */
  isCallable(chunk: number): boolean {
    const kind = this.module.chunks[chunk]?.access.kind
    return kind === 'internal' || kind === 'public'
  }
}
