import {
  INT_BITS,
  type IntKind,
  isInt,
  MAX_DEPTH,
  type OpaqueName,
  type SilexPrimitive,
  type SilexValue,
  utf8Length,
} from '@quoin/serialization/silex/internal'
import { badValue } from './faults.js'
import { identify } from './identity.js'

/** An opaque value that lives only while code runs: a storage, an asset, an iterator. */
export class Handle {
  readonly name: string
  /** Two handles of one name are equal where this is. Without it, a handle equals nothing. */
  readonly key: string | undefined

  constructor(name: string, key?: string) {
    this.name = name
    this.key = key
  }

  /** A handle that can change overrides this. */
  copy(): Handle {
    return this
  }
}

/** A place that several variables and containers may share. */
export interface Cell {
  value: Value
}

export interface Bytes {
  readonly kind: 'bytes'
  value: Uint8Array
}

export interface List {
  readonly kind: 'object'
  value: Cell[]
}

/** Entries by the identity of their keys, in the order of insertion. */
export interface Dictionary {
  readonly kind: 'map'
  value: Map<string, readonly [Value, Cell]>
}

/** Primitives never change. The others change in place, and so are copied wherever the chain copies them. */
export type Value = SilexPrimitive | Bytes | List | Dictionary | { readonly kind: 'handle'; readonly value: Handle }

/** `depth` counts the containers between the variable and the cell. */
export interface Pointer {
  readonly kind: 'pointer'
  readonly value: Cell
  readonly depth: number
}

/** What the stack and the registers hold. Which of the two it is decides what memory is charged. */
export type Slot = Value | Pointer

export const NULL: SilexPrimitive = { kind: 'null', value: null }
const TRUE: Value = { kind: 'bool', value: true }
const FALSE: Value = { kind: 'bool', value: false }

export const bool = (value: boolean): Value => (value ? TRUE : FALSE)
export const int = (kind: IntKind, value: bigint | number): SilexPrimitive => ({ kind, value: BigInt(value) })
export const text = (value: string): Value => ({ kind: 'string', value })
export const bytes = (value: Uint8Array): Value => ({ kind: 'bytes', value })
export const handle = (value: Handle): Value => ({ kind: 'handle', value })
export const sharing = (cells: Cell[]): List => ({ kind: 'object', value: cells })
export const list = (items: readonly Value[]): List => sharing(items.map((value) => ({ value })))
export const pointer = (cell: Cell, depth = 0): Pointer => ({ kind: 'pointer', value: cell, depth })

export function dictionary(entries: readonly (readonly [Value, Value])[]): Dictionary {
  return { kind: 'map', value: new Map(entries.map(([key, value]) => [identify(key), [key, { value }]])) }
}

export const look = (slot: Slot): Value => (slot.kind === 'pointer' ? slot.value.value : slot)

/** The same value as a pointer, so that whoever gets it may change it. */
export const shared = (slot: Slot): Pointer => (slot.kind === 'pointer' ? slot : pointer({ value: slot }))

/** A new container around the same cells. */
export function shallowCopy(value: Value): Value {
  if (value.kind === 'object') return sharing([...value.value])
  return value.kind === 'map' ? { kind: 'map', value: new Map(value.value) } : copy(value)
}

/** A value that shares nothing with any other. */
export function copy(slot: Slot): Value {
  const value = look(slot)
  switch (value.kind) {
    case 'bytes':
      return bytes(value.value.slice())
    case 'object':
      return list(value.value.map((cell) => copy(cell.value)))
    case 'map':
      return dictionary([...value.value.values()].map(([key, cell]) => [key, copy(cell.value)]))
    case 'handle':
      return handle(value.value.copy())
    default:
      return value
  }
}

/** The keys and values inside a container. */
function partsOf(value: Value): Value[] {
  if (value.kind === 'object') return value.value.map((cell) => cell.value)
  return value.kind === 'map' ? [...value.value.values()].flatMap(([key, cell]) => [key, cell.value]) : []
}

const isContainer = ({ kind }: Value): boolean => kind === 'object' || kind === 'map'

