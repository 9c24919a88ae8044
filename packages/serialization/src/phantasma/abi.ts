import type { ByteReader, ByteWriter } from '../bytes.js'
import { QuoinError } from '../errors.js'
import { readType } from './codec.js'
import { VM_TYPES, type VMType } from './objects.js'
import * as wire from './wire.js'

export interface ContractMethod {
  readonly name: string
  readonly returnType: VMType
  /** Where it starts in the script. */
  readonly offset: number
  readonly parameters: readonly { readonly name: string; readonly type: VMType }[]
}

export interface ContractEvent {
  /** From 64, in the order of declaration. */
  readonly value: number
  readonly name: string
  readonly returnType: VMType
  /** A script that makes a sentence of the event. */
  readonly description: Uint8Array
}

/** What a .abi file holds. */
export interface ContractInterface {
  readonly methods: readonly ContractMethod[]
  readonly events: readonly ContractEvent[]
}

function writeList<T>(writer: ByteWriter, items: readonly T[], what: string, write: (item: T) => void): void {
  if (items.length > 0xff) throw new QuoinError('INVALID_ABI', `An ABI holds at most 255 ${what}`, {})
  writer.u8(items.length)
  items.forEach(write)
}

export function encodeInterface({ methods, events }: ContractInterface): Uint8Array {
  return wire.encodeWith((writer) => {
    const typed = (name: string, type: VMType): void => {
      wire.writeVarString(writer, name)
      writer.u8(VM_TYPES.indexOf(type))
    }
    writeList(writer, methods, 'methods', ({ name, returnType, offset, parameters }) => {
      typed(name, returnType)
      wire.writeUint(writer, offset, 4)
      writeList(writer, parameters, 'parameters', (parameter) => typed(parameter.name, parameter.type))
    })
    writeList(writer, events, 'events', ({ value, name, returnType, description }) => {
      writer.u8(value)
      typed(name, returnType)
      wire.writeVarBytes(writer, description)
    })
  })
}

function readInterface(reader: ByteReader): ContractInterface {
  const list = <T>(read: () => T): T[] => Array.from({ length: reader.u8() }, read)
  const methods = list(() => ({
    name: wire.readVarString(reader),
    returnType: readType(reader),
    offset: wire.readUint(reader, 4) | 0,
    parameters: list(() => ({ name: wire.readVarString(reader), type: readType(reader) })),
  }))
  const events = list(() => ({
    value: reader.u8(),
    name: wire.readVarString(reader),
    returnType: readType(reader),
    description: wire.readVarBytes(reader),
  }))
  return { methods, events }
}

export function decodeInterface(bytes: Uint8Array): ContractInterface {
  return wire.decodeWith(bytes, readInterface)
}
