import type { ValueType } from '@quoin/serialization/ralph/internal'
import { MAX_NESTING, MAX_TYPE_SIZE } from '../limits.js'
import { type Range, reject } from '../report.js'

export interface Field {
  readonly name: string
  readonly type: Type
  readonly mutable: boolean
  readonly range: Range
}

/** A tuple is a struct whose fields are `_0`, `_1` and so on, and all mutable. */
export interface StructType {
  readonly kind: 'struct'
  readonly name: string
  readonly isTuple: boolean
  readonly fields: readonly Field[]
  readonly range: Range
}

export interface ArrayType {
  readonly kind: 'array'
  readonly name: string
  readonly item: Type
  readonly length: number
  readonly range: Range
}

export interface MapType {
  readonly kind: 'map'
  readonly name: string
  readonly key: Type
  readonly value: Type
}

/** `name` is the type as the node writes it in a signature. */
export type Type =
  | { readonly kind: ValueType; readonly name: string }
  | StructType
  | ArrayType
  | MapType
  /** Any name that is not a struct's. Whether it exists matters only once it is used. */
  | { readonly kind: 'contract'; readonly name: string; readonly range: Range }
  /** What a function without a result gives. It leaves nothing on the stack, and drops out of argument lists. */
  | { readonly kind: 'void'; readonly name: string }
  /** What `panic!` gives. The node counts it as one value. */
  | { readonly kind: 'never'; readonly name: string }

export const SCALARS: Readonly<Record<ValueType, Type>> = {
  Bool: { kind: 'Bool', name: 'Bool' },
  I256: { kind: 'I256', name: 'I256' },
  U256: { kind: 'U256', name: 'U256' },
  ByteVec: { kind: 'ByteVec', name: 'ByteVec' },
  Address: { kind: 'Address', name: 'Address' },
}
export const VOID: Type = { kind: 'void', name: '()' }
export const NEVER: Type = { kind: 'never', name: 'Never' }

export function isScalarName(name: string): name is ValueType {
  return Object.hasOwn(SCALARS, name)
}

export function isCompound(type: Type): type is StructType | ArrayType {
  return type.kind === 'struct' || type.kind === 'array'
}

export function sameType(left: Type, right: Type): boolean {
  return left.kind === right.kind && left.name === right.name
}

export function sameTypes(left: readonly Type[], right: readonly Type[]): boolean {
  return left.length === right.length && left.every((type, index) => sameType(type, right[index] ?? VOID))
}

export function showTypes(types: readonly Type[]): string {
  return `(${types.map(({ name }) => name).join(', ')})`
}

function tooLarge(range: Range): never {
  return reject('limit', `A type may hold at most ${MAX_TYPE_SIZE} values, and nest ${MAX_NESTING} deep`, range)
}

export function arrayOf(item: Type, length: number, range: Range): ArrayType {
  if (length > MAX_TYPE_SIZE) tooLarge(range)
  return { kind: 'array', name: `[${item.name};${length}]`, item, length, range }
}

export function tupleOf(items: readonly Type[], range: Range): StructType {
  const name = `(${items.map((item) => item.name).join(',')})`
  if (name.length > MAX_TYPE_SIZE) tooLarge(range)
  const fields = items.map((type, index) => ({ name: `_${index}`, type, mutable: true, range }))
  return { kind: 'struct', name, isTuple: true, fields, range }
}

/** One value of a flattened type. It is `mutable` if every field on the way to it is. */
export interface Leaf {
  readonly type: Type
  readonly mutable: boolean
}

interface Layout {
  readonly leaves: readonly Leaf[]
  readonly depth: number
  /** Whether every field inside is `mut`, even one that holds no values. */
  readonly assignable: boolean
}

const layouts = new WeakMap<Type, Layout>()

function layoutOf(type: Type, open: readonly Type[]): Layout {
  const known = layouts.get(type)
  if (known) return known
  if (!isCompound(type)) {
    const layout = { leaves: type.kind === 'void' ? [] : [{ type, mutable: true }], depth: 0, assignable: true }
    layouts.set(type, layout)
    return layout
  }
  if (open.length > MAX_NESTING) tooLarge(type.range)
  const inside = [...open, type]
  const parts = type.kind === 'struct' ? type.fields : [{ type: type.item, mutable: true, range: type.range }]
  const leaves: Leaf[] = []
  let depth = 0
  let assignable = true
  for (const part of parts) {
    if (inside.includes(part.type)) reject('recursive-struct', `\`${part.type.name}\` contains itself`, part.range)
    const inner = layoutOf(part.type, inside)
    const times = type.kind === 'array' ? type.length : 1
    if (leaves.length + inner.leaves.length * times > MAX_TYPE_SIZE || inner.depth >= MAX_NESTING) tooLarge(type.range)
    for (let time = 0; time < times; time++) {
      for (const leaf of inner.leaves) leaves.push(part.mutable ? leaf : { type: leaf.type, mutable: false })
    }
    depth = Math.max(depth, inner.depth + 1)
    assignable &&= part.mutable && inner.assignable
  }
  const layout = { leaves, depth, assignable }
  layouts.set(type, layout)
  return layout
}

/** The values of a type, in order. A struct that contains itself is rejected here, when it is first used. */
export function leavesOf(type: Type): readonly Leaf[] {
  return layoutOf(type, []).leaves
}

export function sizeOf(type: Type): number {
  return isCompound(type) || type.kind === 'void' ? leavesOf(type).length : 1
}

export function totalSize(types: readonly Type[]): number {
  return types.reduce((size, type) => size + sizeOf(type), 0)
}

/** Whether a whole value of this type may be assigned. */
export function isAssignable(type: Type): boolean {
  return !isCompound(type) || layoutOf(type, []).assignable
}

/** For each value of a type, whether it is kept among the mutable fields. */
export function mutabilityOf(type: Type, mutable: boolean): boolean[] {
  return leavesOf(type).map((leaf) => mutable && leaf.mutable)
}

/** How many immutable and mutable fields a type takes. */
export function fieldCounts(type: Type, mutable: boolean): { readonly immutable: number; readonly mutable: number } {
  const count = mutable ? leavesOf(type).filter((leaf) => leaf.mutable).length : 0
  return { immutable: sizeOf(type) - count, mutable: count }
}

/** The type as the VM sees it, to which a contract is its id. */
export function erasedName(type: Type): string {
  if (type.kind === 'array') return `[${erasedName(type.item)};${type.length}]`
  return type.kind === 'contract' ? 'ByteVec' : type.name
}
