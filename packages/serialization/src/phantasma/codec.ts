import type { ByteReader, ByteWriter } from '../bytes.js'
import { ADDRESS_LENGTH, formatAddress, parseAddress } from './address.js'
import { fromSignedBytes, toPaddedBytes } from './integers.js'
import {
  invalidCast,
  MAX_DEPTH,
  NONE,
  VM_TYPES,
  type VMObject,
  type VMType,
  vmAddress,
  vmBytes,
  vmStruct,
} from './objects.js'
import * as wire from './wire.js'

function write(writer: ByteWriter, object: VMObject, depth: number): void {
  writer.u8(VM_TYPES.indexOf(object.type))
  switch (object.type) {
    case 'Struct':
      if (depth >= MAX_DEPTH) throw invalidCast(`structs nest more than ${MAX_DEPTH} deep`)
      wire.writeVarInt(writer, object.value.size)
      for (const entry of object.value.values()) for (const part of entry) write(writer, part, depth + 1)
      break
    case 'Bytes':
      wire.writeVarBytes(writer, object.value)
      break
    case 'Number': {
      const bytes = toPaddedBytes(object.value)
      if (bytes.length > 0xff) throw invalidCast('a number of more than 255 bytes cannot be serialized')
      writer.u8(bytes.length).bytes(bytes)
      break
    }
    case 'String':
      wire.writeVarString(writer, object.value)
      break
    case 'Timestamp':
      wire.writeUint(writer, object.value, 4)
      break
    case 'Bool':
      writer.u8(object.value ? 1 : 0)
      break
    case 'Enum':
      wire.writeVarInt(writer, object.value)
      break
    case 'Object': {
      if (object.kind === 'context') throw invalidCast('a context cannot be serialized')
      const bytes = object.kind === 'hash' ? object.value : parseAddress(object.value)
      writer
        .u8(bytes.length + 1)
        .u8(bytes.length)
        .bytes(bytes)
    }
  }
}

export function readType(reader: ByteReader): VMType {
  const code = reader.u8()
  const type = VM_TYPES[code]
  if (!type) throw reader.fail(`there is no type ${code}`)
  return type
}

function read(reader: ByteReader, depth: number): VMObject {
  const type = readType(reader)
  switch (type) {
    case 'None':
      return NONE
    case 'Struct': {
      if (depth >= MAX_DEPTH) throw reader.fail(`structs nest more than ${MAX_DEPTH} deep`)
      const entries: [VMObject, VMObject][] = []
      for (let left = wire.readVarInt(reader); left > 0; left--)
        entries.push([read(reader, depth + 1), read(reader, depth + 1)])
      return vmStruct(entries)
    }
    case 'Bytes':
      return { type, value: wire.readVarBytes(reader) }
    case 'Number':
      return { type, value: fromSignedBytes(reader.bytes(reader.u8())) }
    case 'String':
      return { type, value: wire.readVarString(reader) }
    case 'Timestamp':
      return { type, value: wire.readUint(reader, 4) }
    case 'Bool':
      return { type, value: reader.u8() !== 0 }
    case 'Enum':
      return { type, value: wire.readVarInt(reader) }
    case 'Object': {
      // Only an address comes back as an object. A hash comes back as bytes, after a byte of length.
      const bytes = wire.readVarBytes(reader)
      return bytes.length === ADDRESS_LENGTH + 1 ? vmAddress(formatAddress(bytes.subarray(1))) : vmBytes(bytes)
    }
  }
}

export function encodeObject(object: VMObject): Uint8Array {
  return wire.encodeWith((writer) => write(writer, object, 0))
}

/** Reads one object, and leaves what follows it, as UNPACK does. */
export const readObject = (reader: ByteReader): VMObject => read(reader, 0)

/** Refuses trailing bytes, lengths that lie and nesting past the limit. */
export function decodeObject(bytes: Uint8Array): VMObject {
  return wire.decodeWith(bytes, readObject)
}
