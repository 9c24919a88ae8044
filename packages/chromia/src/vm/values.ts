import { Halt } from '@quoin/core/engine'
import type { Gtv } from '@quoin/serialization/gtv'
import { hex } from '@scure/base'
import type { Context } from './context.js'

export type { Gtv }

/**
 * A value carries no type: the checker knows it.
 *
 * | Rell | Here |
 * |---|---|
 * | integer, big_integer, rowid, an entity (its rowid), an enum (its position) | `bigint` |
 * | decimal | `bigint`, in units of 10^-20 |
 * | text, json (its compact text) | `string` |
 * | list, tuple, struct, range (start, end, step) | `Value[]` |
 * | set (each item is its own value), map | `Dictionary` |
 * | unit | `undefined` |
 */
export type Value =
  undefined | null | boolean | bigint | string | Uint8Array | Value[] | Dictionary | GtvValue | Closure

/** Boxed, because a GTV null is not Rell's `null`. */
export class GtvValue {
  readonly gtv: Gtv

  constructor(gtv: Gtv) {
    this.gtv = gtv
  }
}

/** A function value. */
export class Closure {
  readonly text: string
  readonly call: (context: Context, args: Value[]) => Value
  static #count = 0
  /** A function is equal only to itself. */
  readonly id = Closure.#count++

  constructor(text: string, call: Closure['call']) {
    this.text = text
    this.call = call
  }
}

/** A map that compares its keys by value, and keeps them in the order of insertion. */
export class Dictionary {
  readonly #entries = new Map<Key, [Value, Value]>()

  constructor(entries: Iterable<readonly Value[]> = []) {
    for (const [key, value] of entries) this.set(key, value)
  }

  static setOf(items: Iterable<Value>): Dictionary {
    return new Dictionary(Array.from(items, (item) => [item, item]))
  }

  get size(): number {
    return this.#entries.size
  }

  has(key: Value): boolean {
    return this.#entries.has(keyOf(key))
  }

  get(key: Value): Value {
    return this.#entries.get(keyOf(key))?.[1]
  }

  set(key: Value, value: Value): void {
    this.#entries.set(keyOf(key), [key, value])
    checkSize(this.size)
  }

  delete(key: Value): boolean {
    return this.#entries.delete(keyOf(key))
  }

  clear(): void {
    this.#entries.clear()
  }

  entries(): [Value, Value][] {
    return [...this.#entries.values()]
  }

  keys(): Value[] {
    return Array.from(this.#entries.values(), ([key]) => key)
  }
}

/** Stops the program with a run-time error, which `try_call` can catch. */
export function fail(message: string, reason = 'RuntimeError'): never {
  throw new Halt(reason, message)
}

/** No text, byte array or collection may be longer. */
const MAX_SIZE = 2 ** 24

export function checkSize(size: number | bigint): void {
  if (size > MAX_SIZE) fail(`A value of size ${size} is larger than the limit of ${MAX_SIZE}`, 'SizeLimit')
}

export type Key = undefined | null | boolean | bigint | string

/** Values of one type are equal when their keys are. */
export function keyOf(value: Value): Key {
  if (typeof value !== 'object' || value === null) return value
  return spell(value)
}

function spell(value: Value | Gtv): string {
  if (typeof value === 'string') return `"${value.length}:${value}`
  if (typeof value !== 'object' || value === null) return String(value)
  if (value instanceof Uint8Array) return `x${hex.encode(value)}`
  if (value instanceof GtvValue) return `g${spell(value.gtv)}`
  if (value instanceof Closure) return `f${value.id}`
  if ('bigInteger' in value) return `${value.bigInteger}L`
  if ('length' in value) return `[${value.map(spell).join()}]`
  return `{${Array.from<Value | Gtv, string>(value.entries(), spell).sort().join()}}`
}

export function equal(left: Value, right: Value): boolean {
  if (left === right) return true
  if (typeof left !== 'object' || typeof right !== 'object' || left === null || right === null) return false
  if (left instanceof Uint8Array) return right instanceof Uint8Array && compare(left, right) === 0
  return keyOf(left) === keyOf(right)
}

/** The order of two values of one sortable type. `null` comes first. */
export function compare(left: Value, right: Value): number {
  if (left === right) return 0
  if (left === null || left === undefined) return -1
  if (right === null || right === undefined) return 1
  if (typeof left !== 'object' || !('length' in left) || typeof right !== 'object' || !('length' in right)) {
    return left < right ? -1 : 1
  }
  for (let index = 0; index < left.length && index < right.length; index++) {
    const [a, b] = [left[index], right[index]]
    const order = typeof a === 'number' || typeof b === 'number' ? Number(a) - Number(b) : compare(a, b)
    if (order !== 0) return order
  }
  return left.length - right.length
}