export function contains(value: Value, kind: Value['kind']): boolean {
  return value.kind === kind || (isContainer(value) && partsOf(value).some((part) => contains(part, kind)))
}

/** Refuses a value that would lie more than the chain's limit deep, when put `below` levels down. */
export function checkDepth(value: Value, below: number): void {
  if (!isContainer(value)) return
  for (const part of partsOf(value)) {
    if (below >= MAX_DEPTH) throw badValue('Max depth reached')
    checkDepth(part, below + 1)
  }
}

/** The bytes that the chain counts for a slot. */
export function memoryOf(slot: Slot): number {
  switch (slot.kind) {
    case 'pointer':
    case 'u64':
    case 'opaque':
    case 'handle':
      return 8
    case 'null':
    case 'bool':
      return 1
    case 'string':
      return 8 + utf8Length(slot.value)
    case 'range':
      return 16 + 2 * memoryOf(slot.value[0])
    case 'bytes':
      return 32 + slot.value.length
    case 'object':
    case 'map':
      // Inside a container, a primitive takes a byte more.
      return partsOf(slot).reduce(
        (total, part) => total + memoryOf(part) + (isContainer(part) || part.kind === 'bytes' ? 0 : 1),
        slot.kind === 'map' ? 64 : 32,
      )
    default:
      return INT_BITS[slot.kind] / 8
  }
}

export function equal(left: Value, right: Value): boolean {
  if (left.kind !== right.kind) return false
  return typeof left.value === 'object' ? identify(left) === identify(right) : left.value === right.value
}

export function thaw(stored: SilexValue): Value {
  if (stored.kind === 'object') return list(stored.value.map(thaw))
  if (stored.kind === 'map') return dictionary(stored.value.map(([key, value]) => [thaw(key), thaw(value)]))
  return stored.kind === 'bytes' ? bytes(stored.value.slice()) : stored
}

/** A value as it can leave the machine. A handle has no such form and becomes null: ask `contains` first. */
export function freeze(value: Value): SilexValue {
  switch (value.kind) {
    case 'object':
      return { kind: 'object', value: value.value.map((cell) => freeze(cell.value)) }
    case 'map':
      return { kind: 'map', value: [...value.value.values()].map(([key, cell]) => [freeze(key), freeze(cell.value)]) }
    case 'bytes':
      return { kind: 'bytes', value: value.value.slice() }
    case 'handle':
      return NULL
    default:
      return value
  }
}

export function wrongType(wanted: string, value: Value): never {
  const found = value.kind === 'opaque' ? value.name : value.kind === 'handle' ? value.value.name : value.kind
  throw badValue(`expected a value of type ${wanted}, found ${found}`)
}

/** A slot's value, which must be of one kind. Values of type `any` are checked only here. */
export function as<Kind extends Exclude<Value['kind'], IntKind>>(kind: Kind, slot: Slot): Value & { kind: Kind } {
  const value = look(slot)
  // The comparison has narrowed it, which the compiler cannot follow for a type parameter.
  return value.kind === kind ? (value as Value & { kind: Kind }) : wrongType(kind, value)
}

export function asInt(kind: IntKind, slot: Slot): bigint {
  const value = look(slot)
  return value.kind === kind && isInt(value) ? value.value : wrongType(kind, value)
}

export const asIndex = (slot: Slot): number => Number(asInt('u32', slot))
export const asBool = (slot: Slot): boolean => as('bool', slot).value
export const asText = (slot: Slot): string => as('string', slot).value
export const asBytes = (slot: Slot): Uint8Array => as('bytes', slot).value
export const asCells = (slot: Slot): Cell[] => as('object', slot).value

export function asOpaque(name: OpaqueName, slot: Slot): Uint8Array {
  const value = look(slot)
  return value.kind === 'opaque' && value.name === name ? value.value : wrongType(name, value)
}

export function asHandle<Kind extends Handle>(type: new (...args: never[]) => Kind, slot: Slot): Kind {
  const value = look(slot)
  return value.kind === 'handle' && value.value instanceof type ? value.value : wrongType('opaque', value)
}
