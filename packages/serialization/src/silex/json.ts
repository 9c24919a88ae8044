import { QuoinError, quote, unsupported } from '../errors.js'
import { fromHex, toHex } from '../hex.js'
import { addressFromBytes, addressToBytes, formatAddress, parseAddress } from './address.js'
import {
  INT_BITS,
  INT_KINDS,
  isInt,
  MAX_DEPTH,
  type OpaqueName,
  opaqueSize,
  type SilexPrimitive,
  type SilexValue,
} from './value.js'

/** A value as the daemon's and the wallet's JSON-RPC write it. */
export type ValueJson = {
  readonly type: string
  readonly value?: boolean | number | string | ValueJson | readonly (ValueJson | readonly ValueJson[])[]
}

function opaqueToJson(name: OpaqueName, bytes: Uint8Array): string {
  if (name === 'Address') return formatAddress(addressFromBytes(bytes))
  if (name === 'Hash' || name === 'Signature') return toHex(bytes)
  throw unsupported(`The JSON form of a ${name}`)
}

function primitiveToJson(cell: SilexPrimitive): ValueJson {
  if (isInt(cell)) return { type: cell.kind, value: (INT_BITS[cell.kind] > 32 ? String : Number)(cell.value) }
  switch (cell.kind) {
    case 'null':
      return { type: 'null' }
    case 'bool':
      return { type: 'boolean', value: cell.value }
    case 'string':
      return { type: 'string', value: cell.value }
    case 'range':
      return { type: 'range', value: cell.value.map(primitiveToJson) }
    case 'opaque':
      return { type: 'opaque', value: { type: cell.name, value: opaqueToJson(cell.name, cell.value) } }
  }
}

/** The JSON form of a value. */
export function valueToJson(cell: SilexValue): ValueJson {
  if (cell.kind === 'bytes') return { type: 'bytes', value: toHex(cell.value) }
  if (cell.kind === 'object') return { type: 'object', value: cell.value.map(valueToJson) }
  if (cell.kind === 'map') return { type: 'map', value: cell.value.map((entry) => entry.map(valueToJson)) }
  return { type: 'primitive', value: primitiveToJson(cell) }
}

function invalid(path: string, expected: string): QuoinError<'INVALID_VALUE', { readonly path: string }> {
  return new QuoinError('INVALID_VALUE', `${path}: expected ${expected}`, { path })
}

function hexAt(json: unknown, path: string, size?: number): Uint8Array {
  if (typeof json !== 'string' || json.length % 2 !== 0 || !/^[\da-f]*$/i.test(json)) throw invalid(path, 'hex')
  if (size !== undefined && json.length !== size * 2) throw invalid(path, `${size} bytes`)
  return fromHex(json)
}

function listAt(json: unknown, path: string, length?: number): readonly unknown[] {
  if (Array.isArray(json) && json.length === (length ?? json.length)) return json
  throw invalid(path, length === undefined ? 'an array' : 'a pair')
}

function opaqueFromJson(json: unknown, path: string): SilexPrimitive {
  const { type: name, value }: Record<string, unknown> = Object(json)
  if (name === 'Hash' || name === 'Signature')
    return { kind: 'opaque', value: hexAt(value, path, opaqueSize(name)), name }
  if (typeof name !== 'string') throw invalid(path, 'the name of an opaque type')
  if (name !== 'Address') throw unsupported(`The JSON form of a ${quote(name)}`)
  if (typeof value !== 'string') throw invalid(path, 'an address')
  return { kind: 'opaque', value: addressToBytes(parseAddress(value)), name }
}

function intFromJson(json: unknown, path: string) {
  const { type, value }: Record<string, unknown> = Object(json)
  const kind = INT_KINDS.find((each) => each === type)
  if (!kind) throw invalid(path, 'a known type with a value of that type')
  const bits = INT_BITS[kind]
  const digits = typeof value === (bits > 32 ? 'string' : 'number') ? String(value) : ''
  if (/^\d{1,78}$/.test(digits) && BigInt(digits) >> BigInt(bits) === 0n) return { kind, value: BigInt(digits) }
  throw invalid(path, `a ${kind}, as a ${bits > 32 ? 'string' : 'number'}`)
}

function primitiveFromJson(json: unknown, path: string): SilexPrimitive {
  const { type, value }: Record<string, unknown> = Object(json)
  if (type === 'null') return { kind: 'null', value: null }
  if (type === 'boolean' && typeof value === 'boolean') return { kind: 'bool', value }
  if (type === 'string' && typeof value === 'string' && !/\p{Cs}/u.test(value)) return { kind: 'string', value }
  if (type === 'opaque') return opaqueFromJson(value, path)
  if (type !== 'range') return intFromJson(json, path)
  const [start, end] = listAt(value, path, 2).map((bound) => intFromJson(bound, path))
  if (!start || start.kind !== end?.kind) throw invalid(path, 'bounds of one type')
  return { kind: 'range', value: [start, end] }
}

/** Throws `INVALID_VALUE` with the path of what is wrong. */
export function valueFromJson(json: unknown, path = 'value', depth = 0): SilexValue {
  if (depth > MAX_DEPTH) throw invalid(path, `at most ${MAX_DEPTH} levels of nesting`)
  const { type, value }: Record<string, unknown> = Object(json)
  const part = (item: unknown, index: number): SilexValue => valueFromJson(item, `${path}[${index}]`, depth + 1)
  if (type === 'primitive') return primitiveFromJson(value, path)
  if (type === 'bytes') return { kind: 'bytes', value: hexAt(value, path) }
  if (type === 'object') return { kind: 'object', value: listAt(value, path).map(part) }
  if (type !== 'map') throw invalid(path, 'the type primitive, bytes, object or map')
  const entries = listAt(value, path).map((entry, index) => {
    const [key, item] = listAt(entry, path, 2)
    return [part(key, index), part(item, index)] as const
  })
  return { kind: 'map', value: entries }
}
