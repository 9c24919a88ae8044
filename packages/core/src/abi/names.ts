/** `get-balance`, `get_balance` and `GetBalance` give `getBalance`; `ERR-NOT-OWNER` gives `errNotOwner`. */
export function camelCase(name: string): string {
  const words = name.match(/[A-Za-z0-9]+/g)
  // A tag may be any text. Without its letters outside ASCII, it would be another word.
  if (!words || /[^\0-\x7f]/.test(name)) return name
  const shouting = !/[a-z]/.test(name)
  return words
    .map((spelled, index) => {
      const word = shouting ? spelled.toLowerCase() : spelled
      if (index > 0) return word.charAt(0).toUpperCase() + word.slice(1)
      return word.replace(/^[A-Z]+(?![a-z])|^[A-Z]+(?=[A-Z][a-z])|^[A-Z]/, (head) => head.toLowerCase())
    })
    .join('')
}

const cache = new WeakMap<object, readonly string[]>()

/**
 * The JavaScript key of each member of one list, in order: its name in camelCase, or as spelled where two different
 * names would share a key. No key is `__proto__`, which an object cannot hold by plain assignment.
 */
export function keysOf(members: readonly { readonly name: string }[]): readonly string[] {
  const known = cache.get(members)
  if (known) return known
  const owners = new Map<string, Set<string>>()
  for (const { name } of members) {
    const key = camelCase(name)
    owners.set(key, (owners.get(key) ?? new Set<string>()).add(name))
  }
  const spelled = new Set(members.map(({ name }) => name))
  const keys = members.map(({ name }) => {
    const key = camelCase(name)
    if (owners.get(key)?.size === 1 && (key === name || !spelled.has(key))) return key
    return name === '__proto__' ? '__proto__$' : name
  })
  cache.set(members, keys)
  return keys
}
