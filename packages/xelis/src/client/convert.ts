import { type AbiType, keysOf, toRecord } from '@quoin/core/adapter'
import { fromHex, QuoinError, toHex } from '@quoin/serialization'
import {
  addressFromBytes,
  addressToBytes,
  checkedValue,
  formatAddress,
  INT_BITS,
  INT_KINDS,
  isInt,
  isOpaqueName,
  parseAddress,
  type SilexValue,
} from '@quoin/serialization/silex/internal'

// In an ABI, a Hash is the address of a contract. A range, and an opaque type other than Hash and Address, is a struct
// whose name no Silex struct can have: `range` with `start` and `end`, or `opaque Signature` with `bytes`.

type Of<Kind> = Extract<AbiType, { kind: Kind }>

const NULL: SilexValue = { kind: 'null', value: null }
const object = (value: readonly SilexValue[]): SilexValue => ({ kind: 'object', value })
const opaqueOf = ({ name = '' }: Of<'struct'>): string => (name.startsWith('opaque ') ? name.slice(7) : '')

/** The types of a struct's, a tuple's or a variant's parts. */
function partsOf(type: AbiType): readonly AbiType[] {
  if (type.kind === 'struct') return type.fields.map((field) => field.type)
  return type.kind === 'tuple' ? type.items : []
}

function partsToSilex(type: AbiType, value: unknown): SilexValue[] {
  const keys = type.kind === 'struct' ? keysOf(type.fields) : undefined
  return partsOf(type).map((part, index) => toSilex(part, Object(value)[keys?.[index] ?? index]))
}

function structToSilex(type: Of<'struct'>, value: unknown): SilexValue {
  const parts = partsToSilex(type, value)
  const [first, second] = parts
  const name = opaqueOf(type)
  if (type.name === 'range' && first && second && isInt(first) && isInt(second))
    return { kind: 'range', value: [first, second] }
  return isOpaqueName(name) && first?.kind === 'bytes' ? { kind: 'opaque', value: first.value, name } : object(parts)
}

function checkSilex(value: unknown): SilexValue {
  const checked = checkedValue(value)
  if (checked) return checked
  const message = "A value of type any must name its type and fit it, as in { kind: 'u64', value: 1n }"
  throw new QuoinError('INVALID_ARGUMENT', message, { path: '' })
}

/** A checked client value as the chain takes it. */
export function toSilex(type: AbiType, value: unknown): SilexValue {
  switch (type.kind) {
    case 'int':
      return {
        kind: INT_KINDS[Math.log2(type.bits) - 3] ?? 'u256',
        value: typeof value === 'bigint' ? value : BigInt(Number(value)),
      }
    case 'bool':
      return { kind: 'bool', value: value === true }
    case 'string':
      return { kind: 'string', value: String(value) }
    case 'bytes':
      return { kind: 'bytes', value: new Uint8Array(Object(value)) }
    case 'address':
      return type.contract === undefined
        ? { kind: 'opaque', value: addressToBytes(parseAddress(String(value))), name: 'Address' }
        : { kind: 'opaque', value: fromHex(String(value)), name: 'Hash' }
    case 'optional':
      return value === null ? NULL : toSilex(type.value, value)
    case 'list':
      return object(Array.from(Object(value), (item) => toSilex(type.item, item)))
    case 'tuple':
      return object(partsToSilex(type, value))
    case 'struct':
      return structToSilex(type, value)
    case 'map':
      return {
        kind: 'map',
        value: [...Object(value)].map(([key, item]) => [toSilex(type.key, key), toSilex(type.value, item)]),
      }
    case 'union': {
      const index = type.variants.findIndex(({ name }) => name === Object(value).kind)
      const parts = partsToSilex(type.variants[index]?.type ?? type, Object(value).value)
      return object([{ kind: 'u8', value: BigInt(index) }, ...parts])
    }
    default:
      return checkSilex(value)
  }
}

