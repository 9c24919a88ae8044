import type { Dice } from '../../dice.js'

const SCALARS = ['U256', 'I256', 'Bool', 'ByteVec', 'Address'] as const

export type Scalar = (typeof SCALARS)[number]

/** A type, whose `name` is how it is written. */
export type Shape = { readonly name: string } & (
  | { readonly kind: Scalar | 'contract' }
  | { readonly kind: 'array'; readonly item: Shape; readonly length: number }
  | { readonly kind: 'struct' | 'tuple'; readonly fields: readonly Slot[] }
  | { readonly kind: 'map'; readonly key: Shape; readonly value: Shape }
)

export interface Slot {
  readonly name: string
  readonly shape: Shape
  readonly mutable: boolean
}

export interface Callable {
  readonly name: string
  readonly parameters: readonly Slot[]
  readonly result: Shape | undefined
  readonly isPublic: boolean
  readonly approved: boolean
  readonly inline: boolean
}

interface Peer {
  readonly name: string
  /** Absent for an interface. */
  readonly fields?: readonly Slot[]
  readonly functions: readonly Callable[]
}

/** What the generated code may name. */
export interface World {
  readonly dice: Dice
  readonly fresh: (prefix: string) => string
  readonly structs: Shape[]
  readonly peers: Peer[]
  /** Global constants and enum members. */
  readonly constants: Slot[]
  /** Spellings of small array sizes. */
  readonly sizes: (readonly [string, number])[]
}

/** What one function's body may name, and what it has done. */
export interface Scope extends World {
  readonly variables: Slot[]
  readonly functions: readonly Callable[]
  readonly events: readonly Callable[]
  readonly result: Shape | undefined
  readonly place: 'contract' | 'script' | 'asset-script' | 'test'
  /** Whether it has approved assets to move. */
  readonly approved: boolean
  readonly deeds: Set<'spends' | 'receives'>
}

export const scalar = (kind: Scalar): Shape => ({ kind, name: kind })

export function tupleOf(items: readonly Shape[]): Shape {
  const fields = items.map((shape, index) => ({ name: `_${index}`, shape, mutable: true }))
  return { kind: 'tuple', name: `(${items.map(({ name }) => name).join(', ')})`, fields }
}

export function same(left: Shape, right: Shape): boolean {
  if (left.kind === 'array' && right.kind === 'array')
    return left.length === right.length && same(left.item, right.item)
  return left.name === right.name
}

function sizeOf(shape: Shape): number {
  if (shape.kind === 'array') return shape.length * sizeOf(shape.item)
  return 'fields' in shape ? shape.fields.reduce((size, field) => size + sizeOf(field.shape), 0) : 1
}

export function isAssignable(shape: Shape): boolean {
  if (shape.kind === 'array') return isAssignable(shape.item)
  return !('fields' in shape) || shape.fields.every((field) => field.mutable && isAssignable(field.shape))
}

export function anyScalar(dice: Dice): Shape {
  return scalar(dice.chance(35) ? 'U256' : dice.pick(SCALARS))
}

export function anyShape(world: World, depth = 2): Shape {
  const { dice } = world
  const roll = depth === 0 ? 99 : dice.below(100)
  let shape = anyScalar(dice)
  if (roll < 18) {
    const item = anyShape(world, depth - 1)
    const [size, length] = dice.pick(world.sizes)
    shape = { kind: 'array', name: `[${item.name}; ${size}]`, item, length }
  } else if (roll < 36 && world.structs.length > 0) shape = dice.pick(world.structs)
  else if (roll < 42) shape = tupleOf(dice.times(2 + dice.below(2), () => anyShape(world, depth - 1)))
  else if (roll < 48 && world.peers.length > 0) shape = { kind: 'contract', name: dice.pick(world.peers).name }
  return sizeOf(shape) > 9 ? anyScalar(dice) : shape
}
