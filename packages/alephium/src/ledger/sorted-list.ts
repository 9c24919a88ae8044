const CHUNK_SIZE = 128

/** The first index below `length` that passes a test which, once passed, stays passed; else `length`. */
export function firstIndex(length: number, passes: (index: number) => boolean): number {
  let low = 0
  let high = length
  while (low < high) {
    const middle = (low + high) >>> 1
    if (passes(middle)) high = middle
    else low = middle + 1
  }
  return low
}

/** Distinct items in order. They are held in chunks, so that a write moves at most one chunk's worth of them. */
export class SortedList<T extends object> {
  readonly #isBefore: (left: T, right: T) => boolean
  readonly #chunks: T[][] = []
  /** Additions wait here until the order is needed, which for a list that only grows is never. */
  #waiting: T[] = []

  constructor(isBefore: (left: T, right: T) => boolean) {
    this.#isBefore = isBefore
  }

  get isEmpty(): boolean {
    return this.#chunks.length === 0 && this.#waiting.length === 0
  }

  #locate(item: T): { chunk: T[]; at: number; index: number } {
    const chunks = this.#chunks
    const reaches = (other: T | undefined): boolean => !other || !this.#isBefore(other, item)
    const at = firstIndex(chunks.length - 1, (candidate) => reaches(chunks[candidate]?.at(-1)))
    const chunk = chunks[at] ?? []
    return { chunk, at, index: firstIndex(chunk.length, (candidate) => reaches(chunk[candidate])) }
  }

  add(item: T): void {
    this.#waiting.push(item)
  }

  #settle(): void {
    if (this.#waiting.length === 0) return
    for (const item of this.#waiting) this.#insert(item)
    this.#waiting = []
  }

  #insert(item: T): void {
    const { chunk, at, index } = this.#locate(item)
    chunk.splice(index, 0, item)
    this.#chunks[at] = chunk
    if (chunk.length > CHUNK_SIZE) this.#chunks.splice(at + 1, 0, chunk.splice(CHUNK_SIZE / 2))
  }

  /** The item must be in the list. */
  delete(item: T): void {
    // Undoing an addition is the usual deletion from a list that is not read.
    if (this.#waiting.at(-1) === item) {
      this.#waiting.pop()
      return
    }
    this.#settle()
    const { chunk, at, index } = this.#locate(item)
    chunk.splice(index, 1)
    if (chunk.length === 0) this.#chunks.splice(at, 1)
  }

  *values(descending = false): Generator<T> {
    this.#settle()
    for (const chunk of descending ? this.#chunks.toReversed() : this.#chunks) {
      yield* descending ? chunk.toReversed() : chunk
    }
  }
}
