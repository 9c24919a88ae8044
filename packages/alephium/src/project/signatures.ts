import type { AbiType } from '@quoin/core/adapter'
import { QuoinError, quote } from '@quoin/serialization'
import { MAX_NESTING, MAX_TYPE_SIZE } from '../language/limits.js'
import type { StructResult } from './results.js'

/** A type, and for each of its flattened values whether all struct fields on the way to it are mutable. */
export interface Shape {
  readonly type: AbiType
  readonly mutability: readonly boolean[]
}

const SCALARS: Readonly<Record<string, AbiType>> = {
  Bool: { kind: 'bool' },
  I256: { kind: 'int', signed: true, bits: 256 },
  U256: { kind: 'int', signed: false, bits: 256 },
  ByteVec: { kind: 'bytes' },
  Address: { kind: 'address' },
}

export function invalidArtifact(message: string): QuoinError<'INVALID_ARTIFACT'> {
  return new QuoinError('INVALID_ARTIFACT', message, {})
}

/** Splits at the commas that are in no bracket. */
function items(list: string): string[] {
  const found: string[] = []
  let depth = 0
  let start = 0
  for (const { 0: mark, index } of list.matchAll(/[[\](),]/g)) {
    if (mark !== ',') depth += '[('.includes(mark) ? 1 : -1
    else if (depth === 0) {
      found.push(list.slice(start, index))
      start = index + 1
    }
  }
  return [...found, list.slice(start)]
}

/** Reads types as the node writes them: `U256`, `[Order;2]`, `(Bool,Token)`. A name that is no struct's is a contract's. */
export class Signatures {
  readonly #structs: ReadonlyMap<string, StructResult>
  readonly #known = new Map<string, Shape>()
  /** The docs of a struct's field, by `Struct.field`. */
  readonly #docs: (path: string) => { readonly docs?: string }

  constructor(structs: readonly StructResult[], docs: (path: string) => { readonly docs?: string } = () => ({})) {
    this.#structs = new Map(structs.map((struct) => [struct.name, struct]))
    this.#docs = docs
  }

  shape(signature: string, depth = 0): Shape {
    if (depth > MAX_NESTING) throw invalidArtifact(`The type ${quote(signature)} contains itself, or nests too deep`)
    const shape = this.#known.get(signature) ?? this.#read(signature, depth + 1)
    this.#known.set(signature, shape)
    return shape
  }

  /** The key and value of `Map[K,V]`. */
  entry(signature: string): { readonly key: Shape; readonly value: Shape } {
    const [, key, value] = /^Map\[(\w+),(.+)\]$/.exec(signature) ?? []
    if (!key || !value) throw invalidArtifact(`${quote(signature)} is not the type of a map`)
    return { key: this.shape(key), value: this.shape(value) }
  }

  #read(signature: string, depth: number): Shape {
    const joined = (type: AbiType, parts: readonly (readonly boolean[])[]): Shape => {
      if (parts.reduce((size, part) => size + part.length, 0) <= MAX_TYPE_SIZE)
        return { type, mutability: parts.flat() }
      throw invalidArtifact(`The type ${quote(signature)} holds more than ${MAX_TYPE_SIZE} values`)
    }
    const [, item, length] = /^\[(.+);(\d{1,5})\]$/.exec(signature) ?? []
    if (item && length) {
      const { type, mutability } = this.shape(item, depth)
      return joined({ kind: 'list', item: type, length: Number(length) }, new Array(Number(length)).fill(mutability))
    }
    if (/^\(.+\)$/.test(signature)) {
      const parts = items(signature.slice(1, -1)).map((part) => this.shape(part, depth))
      return joined(
        { kind: 'tuple', items: parts.map(({ type }) => type) },
        parts.map(({ mutability }) => mutability),
      )
    }
    if (!/^[A-Z]\w*$/.test(signature)) throw invalidArtifact(`${quote(signature)} is not a Ralph type`)
    const struct = SCALARS[signature] ? undefined : this.#structs.get(signature)
    if (!struct) return { type: SCALARS[signature] ?? { kind: 'address', contract: signature }, mutability: [true] }
    const parts = struct.fieldNames.map((name, index) => ({
      name,
      ...this.shape(struct.fieldTypes[index] ?? '', depth),
    }))
    const fields = parts.map(({ name, type }) => ({ name, type, ...this.#docs(`${signature}.${name}`) }))
    const rows = parts.map(({ mutability }, index) =>
      mutability.map((mutable) => mutable && struct.isMutable[index] === true),
    )
    return joined({ kind: 'struct', name: signature, fields }, rows)
  }
}
