import { constantInstruction, type Instruction, type PlainOp } from '@quoin/serialization/ralph/internal'

/** The place in a script of one value of its parameters, filled in when it is run. */
interface TemplateSlot {
  readonly op: 'Template'
  readonly slot: number
}

export type Item = Instruction | TemplateSlot

/** An instruction, and the offset of the source that it came from. */
export interface Located {
  readonly item: Item
  readonly at: number
}

export type Code = readonly Located[]

export type Piece = Code | Item | PlainOp

/** Joins pieces of code. The instructions that are new are put down to `at`. */
export function join(at: number, pieces: readonly Piece[]): Code {
  const joined: Located[] = []
  for (const piece of pieces) {
    if (typeof piece === 'string') joined.push({ item: { op: piece }, at })
    else if ('op' in piece) joined.push({ item: piece, at })
    else for (const located of piece) joined.push(located)
  }
  return joined
}

export function count(value: number): Instruction {
  return constantInstruction({ type: 'U256', value: BigInt(value) })
}

/** A slot's number, or the code that works it out at run time. */
export type Offset = number | Code

export function addOffsets(at: number, left: Offset, right: Offset): Offset {
  if (typeof left === 'number') return typeof right === 'number' ? left + right : addOffsets(at, right, left)
  return right === 0 ? left : join(at, [left, offsetCode(at, right), 'U256Add'])
}

export function offsetCode(at: number, offset: Offset): Code {
  return typeof offset === 'number' ? [{ item: count(offset), at }] : offset
}
