import { ByteReader } from '@quoin/serialization'
import {
  fromRawBytes,
  readType,
  readUint,
  readVarBytes,
  readVarInt,
  VM_TYPES,
  type VMObject,
} from '@quoin/serialization/phantasma/internal'
import { MAX_LOAD, OPCODES, OPERANDS, type Opcode } from '../client/opcodes.js'

export interface Instruction {
  readonly opcode: Opcode
  /** Numbers, in the order of the opcode's operands. */
  readonly operands: readonly number[]
  /** What a LOAD loads. */
  readonly value: VMObject | undefined
  readonly offset: number
  readonly next: number
}

/** Throws `INVALID_BYTES` for what is no instruction. */
export function decodeInstruction(script: Uint8Array, offset: number): Instruction {
  const reader = new ByteReader(script)
  reader.offset = offset
  const code = reader.u8()
  const opcode = OPCODES[code]
  if (!opcode) throw reader.fail(`there is no opcode ${code}`)
  const operands: number[] = []
  let value: VMObject | undefined
  for (const kind of OPERANDS[opcode]) {
    if (kind === 'd') {
      const type = readType(reader)
      const bytes = readVarBytes(reader)
      // The chain wants a byte after the data, which a closing RET is.
      if (bytes.length > MAX_LOAD || reader.remaining === 0) throw reader.fail('LOAD reads past its limit')
      value = fromRawBytes(bytes, type)
    } else if (kind === 't') operands.push(VM_TYPES.indexOf(readType(reader)))
    else operands.push(kind === 'v' ? readVarInt(reader) : readUint(reader, kind === 'o' ? 2 : 1))
  }
  return { opcode, operands, value, offset, next: reader.offset }
}

/** A script whose instructions are decoded once, when first reached: a jump may land anywhere. */
export class Code {
  readonly script: Uint8Array
  readonly #decoded: (Instruction | undefined)[]

  constructor(script: Uint8Array) {
    this.script = script
    this.#decoded = Array(script.length)
  }

  at(offset: number): Instruction {
    this.#decoded[offset] ??= decodeInstruction(this.script, offset)
    return this.#decoded[offset]
  }
}

const GAS: Partial<Record<Opcode, number>> = {
  NOP: 0,
  RET: 0,
  CALL: 5,
  LOAD: 5,
  PUT: 5,
  GET: 5,
  EXTCALL: 10,
  CTX: 10,
  SWITCH: 100,
}

export const gasOf = (opcode: Opcode): number => GAS[opcode] ?? 1
