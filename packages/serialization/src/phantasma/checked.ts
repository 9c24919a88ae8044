import { QuoinError } from '../errors.js'
import { encodeObject } from './codec.js'
import { MAX_DEPTH, type VMObject } from './objects.js'

/** Whether a value that a user made is well formed. */
export function isObject(given: unknown, depth = 0): given is VMObject {
  const { type, kind, value } = Object(given)
  if (type === 'Struct') {
    const isEntry = (entry: unknown): boolean =>
      Array.isArray(entry) && entry.length === 2 && entry.every((part) => isObject(part, depth + 1))
    return value instanceof Map && depth < MAX_DEPTH && [...value.values()].every(isEntry)
  }
  if (type === 'Timestamp' || type === 'Enum') return typeof value === 'number' && value >>> 0 === value
  if (type === 'Object' && kind === 'hash') return value instanceof Uint8Array && value.length === 32
  if (type === 'Bytes') return value instanceof Uint8Array
  const expected = { None: 'undefined', Number: 'bigint', String: 'string', Bool: 'boolean', Object: 'string' }
  return Object.entries(expected).some((entry) => entry[0] === type && entry[1] === typeof value)
}

/** An object's bytes, as the chain stores and returns it. Throws `INVALID_VALUE` for what is no `VMObject`. */
export function encodeChecked(object: VMObject): Uint8Array {
  if (isObject(object)) return encodeObject(object)
  const message = `Expected a VMObject of at most ${MAX_DEPTH} levels, as vmNumber, vmStruct and their kin make`
  throw new QuoinError('INVALID_VALUE', message, {})
}
