import { INT_BITS, isOpaqueName, MAX_DEPTH, opaqueSize, type SilexInt, type SilexValue } from './value.js'

function checkedInt(given: unknown): SilexInt | undefined {
  const { kind, value }: SilexInt = Object(given)
  const fits = Object.hasOwn(INT_BITS, kind) && typeof value === 'bigint' && value >> BigInt(INT_BITS[kind]) === 0n
  return fits ? { kind, value } : undefined
}

/** Each item as `check` gives it, or `undefined` if it refuses any. */
function checkedList<Item>(given: unknown, check: (item: unknown) => Item | undefined): Item[] | undefined {
  const items = Array.isArray(given) ? Array.from(given, (item) => check(item)) : [undefined]
  return items.every((item) => item !== undefined) ? items : undefined
}

function checkedPair<Item>(given: unknown, check: (item: unknown) => Item | undefined): [Item, Item] | undefined {
  const [first, second, third] = checkedList(given, check) ?? []
  return first && second && !third ? [first, second] : undefined
}

function checkedBytes(given: unknown): Uint8Array | undefined {
  // The tag also holds for arrays from another realm.
  return Object(given)[Symbol.toStringTag] === 'Uint8Array' ? Uint8Array.from(Object(given)) : undefined
}

/** A copy of `given` if it is a value that the chain can encode and read back, or else `undefined`. */
export function checkedValue(given: unknown, depth = 0): SilexValue | undefined {
  if (depth > MAX_DEPTH) return undefined
  const { kind, value, name }: Record<string, unknown> = Object(given)
  const part = (item: unknown) => checkedValue(item, depth + 1)
  switch (kind) {
    case 'null':
      return value === null ? { kind, value } : undefined
    case 'bool':
      return typeof value === 'boolean' ? { kind, value } : undefined
    case 'string':
      return typeof value === 'string' && !/\p{Cs}/u.test(value) ? { kind, value } : undefined
    case 'bytes': {
      const bytes = checkedBytes(value)
      return bytes && { kind, value: bytes }
    }
    case 'opaque': {
      const bytes = checkedBytes(value)
      if (typeof name !== 'string' || !isOpaqueName(name) || bytes?.length !== opaqueSize(name)) return undefined
      // An address begins with whether it is of mainnet, and ends with whether it is an integrated one.
      return name === 'Address' && ((bytes[0] ?? 0) > 1 || bytes[33] !== 0) ? undefined : { kind, value: bytes, name }
    }
    case 'range': {
      const bounds = checkedPair(value, checkedInt)
      return bounds && bounds[0].kind === bounds[1].kind ? { kind, value: bounds } : undefined
    }
    case 'object': {
      const parts = checkedList(value, part)
      return parts && { kind, value: parts }
    }
    case 'map': {
      const entries = checkedList(value, (entry) => checkedPair(entry, part))
      return entries && { kind, value: entries }
    }
    default:
      return checkedInt(given)
  }
}
