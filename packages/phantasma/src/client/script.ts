import { ByteWriter, QuoinError } from '@quoin/serialization'
import {
  asBytes,
  toMinimalBytes,
  VM_TYPES,
  type VMObject,
  vmString,
  writeVarBytes,
} from '@quoin/serialization/phantasma/internal'
import { MAX_LOAD, OPCODES, type Opcode } from './opcodes.js'

/** A value as the operand of LOAD. Objects and structs go as bytes. */
export function writeLoaded(writer: ByteWriter, value: VMObject): void {
  const bytes = value.type === 'Number' ? toMinimalBytes(value.value) : asBytes(value)
  if (bytes.length > MAX_LOAD) {
    throw new QuoinError('INVALID_ARGUMENT', `A value is at most ${MAX_LOAD} bytes, not ${bytes.length}`, { path: '' })
  }
  writer.u8(VM_TYPES.indexOf(value.type === 'Object' || value.type === 'Struct' ? 'Bytes' : value.type))
  writeVarBytes(writer, bytes)
}

/** Writes the script of a transaction or a read. It uses r0, and leaves the other registers to its caller. */
export class ScriptBuilder {
  readonly #writer = new ByteWriter(256)

  op(opcode: Opcode, ...operands: readonly number[]): this {
    this.#writer.u8(OPCODES.indexOf(opcode))
    for (const operand of operands) this.#writer.u8(operand)
    return this
  }

  load(value: VMObject): this {
    if (value.type === 'None') return this.op('CLEAR', 0)
    writeLoaded(this.op('LOAD', 0).#writer, value)
    return value.type === 'Struct' ? this.op('UNPACK', 0, 0) : this
  }

  /** The first argument ends on top. */
  push(args: readonly VMObject[]): this {
    for (const value of args.toReversed()) this.load(value).op('PUSH', 0)
    return this
  }

  interop(name: string, args: readonly VMObject[]): this {
    return this.push(args).load(vmString(name)).op('EXTCALL', 0)
  }

  call(contract: string, method: string, args: readonly VMObject[]): this {
    return this.push([vmString(method), ...args])
      .load(vmString(contract))
      .op('CTX', 0, 0)
      .op('SWITCH', 0)
  }

  raw(bytes: Uint8Array): this {
    this.#writer.bytes(bytes)
    return this
  }

  finish(): Uint8Array {
    return this.op('RET').#writer.finish()
  }
}
