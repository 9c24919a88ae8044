import type { ContractEvent } from './outcome.js'

// In two places the node walks a Scala hash map, so the order of its buckets shows: in the outputs of contracts whose
// assets were loaded, which is part of consensus, and in the events that its API lists for a test or a call.

const FIRST_CAPACITY = 16

/** An id hashes to its last four bytes. */
export const idHash = (id: string): number => Number.parseInt(id.slice(-8), 16) | 0

/** The number of buckets after one more write to a map of this size. It may grow even if the key is there already. */
export function capacityAfterWrite(size: number, capacity = FIRST_CAPACITY): number {
  return size + 1 >= capacity * 0.75 ? capacity * 2 : capacity
}

export function inBucketOrder<T>(
  items: readonly T[],
  hashOf: (item: T) => number,
  capacity = FIRST_CAPACITY,
): readonly T[] {
  if (items.length < 2) return items
  return items
    .map((item) => {
      const hash = hashOf(item)
      return { item, hash: hash ^ (hash >>> 16) }
    })
    .sort((left, right) => (left.hash & (capacity - 1)) - (right.hash & (capacity - 1)) || left.hash - right.hash)
    .map(({ item }) => item)
}

const rotate = (word: number, bits: number): number => (word << bits) | (word >>> (32 - bits))

/** Java's hash of a string. */
export function textHash(text: string): number {
  let hash = 0
  for (let index = 0; index < text.length; index++) hash = (Math.imul(hash, 31) + text.charCodeAt(index)) | 0
  return hash
}

/** MurmurHash3 over a record's name and fields, which is how Scala hashes one. */
export function recordHash(name: string, fields: readonly number[]): number {
  let hash = 0xcafebabe
  for (const word of [textHash(name), ...fields]) {
    hash ^= Math.imul(rotate(Math.imul(word, 0xcc9e2d51), 15), 0x1b873593)
    hash = (Math.imul(rotate(hash, 13), 5) + 0xe6546b64) | 0
  }
  hash ^= fields.length
  hash = Math.imul(hash ^ (hash >>> 16), 0x85ebca6b)
  hash = Math.imul(hash ^ (hash >>> 13), 0xc2b2ae35)
  return hash ^ (hash >>> 16)
}

/**
 * Events as the node's test and call routes list them: contract by contract. `eventCount` gives a contract's current
 * event count on the chain, on which the order of the contracts depends.
 */
export function inNodeOrder(
  events: readonly ContractEvent[],
  eventCount: (contractId: string) => number,
): ContractEvent[] {
  const emitters = new Set<string>()
  let capacity: number | undefined
  for (const { contractId } of events) {
    capacity = capacityAfterWrite(emitters.size, capacity)
    emitters.add(contractId)
  }
  const hashOf = (id: string): number => recordHash('LogStatesId', [idHash(id), eventCount(id)])
  return inBucketOrder([...emitters], hashOf, capacity).flatMap((id) =>
    events.filter((event) => event.contractId === id),
  )
}
