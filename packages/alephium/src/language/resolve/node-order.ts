import { inBucketOrder, recordHash, textHash } from '../../vm/node-order.js'

// In two places the node's output follows the order in which it walks a hash table keyed by a name: the enums that
// several ancestors contribute to, and the asset flags that inline functions pass on to their caller. The order is
// that of MurmurHash3 over the key's parts, folded into a table that doubles when three quarters full.

function tableOrder(names: readonly string[], hashOf: (name: string) => number, firstSize: number): string[] {
  let size = firstSize
  while (names.length >= size * 0.75) size *= 2
  return [...inBucketOrder(names, hashOf, size)]
}

export function typesInNodeOrder(names: readonly string[]): string[] {
  return tableOrder(names, (name) => recordHash('TypeId', [textHash(name)]), 16)
}

/** `names` are all that one function calls, built-ins with their `!`. */
export function calleesInNodeOrder(names: readonly string[]): string[] {
  const hashOf = (name: string): number =>
    recordHash('FuncId', name.endsWith('!') ? [textHash(name.slice(0, -1)), 1231] : [textHash(name), 1237])
  return tableOrder(names, hashOf, 4)
}
