import { fromHex, QuoinError, quote, unsupported } from '@quoin/serialization'
import type { Dialect } from '../client/provider.js'
import type { AbiField, AbiType } from './model.js'
import { keysOf } from './names.js'
import { formatValue } from './values.js'

type Of<Kind> = Extract<AbiType, { kind: Kind }>

/** A refusal on its way up. The path is gathered as it goes, so that checks that pass build none. */
class Refusal {
  path = ''
  readonly problem: string

  constructor(problem: string) {
    this.problem = problem
  }
}

function refuse(expected: string, input: unknown): never {
  throw new Refusal(`expected ${expected}, got ${formatValue(input, 80)}`)
}

export function isRecord(input: unknown): input is Readonly<Record<string, unknown>> {
  return typeof input === 'object' && input !== null && !Array.isArray(input)
}

function checkSize(size: number, type: { length?: number; maxLength?: number }, unit: string): void {
  if (size > (type.maxLength ?? size)) throw new Refusal(`expected at most ${type.maxLength} ${unit}, got ${size}`)
  if (size !== (type.length ?? size)) throw new Refusal(`expected ${type.length} ${unit}, got ${size}`)
}

function checkInt({ signed, bits }: Of<'int'>, input: unknown): bigint | number {
  const value = typeof input === 'number' && Number.isSafeInteger(input) ? BigInt(input) : input
  if (typeof value !== 'bigint') refuse('a bigint or a safe integer', input)
  if ((signed ? BigInt.asIntN(bits, value) : BigInt.asUintN(bits, value)) !== value) {
    refuse(`${signed ? 'a signed' : 'an unsigned'} integer of ${bits} bits`, input)
  }
  return bits > 32 ? value : Number(value)
}

function checkBytes(type: Of<'bytes'>, input: unknown): Uint8Array {
  // The tag also holds for arrays from another realm. The copy keeps later changes out of a pending transaction.
  const isBytes = ArrayBuffer.isView(input) && Reflect.get(input, Symbol.toStringTag) === 'Uint8Array'
  const isHex = typeof input === 'string' && /^0x[0-9a-fA-F]*$/.test(input) && input.length % 2 === 0
  if (!isBytes && !isHex) refuse('a Uint8Array or 0x hex', input)
  const bytes = typeof input === 'string' ? fromHex(input) : new Uint8Array(input as Uint8Array)
  checkSize(bytes.length, type, 'bytes')
  return bytes
}

function checkString(type: Of<'string'>, input: unknown): string {
  if (typeof input !== 'string') refuse('a string', input)
  const ascii = type.encoding === 'ascii'
  if ((ascii ? /[^ -~\t\n\f\r]/ : /\p{Cs}/u).test(input)) refuse(ascii ? 'printable ASCII' : 'valid Unicode', input)
  if (input.length > (type.maxLength ?? input.length)) checkSize([...input].length, type, 'characters')
  return input
}

/** Addresses that have passed, since a checksum costs more than most calls on a devnet. */
const canonical = new WeakMap<Dialect, Map<boolean | undefined, Map<string, string>>>()

function checkAddress(input: unknown, contract: boolean | undefined, dialect: Dialect): string {
  const text = isRecord(input) ? input.address : input
  if (typeof text !== 'string') refuse('an address, a signer or a contract', input)
  const caches = canonical.get(dialect) ?? new Map<boolean | undefined, Map<string, string>>()
  const cache = caches.get(contract) ?? new Map<string, string>()
  let address = cache.get(text)
  if (address === undefined) {
    try {
      address = dialect.parseAddress(text, contract)
    } catch (error) {
      throw error instanceof QuoinError ? new Refusal(error.message) : error
    }
    if (cache.size > 10_000) cache.clear()
    cache.set(text, address)
    canonical.set(dialect, caches.set(contract, cache))
  }
  return address
}

function checkAt(step: string | number, type: AbiType, input: unknown, dialect: Dialect): unknown {
  try {
    return check(type, input, dialect)
  } catch (error) {
    if (error instanceof Refusal) error.path = (typeof step === 'number' ? `[${step}]` : `.${step}`) + error.path
    throw error
  }
}

function checkRecord(fields: readonly AbiField[], input: unknown, dialect: Dialect): unknown[] {
  const keys = keysOf(fields)
  if (!isRecord(input)) refuse(`{ ${keys.join(', ')} }`, input)
  for (const key of Object.keys(input)) {
    if (!keys.includes(key))
      throw new Refusal(
        `unknown key ${quote(key)}; expected ${keys.length > 0 ? `{ ${keys.join(', ')} }` : '{}, then the options'}`,
      )
  }
  return fields.map(({ type }, index) => {
    const key = keys[index] ?? ''
    if (!Object.hasOwn(input, key)) throw new Refusal(`missing ${quote(key)}`)
    return checkAt(key, type, input[key], dialect)
  })
}

