import type { Value } from './values.js'

/** What a bucket holds in place of a slot. */
const UNUSED = -1
const VACATED = -2
const CROWDED = -3

const mix = (hash: number, word: number): number => {
  const product = Math.imul(hash ^ word, 0x9e3779b1)
  return product ^ (product >>> 15)
}

function mixValue(start: number, value: Value): number {
  let hash = start
  if (typeof value === 'string') for (let at = 0; at < value.length; at++) hash = mix(hash, value.charCodeAt(at))
  else if (value instanceof Uint8Array) for (const byte of value) hash = mix(hash, byte)
  // The remainder by a prime depends on every digit, which the low bits of a decimal do not.
  else hash = mix(hash, Number(typeof value === 'bigint' ? value % 2_147_483_647n : value))
  return mix(hash, 0)
}

/** A 32-bit hash of values that a table can hold. */
export const hashOf = (values: readonly Value[]): number => values.reduce<number>(mixValue, 1)

/**
 * The slots of a table's rows, by the hash of some of their values. Each bucket is a hash and a slot side by side in
 * one typed array, so a lookup reads one cache line however large the table is. A `Map` follows several pointers.
 */
export class HashIndex {
  #buckets = new Int32Array(16).fill(UNUSED)
  #used = 0
  /** The slots of each hash that more than one row has. */
  readonly #crowds = new Map<number, Set<number>>()

  /** Where the slot of a hash is, or would be. */
  #place(hash: number): number {
    const buckets = this.#buckets
    const mask = buckets.length - 1
    let at = (hash << 1) & mask
    while (buckets[at + 1] !== UNUSED && buckets[at] !== hash) at = (at + 2) & mask
    return at + 1
  }

  #occupy(hash: number, slot: number): void {
    const at = this.#place(hash)
    if (this.#buckets[at] === UNUSED) this.#used++
    this.#buckets[at - 1] = hash
    this.#buckets[at] = slot
  }

  /** Drops the vacated buckets, and leaves at most a third of the rest in use. */
  #rebuild(): void {
    const old = this.#buckets
    const live = old.reduce((count, slot, at) => count + Number(at % 2 === 1 && slot !== UNUSED && slot !== VACATED), 0)
    this.#buckets = new Int32Array(live * 6 > old.length ? old.length * 2 : old.length).fill(UNUSED)
    this.#used = 0
    for (let at = 0; at < old.length; at += 2) {
      const slot = old[at + 1] ?? UNUSED
      if (slot !== UNUSED && slot !== VACATED) this.#occupy(old[at] ?? 0, slot)
    }
  }

  add(hash: number, slot: number): void {
    const found = this.#buckets[this.#place(hash)] ?? UNUSED
    if (found >= 0) this.#crowds.set(hash, new Set([found]))
    this.#occupy(hash, this.#crowds.get(hash)?.add(slot) ? CROWDED : slot)
    if (this.#used * 4 > this.#buckets.length) this.#rebuild()
  }

  remove(hash: number, slot: number): void {
    const crowd = this.#crowds.get(hash)
    if (crowd?.delete(slot) && crowd.size > 0) return
    this.#crowds.delete(hash)
    this.#occupy(hash, VACATED)
  }

  /** In no order. Rows with other values may have the same hash. */
  slots(hash: number): number[] {
    const found = this.#buckets[this.#place(hash)] ?? UNUSED
    return found >= 0 ? [found] : [...(this.#crowds.get(hash) ?? [])]
  }
}
