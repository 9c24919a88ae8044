import { QuoinError } from './errors.js'

export function equalBytes(left: Uint8Array, right: Uint8Array): boolean {
  return left.length === right.length && compareBytes(left, right) === 0
}

/** Lexicographic order: negative, zero or positive. */
export function compareBytes(left: Uint8Array, right: Uint8Array): number {
  const shared = Math.min(left.length, right.length)
  for (let index = 0; index < shared; index++) {
    const difference = (left[index] ?? 0) - (right[index] ?? 0)
    if (difference !== 0) return difference
  }
  return left.length - right.length
}

export function concatBytes(parts: readonly Uint8Array[]): Uint8Array {
  const joined = new Uint8Array(parts.reduce((total, part) => total + part.length, 0))
  let offset = 0
  for (const part of parts) {
    joined.set(part, offset)
    offset += part.length
  }
  return joined
}

// Converting through a view is several times faster than `Number`, `BigInt` and shifts.
const word = /* @__PURE__ */ new DataView(/* @__PURE__ */ new ArrayBuffer(8))

/** A growing buffer. Numbers are big-endian, and callers have checked their range. */
export class ByteWriter {
  #buffer: Uint8Array
  length = 0

  // Engines keep arrays of up to 64 bytes on the heap, which makes them far cheaper to create.
  constructor(capacity = 64) {
    this.#buffer = new Uint8Array(capacity)
  }

  #reserve(count: number): number {
    const at = this.length
    this.length += count
    if (this.length > this.#buffer.length) {
      const grown = new Uint8Array(Math.max(this.length, this.#buffer.length * 4))
      grown.set(this.#buffer)
      this.#buffer = grown
    }
    return at
  }

  u8(value: number): this {
    const at = this.#reserve(1)
    this.#buffer[at] = value
    return this
  }

  u16(value: number): this {
    return this.u8(value >>> 8).u8(value)
  }

  u32(value: number): this {
    const at = this.#reserve(4)
    const buffer = this.#buffer
    buffer[at] = value >>> 24
    buffer[at + 1] = value >>> 16
    buffer[at + 2] = value >>> 8
    buffer[at + 3] = value
    return this
  }

  u64(value: bigint): this {
    word.setBigUint64(0, value)
    return this.u32(word.getInt32(0)).u32(word.getInt32(4))
  }

  bytes(value: Uint8Array): this {
    const at = this.#reserve(value.length)
    this.#buffer.set(value, at)
    return this
  }

  /** A copy of what was written. */
  finish(): Uint8Array {
    return this.#buffer.slice(0, this.length)
  }
}

/** Reads big-endian numbers and byte runs, and throws `INVALID_BYTES` rather than pass the end. */
export class ByteReader {
  readonly source: Uint8Array
  offset = 0

  constructor(source: Uint8Array) {
    this.source = source
  }

  get remaining(): number {
    return this.source.length - this.offset
  }

  /** The error for bytes that are wrong at the current offset. */
  fail(problem: string): QuoinError<'INVALID_BYTES', { readonly offset: number }> {
    return new QuoinError('INVALID_BYTES', `${problem} (at byte ${this.offset})`, { offset: this.offset })
  }

  #take(count: number): number {
    if (count < 0 || count > this.remaining) throw this.fail(`expected ${count} more bytes, found ${this.remaining}`)
    this.offset += count
    return this.offset - count
  }

  u8(): number {
    return this.source[this.#take(1)] ?? 0
  }

  u16(): number {
    return this.u8() * 0x100 + this.u8()
  }

  u32(): number {
    const { source } = this
    const at = this.#take(4)
    return (
      (((source[at] ?? 0) << 24) |
        ((source[at + 1] ?? 0) << 16) |
        ((source[at + 2] ?? 0) << 8) |
        (source[at + 3] ?? 0)) >>>
      0
    )
  }

  u64(): bigint {
    word.setUint32(0, this.u32())
    word.setUint32(4, this.u32())
    return word.getBigUint64(0)
  }

  /** A copy, even where the source is a Node buffer, whose `slice` shares memory. */
  bytes(count: number): Uint8Array {
    const at = this.#take(count)
    if (count > 64) return new Uint8Array(this.source.subarray(at, at + count))
    // A view of a short array would first move it off the heap.
    const copy = new Uint8Array(count)
    for (let index = 0; index < count; index++) copy[index] = this.source[at + index] ?? 0
    return copy
  }

  /** Refuses trailing bytes. */
  end(): void {
    if (this.remaining > 0) throw this.fail(`${this.remaining} trailing byte${this.remaining === 1 ? '' : 's'}`)
  }
}