function check(type: AbiType, input: unknown, dialect: Dialect): unknown {
  switch (type.kind) {
    case 'bool':
      return typeof input === 'boolean' ? input : refuse('a boolean', input)
    case 'unit':
      return input === undefined ? input : refuse('undefined', input)
    case 'never':
      return refuse('no value', input)
    case 'int':
      return checkInt(type, input)
    case 'bytes':
      return checkBytes(type, input)
    case 'string':
      return checkString(type, input)
    case 'address':
      return checkAddress(input, type.contract !== undefined, dialect)
    case 'optional':
      if (input === null) return null
      if (type.value.kind !== 'optional') return check(type.value, input, dialect)
      if (!isRecord(input)) refuse('null or { some }', input)
      return { some: checkAt('some', type.value, input.some, dialect) }
    case 'result':
      if (!isRecord(input) || typeof input.ok !== 'boolean') refuse('{ ok, value } or { ok, error }', input)
      return input.ok
        ? { ok: true, value: checkAt('value', type.ok, input.value, dialect) }
        : { ok: false, error: checkAt('error', type.error, input.error, dialect) }
    case 'list':
      if (!Array.isArray(input)) refuse('an array', input)
      checkSize(input.length, type, 'items')
      return Array.from(input, (item, index) => checkAt(index, type.item, item, dialect))
    case 'tuple':
      if (!Array.isArray(input)) refuse('an array', input)
      checkSize(input.length, type.items, 'items')
      return type.items.map((item, index) => checkAt(index, item, input[index], dialect))
    case 'struct':
      return toRecord(type.fields, checkRecord(type.fields, input, dialect))
    case 'map':
    case 'union':
      if (!dialect.checkMapOrUnion) throw unsupported(`A ${type.kind} on ${dialect.chain}`)
      return dialect.checkMapOrUnion(type, input, dialect)
    case 'any':
      return input
  }
}

/** For `Dialect.checkMapOrUnion`. */
export function checkMapOrUnion(type: Of<'map' | 'union'>, input: unknown, dialect: Dialect): unknown {
  if (type.kind === 'map') {
    const pairs = { kind: 'list', item: { kind: 'tuple', items: [type.key, type.value] } } as const
    // A list of tuples gives an array of pairs.
    return new Map(check(pairs, input instanceof Map ? [...input] : input, dialect) as [unknown, unknown][])
  }
  const { kind, value } = Object(input)
  const variant = type.variants.find(({ name }) => name === kind)
  if (!variant) refuse(`{ kind: ${type.variants.map(({ name }) => name).join(' | ')} }`, input)
  const checked = checkAt('value', variant.type, value, dialect)
  return checked === undefined ? { kind } : { kind, value: checked }
}

function report(error: unknown, place: string): unknown {
  if (!(error instanceof Refusal)) return error
  const path = place + error.path
  return new QuoinError('INVALID_ARGUMENT', `${path}: ${error.problem}`, { path })
}

/** An object from values in the order of their fields. */
export function toRecord(fields: readonly { name: string }[], values: readonly unknown[]): Record<string, unknown> {
  const record: Record<string, unknown> = {}
  keysOf(fields).forEach((key, index) => {
    record[key] = values[index]
  })
  return record
}

/** A user's input as the client value of a type. Throws `INVALID_ARGUMENT` with the path from `place`. */
export function checkValue(type: AbiType, input: unknown, dialect: Dialect, place: string): unknown {
  try {
    return check(type, input, dialect)
  } catch (error) {
    throw report(error, place)
  }
}

/** An object of arguments as client values, in the order of the fields. */
export function checkFields(fields: readonly AbiField[], input: unknown, dialect: Dialect, place: string): unknown[] {
  try {
    return checkRecord(fields, input ?? {}, dialect)
  } catch (error) {
    throw report(error, place)
  }
}

/** An address, a signer or a contract as a canonical address. */
export function toAddress(input: unknown, dialect: Dialect, place: string, contract?: boolean): string {
  try {
    return checkAddress(input, contract, dialect)
  } catch (error) {
    throw report(error, place)
  }
}

/** A bigint or safe integer as an amount of an asset. */
export function toAmount(input: unknown, place: string, bits = 256): bigint {
  try {
    return BigInt(checkInt({ kind: 'int', signed: false, bits }, input))
  } catch (error) {
    throw report(error, place)
  }
}

/** What an option that means the same everywhere has to be, if it is not that. */
function expectation(name: string, value: unknown): string | false {
  if (value === undefined) return false
  if (name === 'signal') return typeof Object(value).throwIfAborted !== 'function' && 'an AbortSignal'
  return typeof value !== 'function' && /^on[A-Z]/.test(name) && 'a function'
}

/** Refuses options that nothing would read, and handlers or signals that are none. */
export function checkOptionNames(options: object, known: readonly string[], place: string): void {
  const invalid = (option: string, problem: string) =>
    new QuoinError('INVALID_OPTION', `${place}: ${problem}`, { option })
  // What was given is not shown: it may be a private key.
  if (!isRecord(options)) throw invalid('', `expected options, as { ${known.join(', ')} }`)
  for (const name in options) {
    if (!known.includes(name))
      throw invalid(name, `unknown option ${quote(name)}; expected ${known.join(', ') || 'none'}`)
    const expected = expectation(name, options[name])
    if (expected) throw invalid(name, `${name} must be ${expected}`)
  }
}
