import type { ByteReader, ByteWriter } from '../bytes.js'
import { quote } from '../errors.js'
import { readByteVec, readInt, readList, writeByteVec, writeInt, writeList } from './compact.js'
import { writeSharedOperand } from './entry-script.js'
import { type DecodeOptions, decodeWith, encodeWith, invalidValue, writeByte } from './framing.js'
import { type LockupScript, readLockupScript } from './lockup-script.js'
import { type Op, opcodeOf, opOf } from './opcodes.js'
import { readI256, readU256 } from './wide.js'

const DEV_OPS = [
  'TestCheckStart',
  'TestErrorStart',
  'TestCheckEnd',
  'TestEqual',
  'RandomU256',
  'RandomI256',
  'RandomContractAddress',
  'RandomAssetAddress',
] as const

/** What a `DevInstr` does. These serve `test` blocks and run on a devnet only. */
export type DevOp = (typeof DEV_OPS)[number]

/** One member of the union for each name, so that `Extract` and `switch` narrow to a single instruction. */
type Each<Name extends Op, Operands> = Name extends Op ? { readonly op: Name } & Readonly<Operands> : never

type InstructionWithOperands =
  | Each<
      'CallLocal' | 'CallExternal' | 'LoadLocal' | 'StoreLocal' | 'LoadImmField' | 'LoadMutField' | 'StoreMutField',
      { index: number }
    >
  | Each<'Jump' | 'IfTrue' | 'IfFalse', { offset: number }>
  | Each<'I256Const' | 'U256Const', { value: bigint }>
  | Each<'BytesConst', { value: Uint8Array }>
  | Each<'AddressConst', { value: LockupScript }>
  | Each<'MethodSelector' | 'CallExternalBySelector', { selector: number }>
  | Each<'CreateMapEntry', { immutableCount: number; mutableCount: number }>
  | Each<'DEBUG', { parts: readonly Uint8Array[] }>
  | Each<'DevInstr', { action: DevOp }>

/** The instructions that are one byte long. */
export type PlainOp = Exclude<Op, InstructionWithOperands['op']>

/** An instruction. A jump's offset counts from the next instruction. A selector is 32 bits, signed or not; it is read back signed. */
export type Instruction = { readonly op: PlainOp } | InstructionWithOperands

const LONGEST_JUMP = 0x10000

function jumpProblem(offset: number): string | undefined {
  return Math.abs(offset) > LONGEST_JUMP
    ? `a jump spans at most ${LONGEST_JUMP} instructions, not ${offset}`
    : undefined
}

export function writeInstruction(writer: ByteWriter, instruction: Instruction): void {
  const opcode = opcodeOf(instruction.op)
  if (opcode < 0) throw invalidValue(`${quote(instruction.op)} is not an instruction`)
  writer.u8(opcode)
  if ('offset' in instruction) {
    const problem = jumpProblem(instruction.offset)
    if (problem) throw invalidValue(problem)
    writeInt(writer, instruction.offset)
  } else if (instruction.op === 'CreateMapEntry') {
    writeByte(writer, instruction.immutableCount, 'the immutable fields of a map entry')
    writeByte(writer, instruction.mutableCount, 'the mutable fields of a map entry')
  } else if (instruction.op === 'DEBUG') writeList(writer, instruction.parts, writeByteVec)
  else if (instruction.op === 'DevInstr') writeByte(writer, DEV_OPS.indexOf(instruction.action), 'a test instruction')
  else writeSharedOperand(writer, instruction)
}

export function readInstruction(reader: ByteReader): Instruction {
  const opcode = reader.u8()
  const op = opOf(opcode)
  switch (op) {
    case undefined:
      throw reader.fail(`unknown opcode 0x${opcode.toString(16)}`)
    case 'CallLocal':
    case 'CallExternal':
    case 'LoadLocal':
    case 'StoreLocal':
    case 'LoadImmField':
    case 'LoadMutField':
    case 'StoreMutField':
      return { op, index: reader.u8() }
    case 'Jump':
    case 'IfTrue':
    case 'IfFalse': {
      const offset = readInt(reader)
      const problem = jumpProblem(offset)
      if (problem) throw reader.fail(problem)
      return { op, offset }
    }
    case 'I256Const':
      return { op, value: readI256(reader) }
    case 'U256Const':
      return { op, value: readU256(reader) }
    case 'BytesConst':
      return { op, value: readByteVec(reader) }
    case 'AddressConst':
      return { op, value: readLockupScript(reader) }
    case 'MethodSelector':
    case 'CallExternalBySelector':
      return { op, selector: reader.u32() | 0 }
    case 'CreateMapEntry':
      return { op, immutableCount: reader.u8(), mutableCount: reader.u8() }
    case 'DEBUG':
      return { op, parts: readList(reader, readByteVec) }
    case 'DevInstr': {
      const action = DEV_OPS[reader.u8()]
      if (action === undefined) throw reader.fail('unknown test instruction')
      return { op, action }
    }
    default:
      return { op }
  }
}

export function encodeInstruction(instruction: Instruction): Uint8Array {
  return encodeWith(writeInstruction, instruction)
}

export function decodeInstruction(bytes: Uint8Array, options?: DecodeOptions): Instruction {
  return decodeWith(readInstruction, bytes, options)
}
