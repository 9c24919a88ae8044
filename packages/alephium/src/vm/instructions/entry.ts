import type { Instruction, Op } from '@quoin/serialization/ralph/internal'
import type { Frame } from '../frame.js'

/** The call to enter, or `true` once the method has returned. Most instructions give nothing, and the next one runs. */
// biome-ignore lint/suspicious/noConfusingVoidType: an entry may be any function that returns nothing
type Flow = Frame | true | void

export interface Entry<Operands = unknown> {
  /** Charged before the instruction runs. What depends on its operands, it charges itself. */
  readonly gas: number
  readonly run: (frame: Frame, instruction: Operands) => Flow
}

export type InstructionTable = { readonly [Name in Op]: Entry<Instruction & { readonly op: Name }> }

export type Family = Partial<InstructionTable>

export function entry<Operands>(gas: number, run: Entry<Operands>['run']): Entry<Operands> {
  return { gas, run }
}
