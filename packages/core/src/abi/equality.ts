/** Deep equality of client values. */
export function sameValue(left: unknown, right: unknown): boolean {
  if (typeof left !== 'object' || typeof right !== 'object' || !left || !right) return left === right
  if (left instanceof Map && right instanceof Map) return sameValue([...left], [...right])
  const entries = Object.entries(left)
  return (
    entries.length === Object.keys(right).length &&
    entries.every(([key, item]) => sameValue(item, Reflect.get(right, key)))
  )
}
