import { ByteReader, concatBytes, equalBytes } from '../bytes.js'
import { quote } from '../errors.js'
import { toHex } from '../hex.js'
import { ADDRESS_LENGTH, formatAddress, NULL_ADDRESS, parseAddress } from './address.js'
import { decodeObject, encodeObject } from './codec.js'
import { fromSignedBytes, toPaddedBytes } from './integers.js'
import { invalidCast, itemsOf, NONE, type VMObject, type VMType, vmAddress, vmArray, vmNumber } from './objects.js'
import { encodeWith, readUint, textOf, utf8, writeUint } from './wire.js'

const toBase64 = (bytes: Uint8Array): string => btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(''))

function refuse(object: VMObject, wanted: string): never {
  throw invalidCast(`expected ${wanted}, got ${object.type === 'String' ? quote(object.value) : object.type}`)
}

/** A hash as the chain prints it: from its last byte to its first, in upper case. */
export const formatHash = (bytes: Uint8Array): string => toHex(bytes.toReversed()).toUpperCase()

export function asNumber(object: VMObject): bigint {
  switch (object.type) {
    case 'Number':
      return object.value
    case 'None':
      return 0n
    case 'Bytes':
      return fromSignedBytes(object.value)
    case 'String':
      return /^\s*[+-]?\d{1,4096}\s*$/.test(object.value) ? BigInt(object.value) : refuse(object, 'a number')
    case 'Struct':
      return refuse(object, 'a number')
    case 'Object':
      return object.kind === 'hash'
        ? fromSignedBytes(concatBytes([object.value, Uint8Array.of(0)]))
        : refuse(object, 'a number')
    default:
      return BigInt(object.value)
  }
}

export function asString(object: VMObject): string {
  switch (object.type) {
    case 'None':
      return refuse(object, 'a string')
    case 'Bytes':
      return textOf(object.value)
    case 'Object':
      return object.kind === 'hash' ? formatHash(object.value) : object.value
    case 'Struct': {
      // An array of numbers is text, in UTF-16 units.
      const items = itemsOf(object)
      if (!items?.length || items.some(({ type }) => type !== 'Number')) return toBase64(encodeObject(object))
      return items.map((item) => String.fromCharCode(Number(asNumber(item)))).join('')
    }
    default:
      return String(object.value)
  }
}

export function asBytes(object: VMObject): Uint8Array {
  switch (object.type) {
    case 'None':
      return refuse(object, 'bytes')
    case 'Bytes':
      return object.value
    case 'Bool':
      return Uint8Array.of(object.value ? 1 : 0)
    case 'String':
      return utf8(object.value)
    case 'Number':
      return toPaddedBytes(object.value)
    case 'Struct':
      return encodeObject(object)
    case 'Object':
      return encodeObject(object).slice(3)
    default:
      return encodeWith((writer) => writeUint(writer, object.value, 4))
  }
}

export function asBool(object: VMObject): boolean {
  if (object.type === 'Bool') return object.value
  const numeric = object.type === 'Number' || (object.type === 'Bytes' && object.value.length === 1)
  return numeric ? asNumber(object) !== 0n : refuse(object, 'a bool')
}

export function asAddress(object: VMObject): string {
  if (object.type === 'Object' && object.kind === 'address') return object.value
  if (object.type === 'String') return formatAddress(parseAddress(object.value))
  if (object.type !== 'Bytes') return refuse(object, 'an address')
  return formatAddress(object.value.subarray(object.value.length === ADDRESS_LENGTH + 1 ? 1 : 0))
}

/** What CAST gives. */
export function cast(object: VMObject, type: VMType): VMObject {
  if (object.type === type) return object
  if (type === 'None') return NONE
  if (type === 'String') return { type, value: asString(object) }
  if (type === 'Bool') return { type, value: asBool(object) }
  if (type === 'Bytes') return { type, value: asBytes(object) }
  if (type === 'Number') return { type, value: asNumber(object) }
  if (type === 'Struct' && object.type === 'Object') return object
  if (type !== 'Struct' || object.type !== 'String') return refuse(object, `a ${type}`)
  const units = object.value.split('').map((unit) => vmNumber(unit.charCodeAt(0)))
  return units.length === 0 ? NONE : vmArray(units)
}

/** A value from the bytes that `asBytes` gives, as LOAD and storage read them. */
export function fromRawBytes(bytes: Uint8Array, type: VMType): VMObject {
  if (type === 'Bytes') return { type, value: bytes }
  if (type === 'Number') return { type, value: fromSignedBytes(bytes) }
  if (type === 'String') return { type, value: textOf(bytes) }
  if (type === 'Bool') return { type, value: new ByteReader(bytes).u8() !== 0 }
  if (type === 'Enum' || type === 'Timestamp') return { type, value: readUint(new ByteReader(bytes), 4) }
  if (type === 'Object' && bytes.length === ADDRESS_LENGTH) return vmAddress(formatAddress(bytes))
  return type === 'Object' && bytes.length === 32 ? { type, kind: 'hash', value: bytes } : decodeObject(bytes)
}

/** What storage gives for a value that was never set. */
export function defaultOf(type: VMType): VMObject {
  if (type === 'Struct' || type === 'None') throw invalidCast(`nothing is stored there, and a ${type} has no default`)
  if (type === 'Object') return vmAddress(NULL_ADDRESS)
  return fromRawBytes(new Uint8Array(type === 'Bytes' || type === 'String' ? 0 : 4), type)
}

export function equalObjects(left: VMObject, right: VMObject): boolean {
  if (left.type === 'None' || right.type === 'None' || left.type !== right.type) return left.type === right.type
  if (left.type === 'Struct' && right.type === 'Struct') {
    const same = ([key, [, value]]: [string, readonly [VMObject, VMObject]]): boolean => {
      const other = right.value.get(key)
      return other !== undefined && equalObjects(value, other[1])
    }
    return left.value.size === right.value.size && [...left.value].every(same)
  }
  if (left.value instanceof Uint8Array && right.value instanceof Uint8Array) return equalBytes(left.value, right.value)
  return left.value === right.value
}
