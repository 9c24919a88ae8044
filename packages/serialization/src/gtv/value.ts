import { QuoinError } from '../errors.js'

/** Chromia's one wire type. A `bigint` is an integer of 64 bits; a wider type is `{ bigInteger }`. */
export type Gtv =
  null | Uint8Array | string | bigint | { readonly bigInteger: bigint } | readonly Gtv[] | ReadonlyMap<string, Gtv>

/** No value, and no JSON text, may nest deeper. */
const MAX_DEPTH = 512

export const isGtvArray = (value: Gtv | undefined): value is readonly Gtv[] => Array.isArray(value)
export const isGtvDict = (value: Gtv | undefined): value is ReadonlyMap<string, Gtv> => value instanceof Map

export const invalid = (message: string): QuoinError => new QuoinError('INVALID_GTV', message, {})

/** The depth of a container's parts. */
export function deeper(depth: number): number {
  if (depth >= MAX_DEPTH) throw invalid(`The value nests deeper than the limit of ${MAX_DEPTH}`)
  return depth + 1
}

/** A node orders keys by their UTF-16 code units. */
export function sortedEntries<Item>(dict: ReadonlyMap<string, Item>): [string, Item][] {
  return [...dict].sort(([left], [right]) => (left < right ? -1 : 1))
}
