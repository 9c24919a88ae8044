import { type AbiType, keysOf } from '@quoin/core/adapter'
import { ByteWriter, fromHex, toHex, unsupported } from '@quoin/serialization'
import {
  type BareValue,
  decodeBareValue,
  prefix,
  sortFields,
  writeInteger,
  writeName,
  writePrincipal,
} from '@quoin/serialization/clarity'

// A read needs none of the VM's values and types, and they would add a sixth to its bundle.

function writeSized(writer: ByteWriter, bytes: Uint8Array): void {
  writer.u32(bytes.length).bytes(bytes)
}

// Core has checked the value against its type, which is what each cast relies on.
function write(writer: ByteWriter, type: AbiType, value: unknown): void {
  switch (type.kind) {
    case 'bool':
      writer.u8(value ? prefix.TRUE : prefix.FALSE)
      break
    case 'int':
      writeInteger(writer.u8(type.signed ? prefix.INT : prefix.UINT), value as bigint)
      break
    case 'bytes':
      writeSized(writer.u8(prefix.BUFFER), value as Uint8Array)
      break
    case 'string':
      writeSized(
        writer.u8(type.encoding === 'ascii' ? prefix.ASCII : prefix.UTF8),
        new TextEncoder().encode(value as string),
      )
      break
    case 'address':
      writePrincipal(writer.u8((value as string).includes('.') ? prefix.CONTRACT : prefix.ADDRESS), value as string)
      break
    case 'optional':
      if (value === null) writer.u8(prefix.NONE)
      else write(writer.u8(prefix.SOME), type.value, type.value.kind === 'optional' ? Object(value).some : value)
      break
    case 'result':
      if (Object(value).ok) write(writer.u8(prefix.OK), type.ok, Object(value).value)
      else write(writer.u8(prefix.ERR), type.error, Object(value).error)
      break
    case 'list':
      writer.u8(prefix.LIST).u32((value as unknown[]).length)
      for (const item of value as unknown[]) write(writer, type.item, item)
      break
    case 'struct': {
      const keys = keysOf(type.fields)
      const [, fields] = sortFields(
        type.fields.map((field, index) => [field.name, [field, keys[index] ?? '']] as const),
      )
      writer.u8(prefix.TUPLE).u32(fields.length)
      for (const [field, key] of fields) {
        writeName(writer, field.name)
        write(writer, field.type, Object(value)[key])
      }
      break
    }
    default:
      throw unsupported(`A Clarity value of the kind ${type.kind}`)
  }
}

/** A checked client value in hex, as a node takes it: the bytes of its `toClarity`. */
export function toWire(type: AbiType, value: unknown): string {
  const writer = new ByteWriter()
  write(writer, type, value)
  return `0x${toHex(writer.finish())}`
}

export const fromWire = (hex: string): BareValue => decodeBareValue(fromHex(hex))
