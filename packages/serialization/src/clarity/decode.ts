import { ByteReader } from '../bytes.js'
import { QuoinError } from '../errors.js'
import { encodeAddress } from './address.js'
import { type BareValue, bareValues, typedValues, type ValueFactory } from './factories.js'
import { clarityName, contractName } from './names.js'
import * as prefix from './prefixes.js'
import { asciiText } from './text.js'
import { MAX_TYPE_DEPTH, MAX_VALUE_SIZE, sortFields } from './types.js'
import type { ClarityValue } from './values.js'

/** The depth to which a node reads the arguments of a transaction or of a read-only call. */
export const MAX_ARGUMENT_DEPTH = 16

/** One run of a decoder. `path` leads to the value being read, so its length is that value's depth. */
export interface Decoding<Value = ClarityValue> {
  readonly reader: ByteReader
  readonly make: ValueFactory<Value>
  readonly path: (string | number)[]
  readonly maxDepth: number
}

export type Read<Value = ClarityValue> = (decoding: Decoding<Value>) => Value

function readInteger(reader: ByteReader): bigint {
  if ((reader.u32() | reader.u32()) === 0) return reader.u64()
  reader.offset -= 8
  return (reader.u64() << 64n) | reader.u64()
}

let decoder: TextDecoder | undefined

function readText(reader: ByteReader, length: number): string {
  const { source, offset: start } = reader
  // A TextDecoder takes longer to start than this loop takes over a name.
  if (length <= 24) {
    let text = ''
    for (let at = start; at < start + length && (source[at] ?? 0x80) < 0x80; at++)
      text += String.fromCharCode(source[at] ?? 0)
    if (text.length === length) {
      reader.offset += length
      return text
    }
  }
  const bytes = reader.bytes(length)
  decoder ??= new TextDecoder('utf-8', { fatal: true, ignoreBOM: true })
  try {
    return decoder.decode(bytes)
  } catch {
    reader.offset = start
    throw reader.fail('the text is not valid UTF-8')
  }
}

/** A Clarity name: its length in one byte, then its characters. */
export const readName = (reader: ByteReader): string => clarityName(readText(reader, reader.u8()))

/** A version and a hash, as an address. */
export const readAddress = (reader: ByteReader): string => encodeAddress(reader.u8(), reader.bytes(20))

/** An address and a name, as `ADDRESS.contract`. */
export const readContractId = (reader: ByteReader): string =>
  `${readAddress(reader)}.${contractName(readText(reader, reader.u8()))}`

/** A count of things that take at least a byte each, so one that lies is refused before anything is allocated. */
export function readLength(reader: ByteReader): number {
  const length = reader.u32()
  if (length > MAX_VALUE_SIZE) throw reader.fail(`the length ${length} is over the limit of ${MAX_VALUE_SIZE}`)
  if (length > reader.remaining) throw reader.fail(`the length is ${length}, but ${reader.remaining} bytes remain`)
  return length
}

/** Reads a value that lies one level down, at `step`. */
export function readInner<Value>(decoding: Decoding<Value>, step: string | number, read: Read<Value>): Value {
  if (decoding.path.push(step) >= decoding.maxDepth)
    throw decoding.reader.fail(`values nest ${decoding.maxDepth} deep at most`)
  const value = read(decoding)
  decoding.path.pop()
  return value
}

export function readItems<Value>(decoding: Decoding<Value>, length: number, read: Read<Value>): Value[] {
  const items: Value[] = []
  for (let index = 0; index < length; index++) items.push(readInner(decoding, index, read))
  return items
}

function readTuple<Value>(decoding: Decoding<Value>): Value {
  const names: string[] = []
  const fields: Value[] = []
  let sorted = true
  for (let left = readLength(decoding.reader), last = ''; left > 0; left--) {
    const name = readName(decoding.reader)
    sorted &&= last < name
    last = name
    names.push(name)
    fields.push(readInner(decoding, name, readAny))
  }
  // A node writes the fields in order, and reads them in any.
  if (sorted) return decoding.make.tuple(names, fields)
  return decoding.make.tuple(...sortFields(fields.map((field, index) => [names[index] ?? '', field] as const)))
}

/** Reads whatever value comes next. */
export function readAny<Value>(decoding: Decoding<Value>): Value {
  const { reader, make } = decoding
  const first = reader.u8()
  switch (first) {
    case prefix.INT:
      return make.int(BigInt.asIntN(128, readInteger(reader)))
    case prefix.UINT:
      return make.uint(readInteger(reader))
    case prefix.BUFFER:
      return make.buffer(reader.bytes(readLength(reader)))
    case prefix.TRUE:
    case prefix.FALSE:
      return make.bool(first === prefix.TRUE)
    case prefix.ADDRESS:
      return make.principal(readAddress(reader))
    case prefix.CONTRACT:
      return make.principal(readContractId(reader))
    case prefix.OK:
      return make.ok(readInner(decoding, 'ok', readAny))
    case prefix.ERR:
      return make.err(readInner(decoding, 'err', readAny))
    case prefix.NONE:
      return make.none
    case prefix.SOME:
      return make.some(readInner(decoding, 'some', readAny))
    case prefix.LIST:
      return make.list(readItems(decoding, readLength(reader), readAny))
    case prefix.TUPLE:
      return readTuple(decoding)
    case prefix.ASCII:
      return make.ascii(asciiText(readText(reader, readLength(reader))))
    case prefix.UTF8:
      return make.utf8(readText(reader, readLength(reader)))
    default:
      reader.offset--
      throw reader.fail(`no value starts with the byte ${first}`)
  }
}

/** Runs `read`, and turns whatever is wrong with the bytes into `INVALID_BYTES` with the path of the field. */
export function readWith<Value>(
  reader: ByteReader,
  make: ValueFactory<Value>,
  read: Read<Value>,
  maxDepth: number,
): Value {
  const decoding: Decoding<Value> = { reader, make, path: [], maxDepth }
  try {
    return read(decoding)
  } catch (cause) {
    if (!(cause instanceof QuoinError) || cause.code === 'UNSUPPORTED') throw cause
    const { path } = decoding
    const place = path.map((step) => (typeof step === 'number' ? `[${step}]` : `.${step}`)).join('')
    throw new QuoinError('INVALID_BYTES', `value${place}: ${cause.message}`, { offset: reader.offset, path }, { cause })
  }
}

/** Reads one value and leaves the reader after it. */
export function readValue(reader: ByteReader, maxDepth = MAX_TYPE_DEPTH): ClarityValue {
  return readWith(reader, typedValues, readAny, maxDepth)
}

function decodeAll<Value>(bytes: Uint8Array, make: ValueFactory<Value>): Value {
  const reader = new ByteReader(bytes)
  const value = readWith(reader, make, readAny, MAX_TYPE_DEPTH)
  reader.end()
  return value
}

/** The value that `bytes` hold, all of them. Throws `INVALID_BYTES`. To expect a type, see `codecFor`. */
export const decodeValue = (bytes: Uint8Array): ClarityValue => decodeAll(bytes, typedValues)

/** As `decodeValue`, but it works out no type, and so leaves a list of mixed items for the caller to refuse. */
export const decodeBareValue = (bytes: Uint8Array): BareValue => decodeAll(bytes, bareValues)
