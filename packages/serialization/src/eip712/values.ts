import { keccak_256 } from '@noble/hashes/sha3.js'
import { quote } from '../errors.js'
import { fromHex, toHex } from '../hex.js'
import { invalid, MAX_DEPTH, type Schema, type Struct } from './schema.js'

function refuse(path: string, expected: string, value: unknown): never {
  const shown =
    typeof value === 'string' ? quote(value) : typeof value === 'object' && value ? 'an object' : String(value)
  throw invalid(path, `expected ${expected}, got ${shown}`)
}

const checksummed = new Map<string, string>()

/** The EIP-55 spelling of 40 lower-case hex digits. */
export function checksumAddress(digits: string): string {
  let address = checksummed.get(digits)
  if (address === undefined) {
    const hash = toHex(keccak_256(new TextEncoder().encode(digits)))
    address = `0x${digits.replace(/[a-f]/g, (letter, at: number) => (hash.charAt(at) >= '8' ? letter.toUpperCase() : letter))}`
    if (checksummed.size >= 8192) checksummed.clear()
    checksummed.set(digits, address)
  }
  return address
}

/** An address in one case has no checksum. One in mixed case must have the right one. */
export function readAddress(value: unknown, path: string): string {
  if (typeof value !== 'string' || !/^0x[0-9a-fA-F]{40}$/.test(value)) refuse(path, 'an address of 20 bytes', value)
  const mixed = /[a-f]/.test(value) && /[A-F]/.test(value)
  if (mixed && checksumAddress(value.slice(2).toLowerCase()) !== value) refuse(path, 'a valid checksum', value)
  return value
}

/** JSON carries wide integers as decimal or hex text. */
export function readInt({ signed, bits }: { signed: boolean; bits: number }, value: unknown, path: string): bigint {
  const whole =
    typeof value === 'string' ? /^(-?\d{1,80}|0x[0-9a-fA-F]{1,64})$/.test(value) : Number.isSafeInteger(value)
  const int = whole ? BigInt(String(value)) : value
  if (typeof int === 'bigint' && (signed ? BigInt.asIntN(bits, int) : BigInt.asUintN(bits, int)) === int) return int
  return refuse(path, `${signed ? 'an int' : 'a uint'}${bits}`, value)
}

export function readBytes(length: number | undefined, value: unknown, path: string): Uint8Array {
  const hex = typeof value === 'string' && value.length % 2 === 0 && /^0x[0-9a-fA-F]*$/.test(value)
  const bytes = hex ? fromHex(value) : value
  if (!(bytes instanceof Uint8Array)) refuse(path, 'a Uint8Array or 0x hex', value)
  if (bytes.length !== (length ?? bytes.length)) throw invalid(path, `expected ${length} bytes, got ${bytes.length}`)
  return bytes
}

export function readString(value: unknown, path: string): string {
  return typeof value === 'string' && !/\p{Cs}/u.test(value) ? value : refuse(path, 'a string of valid Unicode', value)
}

export function readBool(value: unknown, path: string): boolean {
  return typeof value === 'boolean' ? value : refuse(path, 'a boolean', value)
}

/** The items of an array or the fields of a struct, each with its schema and path. */
export function partsOf(
  schema: Struct | Extract<Schema, { kind: 'array' }>,
  value: unknown,
  path: string,
  depth: number,
): [Schema, unknown, string][] {
  if (depth >= MAX_DEPTH) throw invalid(path, `the value nests more than ${MAX_DEPTH} deep`)
  if (schema.kind === 'array') {
    if (!Array.isArray(value)) refuse(path, 'an array', value)
    if (value.length !== (schema.length ?? value.length))
      throw invalid(path, `expected ${schema.length} items, got ${value.length}`)
    return Array.from(value, (item, index) => [schema.item, item, `${path}[${index}]`])
  }
  if (typeof value !== 'object' || value === null || Array.isArray(value)) refuse(path, `a ${schema.name}`, value)
  return schema.fields.map(({ name, schema: field }) => {
    return [field, Object.hasOwn(value, name) ? Reflect.get(value, name) : undefined, `${path}.${name}`]
  })
}
