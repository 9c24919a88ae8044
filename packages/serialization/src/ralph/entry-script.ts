import { ByteWriter } from '../bytes.js'
import { writeByteVec, writeInt } from './compact.js'
import { invalidValue, writeByte } from './framing.js'
import type { Instruction } from './instruction.js'
import { writeLockupScript } from './lockup-script.js'
import { type Method, writeMethodHeader } from './method.js'
import type { Op } from './opcodes.js'
import type { Value } from './value.js'
import { writeI256, writeU256 } from './wide.js'

/** What a client's own scripts consist of: calls, deploys and a Schnorr key's lock. A signer ships no other opcode. */
export const ENTRY_OPCODES = {
  CallExternal: 0x01,
  ConstTrue: 0x03,
  ConstFalse: 0x04,
  I256Const0: 0x05,
  I256Const1: 0x06,
  I256Const2: 0x07,
  I256Const3: 0x08,
  I256Const4: 0x09,
  I256Const5: 0x0a,
  I256ConstN1: 0x0b,
  U256Const0: 0x0c,
  U256Const1: 0x0d,
  U256Const2: 0x0e,
  U256Const3: 0x0f,
  U256Const4: 0x10,
  U256Const5: 0x11,
  I256Const: 0x12,
  U256Const: 0x13,
  BytesConst: 0x14,
  AddressConst: 0x15,
  Pop: 0x18,
  TxId: 0x58,
  Dup: 0x7a,
  VerifyBIP340Schnorr: 0x85,
  GetSegregatedSignature: 0x86,
  ApproveAlph: 0xa2,
  ApproveToken: 0xa3,
  TransferAlph: 0xa7,
  CreateContract: 0xad,
  CreateContractWithToken: 0xae,
  CreateContractAndTransferToken: 0xc6,
  CallExternalBySelector: 0xd4,
} as const satisfies Partial<Record<Op, number>>

export type EntryInstruction = Instruction & { readonly op: keyof typeof ENTRY_OPCODES }

/** Writes an instruction's index, selector or constant, if it has one. An entry script has no other operands. */
export function writeSharedOperand(writer: ByteWriter, instruction: Instruction): void {
  if ('index' in instruction) {
    writeByte(writer, instruction.index, `the index of ${instruction.op}`)
  } else if ('selector' in instruction) {
    const { selector } = instruction
    if (selector !== (selector | 0) && selector !== selector >>> 0)
      throw invalidValue(`${selector} is not a 32-bit selector`)
    writer.u32(selector)
  } else if (instruction.op === 'I256Const') writeI256(writer, instruction.value)
  else if (instruction.op === 'U256Const') writeU256(writer, instruction.value)
  else if (instruction.op === 'BytesConst') writeByteVec(writer, instruction.value)
  else if (instruction.op === 'AddressConst') writeLockupScript(writer, instruction.value)
}

/** The bytes that `encodeScript` gives for a script of this one method. */
export function encodeEntryScript(method: Method<EntryInstruction>): Uint8Array {
  const writer = new ByteWriter()
  writeInt(writer, 1)
  writeMethodHeader(writer, method)
  for (const instruction of method.instructions)
    writeSharedOperand(writer.u8(ENTRY_OPCODES[instruction.op]), instruction)
  return writer.finish()
}

const SMALL_U256 = ['U256Const0', 'U256Const1', 'U256Const2', 'U256Const3', 'U256Const4', 'U256Const5'] as const
const SMALL_I256 = [
  'I256ConstN1',
  'I256Const0',
  'I256Const1',
  'I256Const2',
  'I256Const3',
  'I256Const4',
  'I256Const5',
] as const

/** The shortest instruction that pushes a value. */
export function constantInstruction({ type, value }: Value): EntryInstruction {
  if (type === 'Bool') return { op: value ? 'ConstTrue' : 'ConstFalse' }
  if (type === 'ByteVec') return { op: 'BytesConst', value }
  if (type === 'Address') return { op: 'AddressConst', value }
  const op = type === 'U256' ? SMALL_U256[Number(value)] : SMALL_I256[Number(value) + 1]
  return op ? { op } : { op: `${type}Const`, value }
}
