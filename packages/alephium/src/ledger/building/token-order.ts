import { idHash } from '../../vm/node-order.js'

const BITS_PER_LEVEL = 5

function scrambled(id: string): number {
  let hash = idHash(id)
  hash += ~(hash << 9)
  hash ^= hash >>> 14
  hash += hash << 4
  return hash ^ (hash >>> 10)
}

/**
 * Items in the order in which Scala's immutable hash map lists their token ids, which shows in the transactions that
 * a node builds. Up to four keep their order. More go into a trie, which lists those that are alone in a slot and
 * then each crowded slot.
 */
export function inTokenOrder<T>(items: readonly T[], idOf: (item: T) => string, shift = 0): readonly T[] {
  if (shift >= 32 || (shift === 0 && items.length <= 4)) return items
  const slots = Array.from({ length: 1 << BITS_PER_LEVEL }, (): T[] => [])
  for (const item of items) slots[(scrambled(idOf(item)) >>> shift) % slots.length]?.push(item)
  return [
    ...slots.filter(({ length }) => length === 1).flat(),
    ...slots.filter(({ length }) => length > 1).flatMap((slot) => inTokenOrder(slot, idOf, shift + BITS_PER_LEVEL)),
  ]
}