function mismatch(type: AbiType, cell: SilexValue): never {
  const found = cell.kind === 'opaque' ? cell.name : cell.kind
  throw new QuoinError(
    'ABI_MISMATCH',
    `The contract gave a ${found} where its ABI has a ${type.kind === 'int' ? `u${type.bits}` : type.kind}`,
    { value: describeSilex(cell) },
  )
}

function partsFromSilex(type: AbiType, cells: readonly SilexValue[]): unknown {
  const types = partsOf(type)
  if (types.length !== cells.length) mismatch(type, object(cells))
  const values = cells.map((cell, index) => fromSilex(types[index] ?? type, cell))
  return type.kind === 'struct' ? toRecord(type.fields, values) : values
}

const integerOf = (bits: number, value: bigint): bigint | number => (bits > 32 ? value : Number(value))

/** The client value of an address, a hash or a plain value, or else `undefined`. */
function plainValue(cell: SilexValue): unknown {
  if (isInt(cell)) return integerOf(INT_BITS[cell.kind], cell.value)
  if (cell.kind === 'bytes') return cell.value.slice()
  if (cell.kind !== 'opaque') return typeof cell.value === 'object' && cell.value ? undefined : cell.value
  if (cell.name === 'Address') return formatAddress(addressFromBytes(cell.value))
  return cell.name === 'Hash' ? toHex(cell.value) : cell.value.slice()
}

function isPlainOf(type: AbiType, cell: SilexValue): boolean {
  if (type.kind !== 'address') return type.kind === cell.kind
  return cell.kind === 'opaque' && cell.name === (type.contract === undefined ? 'Address' : 'Hash')
}

/** Throws `ABI_MISMATCH` for a value of another type. */
export function fromSilex(type: AbiType, cell: SilexValue): unknown {
  switch (type.kind) {
    case 'any':
      return structuredClone(cell)
    // Silex never converts what comes from an `any`, so a variable may hold an integer of another width than its own.
    case 'int':
      return isInt(cell) && cell.value >> BigInt(type.bits) === 0n
        ? integerOf(type.bits, cell.value)
        : mismatch(type, cell)
    case 'optional':
      return cell.kind === 'null' ? null : fromSilex(type.value, cell)
    case 'list':
      return cell.kind === 'object' ? cell.value.map((item) => fromSilex(type.item, item)) : mismatch(type, cell)
    case 'map':
      if (cell.kind !== 'map') mismatch(type, cell)
      return new Map(cell.value.map(([key, item]) => [fromSilex(type.key, key), fromSilex(type.value, item)]))
    case 'tuple':
    case 'struct':
      if (cell.kind === 'opaque' && type.kind === 'struct' && cell.name === opaqueOf(type))
        return { bytes: cell.value.slice() }
      return cell.kind === 'object' || cell.kind === 'range' ? partsFromSilex(type, cell.value) : mismatch(type, cell)
    case 'union': {
      const [tag, ...parts] = cell.kind === 'object' ? cell.value : []
      const variant = (tag?.kind === 'u8' && type.variants[Number(tag.value)]) || mismatch(type, cell)
      const value = partsFromSilex(variant.type, parts)
      return variant.type.kind === 'unit' ? { kind: variant.name } : { kind: variant.name, value }
    }
    default:
      return isPlainOf(type, cell) ? plainValue(cell) : mismatch(type, cell)
  }
}

/** The best client value where no type is known. A struct comes as an array. */
export function describeSilex(cell: SilexValue): unknown {
  if (cell.kind === 'object' || cell.kind === 'range') return cell.value.map(describeSilex)
  if (cell.kind !== 'map') return plainValue(cell)
  return new Map(cell.value.map(([key, item]) => [describeSilex(key), describeSilex(item)]))
}

/** As `fromSilex`, but `undefined` for a value of another type. */
export function matchSilex(type: AbiType, cell: SilexValue): unknown {
  try {
    return fromSilex(type, cell)
  } catch (error) {
    if (error instanceof QuoinError && error.code === 'ABI_MISMATCH') return undefined
    throw error
  }
}
