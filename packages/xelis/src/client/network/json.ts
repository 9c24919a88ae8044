import { QuoinError } from '@quoin/serialization'

// The chain writes a u64 amount as a JSON number, which JSON.parse would round.

/** JSON in which a bigint is a number with all of its digits. */
export function writeJson(value: unknown): string {
  if (typeof value === 'bigint') return String(value)
  if (Array.isArray(value)) return `[${value.map(writeJson).join()}]`
  if (typeof value !== 'object' || value === null) return JSON.stringify(value) ?? 'null'
  const members = Object.entries(value).filter(([, member]) => member !== undefined)
  return `{${members.map(([key, member]) => `${JSON.stringify(key)}:${writeJson(member)}`).join()}}`
}

/** The same JSON, with each integer that a double could not hold turned into a string. */
export function quoteLongIntegers(json: string): string {
  return json.replace(/"[^"\\]*(?:\\.[^"\\]*)*"?|[\d.eE+-]+/g, (token) =>
    /^\d{16,}$/.test(token) ? `"${token}"` : token,
  )
}

export function unexpected(what: string): QuoinError {
  return new QuoinError('INVALID_RESPONSE', `Expected ${what} in the JSON`, {})
}

/** A u64 from JSON that has been through `quoteLongIntegers`. */
export function readU64(json: unknown, what: string): bigint {
  const digits = typeof json === 'number' || typeof json === 'string' ? String(json) : ''
  if (/^\d{1,20}$/.test(digits) && BigInt(digits) >> 64n === 0n) return BigInt(digits)
  throw unexpected(`${what} to be a u64`)
}

export function readHash(json: unknown, what: string): string {
  if (typeof json === 'string' && /^[\da-f]{64}$/i.test(json)) return json.toLowerCase()
  throw unexpected(`${what} to be a hash`)
}

export function readList(json: unknown, what: string): readonly Record<string, unknown>[] {
  if (Array.isArray(json)) return json.map(Object)
  throw unexpected(`${what} to be an array`)
}
